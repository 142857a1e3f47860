/** @fileoverview The Overview page: can calls be carried, and how are they going? */

import {get, withQuery} from '../api.js';
import {bar, lineChart} from '../charts.js';
import {html} from '../dom.js';
import {ABSENT, count, figure, time} from '../format.js';
import {STATES} from '../grid.js';
import {pairCard, standbyWords, standsBy} from '../pair.js';
import {View} from '../view.js';
import {badge, card, empty, heading, prose, table, tabs} from '../widgets.js';
import {alarmTable} from './alarms.js';

/** The states of a peer that are neither good nor bad. */
const PEER_TONES = {unprobed: 'plain', suspect: 'warn', held: 'warn'};

const PERIODS = new Map([['5', '5 min'], ['60', '1 hour'], ['1440', '24 hours']]);

/**
 * @param {!Status} status
 * @return {!HTMLElement}
 */
function health(status) {
  const standby = status.pair && standsBy(status) ? standbyWords(status.pair) : null;
  const [tone, title] = standby ? [standby.tone, `◆ ${standby.title}`] :
    status.healthy ? ['good', '● In service'] : ['bad', '✕ Cannot carry calls'];
  const lines = new Set([...(standby ? [standby.text] : status.problems), status.records.problem ?? '']);
  return html(`div.note.spread.${tone}`, {},
    html('div', {}, html('strong', {}, title), [...lines].filter(Boolean).map((line) => html('div', {}, line))),
    html('span', {}, [`Point code ${status.pointCode}`,
      ...status.networks.slice(1).map((network) => `${network.pointCode} in ${network.name}`),
      `version ${status.version}`,
      `up since ${time(status.started)} UTC`, `${count(status.records.backlog, 'record')} waiting`].join(' · ')));
}

/**
 * @param {!Statistics} statistics
 * @param {number} minutes
 * @return {!HTMLElement}
 */
function causes({topCauses, points}, minutes) {
  if (topCauses.length === 0) return empty('No call has ended in this period.');
  const most = Math.max(...topCauses.map((row) => row.count));
  const end = points.length ? Date.parse(points[points.length - 1].time) : Date.now();
  const from = new Date(end - minutes * 60000).toISOString().slice(0, 16);
  return html('div.causes', {}, topCauses.slice(0, 5).map((row) => html('div', {'data-key': row.cause},
    html('a', {href: withQuery('#/calls', {cause: row.cause, from})}, `${row.cause} ${row.name}`),
    html('span', {}, figure(row.count)), bar([{kind: 'busy', share: row.count / most}]))));
}

/**
 * @param {!Statistics} statistics
 * @param {number} minutes
 * @return {!HTMLElement}
 */
function charts(statistics, minutes) {
  /**
   * @param {string} title
   * @param {function(!Point): ?number} pick
   * @param {function(number): string} show
   * @return {!HTMLElement}
   */
  const chart = (title, pick, show) => {
    const samples = statistics.points.map((point) => ({time: point.time, value: pick(point)}));
    const latest = samples.filter(({value}) => value !== null).pop();
    return card(title, lineChart(title, samples, show),
      html('span.figure', {title: 'The latest value'}, latest ? show(Number(latest.value)) : ABSENT));
  };
  return html('div.tiles', {'data-key': 'charts'},
    chart('Calls per second', (point) => point.callsPerSecond, figure),
    chart('Calls in progress', (point) => point.inProgress, figure),
    chart('Answer ratio', (point) => point.answerRatio, (ratio) => `${Math.round(100 * ratio)}%`),
    card('Top causes', causes(statistics, minutes)));
}

/**
 * @param {number|string} what
 * @param {string} network
 * @return {string} with the network, unless that is the default one
 */
function inNetwork(what, network) {
  return network === 'default' ? `${what}` : `${what} in ${network}`;
}

/**
 * @param {!Array<!TrunkGroup>} groups
 * @return {!HTMLElement}
 */
function trunkGroups(groups) {
  /** @type {function(!TrunkGroup): !Element} */
  const use = (group) => {
    const counts = [group.idle, group.busy, group.blocked, group.unavailable];
    const all = Math.max(1, counts.reduce((sum, amount) => sum + amount, 0));
    return bar(STATES.map((kind, index) => ({kind, share: counts[index] / all})));
  };
  return table(groups, (group) => group.name, {
    'Name': (group) => html('a', {href: withQuery('#/circuits', {trunkGroup: group.name})}, group.name),
    'Point code': (group) => inNetwork(group.pointCode, group.network),
    'Profile': (group) => group.profile,
    'Idle': (group) => group.idle,
    'Busy': (group) => group.busy,
    'Blocked': (group) => group.blocked,
    'Unavailable': (group) => group.unavailable,
    'Use': use,
  }, 'No trunk groups are configured.');
}

