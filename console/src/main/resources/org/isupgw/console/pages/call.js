/** @fileoverview The page of one call: why it ended, its ladder, and its record. */

import * as api from '../api.js';
import {html} from '../dom.js';
import {cause} from '../format.js';
import {ask} from '../forms.js';
import {ladder} from '../ladder.js';
import {View} from '../view.js';
import {badge, button, card, empty, heading, toast} from '../widgets.js';
import {outcome, traceButton} from './calls.js';

/** How often to ask for the record of a call that has ended; it is stored a moment later. */
const RECORD_POLLS = 5;

/**
 * @param {!Object} facts
 * @return {!Array<!HTMLElement>} all that have a value, under their names in the export
 */
function factList(facts) {
  return Object.entries(facts).flatMap(([name, value]) => {
    if (value === null || value === '' || facts['details']?.[name] !== undefined) return [];
    if (typeof value === 'object') return factList(/** @type {!Object} */ (value));
    const text = name === 'cause' ? cause(Number(value)) : String(value);
    return [html('div', {}, html('dt', {}, name), html('dd', {}, text))];
  });
}

/**
 * @param {!CallDetail} detail
 * @param {string} path
 * @return {!HTMLElement}
 */
function summary({live, call, record, summary: sentences}, path) {
  const /** ?CallFacts */ facts = call ?? record;
  const release = () => ask({title: 'Release this call', verb: 'Release', danger: true}, async () => {
    await api.send('POST', `${path}/release`);
    toast('The call is being released.');
  }, html('p', {}, 'Both parties are cut off at once, and the circuit becomes idle.'));
  const circuit = facts?.trunkGroup && facts.cic !== null && html('a',
    {href: api.withQuery('#/circuits', {trunkGroup: facts.trunkGroup, cics: facts.cic})},
    `CIC ${facts.cic} of ${facts.trunkGroup}`);
  return html('section.card', {'aria-label': 'Summary'},
    html('div.spread', {},
      html('div.row', {}, live ? badge('info', call?.state ?? 'live') : record && outcome(record),
        facts && html('h2', {}, `${facts.calling ?? 'No number'} → ${facts.called ?? 'no number'}`), circuit),
      live && api.may('operator') && html('div.row', {},
        call?.direction?.startsWith('isup') && traceButton(call.id), button('Release call', release, 'danger'))),
    html('p.summary', {}, sentences));
}

/**
 * @param {?Trace} trace
 * @param {string} path
 * @param {string} id
 * @return {!HTMLElement}
 */
function messages(trace, path, id) {
  if (!trace) return card('Messages', empty('No trace of this call is kept. Old traces make way for new ones.'));
  return card('Messages', [
    trace.truncated && html('p.note.warn', {}, 'This call had more messages than a trace holds; some are left out.'),
    ladder(trace),
  ], html('span.muted', {}, 'Open a message to see its fields.'),
  trace.pcap && html('a.button', {href: api.address(`${path}/pcap`), download: `${id}.pcap`}, 'Download pcap'));
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function callPage(view) {
  const path = `/calls/${encodeURIComponent(view.subject)}`;
  let pollsLeft = RECORD_POLLS;
  const part = view.live(async () => {
    const /** !CallDetail */ detail = await api.get(path);
    const facts = detail.live ? detail.call : detail.record;
    if (!detail.live) pollsLeft = detail.record && detail.record.recordType !== 'interim' ? 0 : pollsLeft - 1;
    return [summary(detail, path), messages(detail.trace, path, detail.id),
      facts && card(detail.live ? 'So far' : 'Record', html('dl.facts', {}, factList(facts)))];
  }, () => pollsLeft > 0);
  return [heading(`Call ${view.subject}`), part.element];
}
