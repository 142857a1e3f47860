/** @fileoverview The Routes page, with the tester. */

import {get} from '../api.js';
import {html, update} from '../dom.js';
import {cause} from '../format.js';
import {form, input, select, submit} from '../forms.js';
import {loaded} from '../view.js';
import {badge, card, heading, prose, table} from '../widgets.js';

/** Route files may have more rows than a page can hold. */
const MOST_ROUTES = 500;

/**
 * @param {!RouteTest} result
 * @return {!HTMLElement}
 */
function verdict(result) {
  if (result.scp !== null) return badge('info', `SCP ${result.scp} decides`);
  return result.routed ? badge('good', `routed to ${result.targets.join(', ')}`) :
    badge('bad', `refused with cause ${cause(result.cause)}`);
}

/**
 * @param {!Status} status
 * @return {!HTMLElement}
 */
function tester(status) {
  const answer = html('div.stack', {role: 'status'});
  const test = async (/** !Object */ values) => {
    update(answer);
    const /** !RouteTest */ result = await get('/routes/test', values);
    update(answer,
      html('div', {}, verdict(result)), html('pre', {}, result.lines.join('\n')));
  };
  const sources = [...status.trunkGroups.map(({name}) => name), ...status.peers.map(({name}) => name)];
  return card('What would this call do?', [
    form('filters', test, select('From', 'from', sources, ''),
      input('Called number', 'called', {required: true, placeholder: '+4930123456'}),
      input('Calling number', 'calling', {placeholder: 'optional'}),
      input('Time', 'time', {placeholder: 'now, or sat 18:30'}), submit('Test')),
    answer,
  ], html('span.muted', {}, 'No call is made.'));
}

/** @return {!Array<!HTMLElement>} */
export function routesPage() {
  let search = '';
  const list = loaded(async () => {
    const /** !Array<!Route> */ routes = await get('/routes', {search, limit: MOST_ROUTES + 1});
    return [
      table(routes.slice(0, MOST_ROUTES), (route) => route.place, {
        'Route': (route) => html('span', {title: route.place}, route.label),
        'From': (route) => route.from.join(', '),
        'Prefix': (route) => prose(route.prefix || 'any number'),
        'Destination': (route) => prose(route.destination ?? ''),
        'To': (route) => prose(route.to.join(', ')),
        'Notes': (route) => prose(route.notes.join('; ')),
      }, search ? 'No route has that prefix or word.' : 'No routes are configured, so every call is refused.'),
      routes.length > MOST_ROUTES && html('p.muted', {}, `These are the first ${MOST_ROUTES}. Search to see others.`),
    ];
  });
  const find = async (/** !Object<string, string> */ values) => {
    search = values['search'];
    await list.refresh();
  };
  const finder = form('filters', find,
    input('Search', 'search', {placeholder: 'prefix, name or target'}), submit('Find'));
  return [heading('Routes'), loaded(async () => tester(await get('/status'))).element,
    card('Routes in force', [finder, list.element])];
}
