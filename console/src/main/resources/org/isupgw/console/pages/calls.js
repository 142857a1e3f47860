/** @fileoverview The Calls page: the search in the records, and the calls in progress. */

import {address, get, may, send, withQuery} from '../api.js';
import {html} from '../dom.js';
import {ABSENT, cause, count, duration, time} from '../format.js';
import {ask, form, input, select, submit} from '../forms.js';
import {View, go, loaded} from '../view.js';
import {badge, button, card, heading, table, tabs, toast} from '../widgets.js';

const PAGE_SIZE = 50;
const MOST_LIVE = 200;
const TABS = [['Records', '#/calls'], ['Live', '#/live']];

/**
 * @param {string} id
 * @return {string}
 */
export function callAddress(id) {
  return `#/call/${encodeURIComponent(id)}`;
}

/**
 * @param {!CallRecord} record
 * @return {!HTMLElement}
 */
export function outcome(record) {
  if (record.recordType !== 'final') return badge('warn', record.recordType);
  return record.answerTime ? badge('good', 'answered') : badge('bad', 'failed');
}

/**
 * @param {string} id of a call that has come from a trunk group
 * @return {!HTMLElement}
 */
export function traceButton(id) {
  return button('Trace', () => ask({title: 'Trace this malicious call', verb: 'Trace'}, async () => {
    const /** {identification: string} */ traced = await send('POST', `/calls/${encodeURIComponent(id)}/trace`);
    toast(`Traced: ${traced.identification}`);
  }, html('p', {}, 'The caller’s data go to the log and the call record, also if the number is restricted. ' +
    'Where the network allows it, the circuit is held after the caller has hung up.')));
}

/**
 * @param {!Array<!HeldCircuit>} holds
 * @return {?HTMLElement}
 */
function heldCircuits(holds) {
  const release = (/** !HeldCircuit */ hold) => button('Release', () =>
    ask({title: 'Release this circuit', verb: 'Release', danger: true}, async () => {
      await send('POST', `/calls/${encodeURIComponent(hold.id)}/release`);
      toast('The circuit is being released.');
    }, html('p', {}, 'The trace ends, and the caller’s line is no longer held.')), 'danger');
  const /** !Object<string, function(!HeldCircuit): ?> */ columns = {
    'Call': (hold) => html('a', {href: callAddress(hold.id)}, hold.id),
    'Circuit': (hold) => `CIC ${hold.cic} of ${hold.trunkGroup}`,
    'We are the': (hold) => hold.role,
    'Traced': (hold) => hold.traced ? 'yes' : 'no',
    'At most until (UTC)': (hold) => time(hold.until),
  };
  if (may('operator')) {
    columns['Actions'] = (hold) =>
      html('div.row', {}, hold.role === 'destination' && !hold.traced && traceButton(hold.id), release(hold));
  }
  return holds.length === 0 ? null : card('Held for a trace', table(holds, (hold) => hold.id + hold.role, columns, ''));
}

/** @const {!Object<string, function(!CallFacts): ?>} */
const CALL_COLUMNS = {
  'Setup (UTC)': (call) => html('a', {href: callAddress(call.id)}, time(call.setupTime)),
  'Calling': (call) => call.calling,
  'Called': (call) => call.called,
  'Route': (call) => `${call.from ?? '?'} → ${call.to ?? ABSENT}`,
  'CIC': (call) => call.cic,
};

/**
 * @param {!View} view
 * @param {!Array<string>} names
 * @return {!Object<string, string>}
 */
function filtersOf(view, names) {
  return Object.fromEntries(names.map((name) => [name, view.parameter(name)]));
}

/**
 * @param {string} page
 * @param {!Object<string, string>} filters
 * @param {...?} more fields
 * @return {!HTMLElement}
 */
function searchForm(page, filters, ...more) {
  const search = (/** !Object<string, string> */ values) =>
    go(withQuery(page, {...values, number: values['number'].replace(/[\s()/-]/g, '')}));
  return loaded(async () => {
    const /** !Status */ status = await get('/status');
    return form('card.filters', search,
      input('Number', 'number', {value: filters['number'], placeholder: 'whole, or +4930*'}),
      select('Trunk group', 'trunkGroup', ['', ...status.trunkGroups.map(({name}) => name)], filters['trunkGroup']),
      select('Peer', 'peer', ['', ...status.peers.map(({name}) => name)], filters['peer']),
      more, html('div.row', {}, submit('Search'), html('a.button', {href: page}, 'Clear')));
  }).element;
}