/**
 * @param {!Status} status
 * @return {!HTMLElement}
 */
function neighbours(status) {
  const closed = standsBy(status);
  const state = (/** boolean */ up, /** string */ text) =>
    closed ? badge('plain', 'standing by') : badge(up ? 'good' : 'bad', text);
  const detail = (/** ?string */ text) => prose(closed ? null : text);
  return html('div.halves', {},
    card('Signalling links', table(status.links, (link) => link.name, {
      'Name': (link) => link.name,
      'State': (link) => state(link.up, link.state),
      'Protocol': (link) => link.protocol,
      'Detail': (link) => detail(link.detail),
    }, 'No links are configured.')),
    card('Media gateways', table(status.mediaGateways, (gateway) => gateway.name, {
      'Name': (gateway) => gateway.name,
      'State': (gateway) => state(gateway.up, gateway.state),
      'Protocol': (gateway) => gateway.protocol,
      'Detail': (gateway) => detail(gateway.detail),
    }, 'No media gateways are configured.')),
    card('Trunk groups', trunkGroups(status.trunkGroups)),
    card('SIP peers', table(status.peers, (peer) => peer.name, {
      'Name': (peer) => html('a', {href: withQuery('#/calls', {peer: peer.name})}, peer.name),
      'State': (peer) => peer.state in PEER_TONES && !closed ? badge(PEER_TONES[peer.state], peer.state) : state(peer.up, peer.state),
      'Address': (peer) => peer.address,
      'Profile': (peer) => peer.profile,
      'Calls': (peer) => peer.calls,
      'Detail': (peer) => detail(peer.addresses.filter((it) => it.detail).map((it) => `${it.address} is ${it.state}: ${it.detail}`).join('; ') || null),
    }, 'No peers are configured.')),
    status.draining.length > 0 && card('Removed, and draining', table(status.draining, (it) => it.kind + it.name, {
      'Kind': (it) => it.kind,
      'Name': (it) => it.name,
      'Still in use by': (it) => it.users,
    }, '')),
    status.scps.length > 0 && card('Service control points', table(status.scps, (scp) => scp.name, {
      'Name': (scp) => inNetwork(scp.name, scp.network),
      'State': (scp) => state(scp.up, scp.up ? 'reachable' : 'out of reach'),
      'Detail': (scp) => detail(scp.detail),
    }, '')));
}

/**
 * @param {!Array<!InControl>} controls
 * @return {!HTMLElement}
 */
function gapsAndFilters(controls) {
  /** @type {function(!InControl): string} */
  const calls = ({called, numbers, calling, location, serviceKey}) => [
    called !== null && `to ${called}${numbers > 1 ? ` and the next ${numbers - 1}` : ''}`,
    calling !== null && `from ${calling}`,
    location !== null && `at ${location}`,
    serviceKey !== null && `with service key ${serviceKey}`,
  ].filter(Boolean).join(', ');
  return card('Call gaps and filters', table(controls, (control) => controls.indexOf(control), {
    'SCP': (control) => control.scp,
    'Kind': (control) => control.kind,
    'Calls': (control) => prose(calls(control)),
    'Passes': (control) => prose(control.passes),
    'From': (control) => time(control.from),
    'Until': (control) => control.until === null ? 'removed' : time(control.until),
    'Cause': (control) => control.cause,
    'Refused': (control) => control.refused,
    'Passed': (control) => control.passed,
  }, 'No SCP keeps calls away.'));
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function overviewPage(view) {
  const minutes = PERIODS.has(view.parameter('minutes')) ? view.parameter('minutes') : '5';
  const periods = Array.from(PERIODS.keys(), (key) => [PERIODS.get(key), `#/overview?minutes=${key}`]);
  const part = view.live(async () => {
    const [status, statistics, alarms] =
      await Promise.all([get('/status'), get('/statistics', {minutes}), get('/alarms')]);
    const alarmCard =
      card('Active alarms', alarmTable(alarms.active.slice(0, 5), false), html('a', {href: '#/alarms'}, 'All alarms'));
    return [health(status), status.pair && pairCard(status.pair, status.version, () => part.refresh()),
      !standsBy(status) && charts(statistics, Number(minutes)), alarmCard, neighbours(status),
      status.scps.length > 0 && !standsBy(status) && gapsAndFilters(await get('/in/controls'))];
  });
  return [heading('Overview', html('a.button', {href: '#/calls?failed=true'}, 'Failed calls'),
    tabs(periods, PERIODS.get(minutes))), part.element];
}
