/** @fileoverview The pair: its two members, what a standby says of itself, and the switchover. */

import * as api from './api.js';
import {html} from './dom.js';
import {ABSENT, count, figure, time} from './format.js';
import {ask} from './forms.js';
import {badge, button, card, table, toast} from './widgets.js';

const POLL_MS = 250;
const PATIENCE_MS = 30000;

/** @const {!Object<string, string>} */
const TONES = {'active': 'good', 'standby': 'info', 'taking-over': 'warn', 'absent': 'bad'};

/**
 * @param {!Status} status
 * @return {boolean}
 */
export function standsBy({pair}) {
  return !!pair && pair.role !== 'active';
}

/**
 * @param {!Pair} pair
 * @return {?string} the member that is known to carry the calls
 */
function activeMember({member, role, other}) {
  if (role === 'active') return member;
  return other?.role === 'active' ? other.member : null;
}

/**
 * @param {!Pair} pair of a member that stands by
 * @return {{tone: string, title: string, text: string}} which is calm only while the other is known to be active
 */
export function standbyWords(pair) {
  const title = `Member ${pair.member} stands by.`;
  if (pair.role === 'taking-over') return {tone: 'warn', title, text: 'It is taking over.'};
  const active = activeMember(pair);
  return active ? {tone: 'info', title, text: `Member ${active} carries the calls.`} :
    {tone: 'warn', title, text: 'It knows of no active member.'};
}

/**
 * @param {!Pair} pair
 * @return {!HTMLElement}
 */
export function roleBadge({member, role}) {
  return badge(TONES[role], `${member}: ${role.replace('-', ' ')}`);
}

/**
 * What was last heard of the other member may be of the epoch before.
 * @param {!Pair} before
 * @return {!Promise<string>} the member that has become active
 */
async function changeOfRoles(before) {
  const deadline = performance.now() + PATIENCE_MS;
  let now = before;
  while (performance.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    now = (await api.get('/status').catch(() => null))?.pair ?? now;
    const active = activeMember(now);
    if (before.role !== 'active') {
      if (now.role === 'active') return now.member;
    } else if (active && now.epoch !== before.epoch) {
      if (active !== now.member) return active;
      break;
    }
  }
  throw new Error(`The roles have not changed. ${now.problem ?? 'See the logs of both members.'}`);
}

/** @param {function(): ?} refresh */
function confirmSwitchover(refresh) {
  const switchOver = async () => {
    const /** !Pair */ before = (await api.get('/status')).pair;
    await api.send('POST', '/node/switchover');
    toast(`Member ${await changeOfRoles(before).finally(refresh)} is active now.`);
  };
  ask({title: 'Switch over', verb: 'Switch over', danger: true}, switchOver,
    html('p', {}, 'The members change roles. Answered calls go on, and signalling pauses for a moment.'),
    html('p.note.warn', {}, 'Calls that are ringing or still being set up are released.'));
}

/**
 * @param {?Switchover} last
 * @return {string}
 */
function lastSwitchover(last) {
  if (!last) return 'none';
  return `${time(last.time)} UTC, from ${last.from} to ${last.to}, ${last.planned ? 'planned' : 'unplanned'}, ` +
    `with a gap of ${figure(last.gapMs)} ms`;
}

/**
 * @param {!Pair} pair
 * @param {string} version of this member
 * @param {function(): ?} refresh
 * @return {!HTMLElement}
 */
export function pairCard(pair, version, refresh) {
  const /** !Array<!Member> */ members = [{member: pair.member, role: pair.role, version}];
  if (pair.other) members.push(pair.other);
  const list = table(members, (row) => row.member, {
    'Member': (row) => [row.member, row.member === pair.member && html('span.muted', {}, ' (this one)')],
    'Role': (row) => badge(TONES[row.role] ?? 'plain', row.role.replace('-', ' ')),
    'Version': (row) => row.version,
  }, '');
  const facts = Object.entries({
    'Standby': pair.unprotected ? 'not ready' : `ready, with ${count(pair.savedCalls, 'saved call')}`,
    'Lag': pair.lagMs === null ? ABSENT : `${figure(pair.lagMs)} ms`,
    'Last switchover': lastSwitchover(pair.lastSwitchover),
    'Epoch': pair.epoch,
  });
  const warnings = [
    pair.unprotected && `There is no standby. ${pair.unprotected}`,
    pair.problem !== pair.unprotected && pair.problem,
    pair.differences.length > 0 && `The configurations differ in: ${pair.differences.join(', ')}.`,
  ].filter(Boolean);
  return card('Pair', [
    html('div.halves', {}, list,
      html('dl.facts', {}, facts.map(([name, value]) =>
        html('div', {}, html('dt', {}, name), html('dd', {}, value))))),
    warnings.map((text) => html('p.note.warn', {}, text)),
  ], api.may('admin') && button('Switch over', () => confirmSwitchover(refresh)));
}