/**
 * @param {!Object<string, string>} filters
 * @return {!Object} with the times of the form as the API takes them
 */
function asQuery(filters) {
  const utc = (/** string */ text) => /T\d\d:\d\d$/.test(text) ? `${text}:00Z` : text;
  return {...filters, from: utc(filters['from']), to: utc(filters['to'])};
}

/**
 * @param {!Object<string, string>} filters
 * @param {string} before
 * @return {!Promise<!HTMLElement>}
 */
async function results(filters, before) {
  const query = asQuery(filters);
  const /** {records: !Array<!CallRecord>, next: ?string} */ page =
    await get('/cdrs/search', {...query, before, limit: PAGE_SIZE});
  const /** !Object<string, function(!CallRecord): ?> */ ending = {
    'Result': outcome,
    'Cause': (record) => html('span', {title: record.reason}, cause(record.cause)),
    'SIP': (record) => record.sipStatus,
    'Released by': (record) => record.releasedBy,
    'Duration': (record) => record.answerTime && duration(record.durationMs),
  };
  const filtered = Object.values(filters).some(Boolean);
  const list = table(page.records, (record) => record.id, Object.assign({}, CALL_COLUMNS, ending),
    filtered ? 'No record matches. A number is matched whole, as in +4930123456; end it with * for a prefix.' :
      'No call has ended yet.');
  const download = (/** string */ label, /** string */ format) => page.records.length > 0 &&
    html('a.button', {href: address('/cdrs', {...query, format}), download: `calls.${format}`}, label);
  const pager = html('div.row.end', {},
    before ? html('a.button', {href: withQuery('#/calls', filters)}, 'Newest') : null,
    page.next ? html('a.button', {href: withQuery('#/calls', {...filters, before: page.next})}, 'Older') : null);
  return card('Records, newest first', [list, pager], download('Export CSV', 'csv'), download('Export JSON Lines', 'jsonl'));
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function recordsPage(view) {
  const filters = filtersOf(view, ['number', 'trunkGroup', 'peer', 'from', 'to', 'cause', 'chargingId', 'failed']);
  const failed = html('input', {type: 'checkbox', name: 'failed', value: 'true', checked: filters['failed'] === 'true'});
  return [
    heading('Calls', tabs(TABS, 'Records')),
    searchForm('#/calls', filters,
      input('From (UTC)', 'from', {type: 'datetime-local', value: filters['from']}),
      input('Until (UTC)', 'to', {type: 'datetime-local', value: filters['to']}),
      input('Cause', 'cause', {type: 'number', min: 0, max: 127, value: filters['cause']}),
      input('Charging id', 'chargingId', {value: filters['chargingId']}),
      html('label.check', {}, failed, 'Failed only')),
    loaded(() => results(filters, view.parameter('before'))).element,
  ];
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function liveCallsPage(view) {
  const filters = filtersOf(view, ['number', 'trunkGroup', 'peer']);
  const /** !Object<string, function(!LiveCall): ?> */ progress = {
    'State': (call) => badge(call.state === 'answered' ? 'good' : 'info', call.state),
    'Answered (UTC)': (call) => time(call.answerTime),
  };
  if (may('operator')) progress['Actions'] = (call) => call.direction?.startsWith('isup') ? traceButton(call.id) : null;
  const part = view.live(async () => {
    const /** {holds: !Array<!HeldCircuit>} */ held = await get('/calls/held');
    const /** {total: number, calls: !Array<!LiveCall>} */ live = await get('/calls', {...filters, limit: MOST_LIVE});
    const shown = live.calls.length < live.total ? `the newest ${live.calls.length} of ` : '';
    return [heldCircuits(held.holds), card('In progress', table(live.calls, (call) => call.id, Object.assign({}, CALL_COLUMNS, progress),
      Object.values(filters).some(Boolean) ? 'No call in progress matches.' : 'No call is in progress.'),
    html('span.muted', {}, shown + count(live.total, 'call')))];
  });
  return [heading('Calls', tabs(TABS, 'Live')), searchForm('#/live', filters), part.element];
}
