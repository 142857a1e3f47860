/** @fileoverview The Circuits page: the grids, the selection, and the commands on it. */

import * as api from '../api.js';
import {formatCics, parseCics} from '../cics.js';
import {html, update} from '../dom.js';
import {count} from '../format.js';
import {ask} from '../forms.js';
import {Grid, STATES} from '../grid.js';
import {View} from '../view.js';
import {button, empty, heading, toast} from '../widgets.js';
import {callAddress} from './calls.js';

/** @typedef {{action: string, verb: string, endsCalls: boolean, effect: string}} */
let Command;

/** @const {!Array<!Command>} */
const COMMANDS = [
  {action: 'block', verb: 'Block', endsCalls: false,
    effect: 'They take no new calls until they are unblocked, also after a restart. Calls in progress go on.'},
  {action: 'unblock', verb: 'Unblock', endsCalls: false,
    effect: 'Our maintenance block is removed. A block set by the far exchange stays.'},
  {action: 'continuity', verb: 'Check continuity', endsCalls: false,
    effect: 'Those without a call are seized for a tone test. One that fails stays out of service until it passes.'},
  {action: 'release', verb: 'Release', endsCalls: true, effect: 'The calls on them are released on both sides.'},
  {action: 'reset', verb: 'Reset', endsCalls: true,
    effect: 'The calls on them are cut off, and the far exchange is told to make them idle. Our blocks stay.'},
];

const HINT = 'Click or drag, use the arrow keys (with Shift for a range), or type CICs.';

/** The grids, and the bar above them. Circuits are selected in one trunk group at a time. */
class Board {
  /** @param {!View} view */
  constructor(view) {
    /** @private {!Map<string, !Grid>} */
    this.grids_ = new Map();
    /** @private {string} which circuits the grids were made for */
    this.layout_ = '';
    /** @private {string} what is wrong with the typed CICs */
    this.mend_ = '';
    /** @private {string} */
    this.group_ = view.parameter('trunkGroup');
    /** @private @const */
    this.groups_ = /** @type {!HTMLSelectElement} */ (html('select', {'aria-label': 'Trunk group', 'onchange': () => {
      this.group_ = this.groups_.value;
      this.typed_();
    }}));
    /** @private @const */
    this.cics_ = /** @type {!HTMLInputElement} */ (html('input', {'aria-label': 'CICs', 'placeholder': 'CICs: 1-15,17',
      'value': view.parameter('cics'), 'oninput': () => this.typed_()}));
    /** @private @const {!Array<!HTMLElement>} */
    this.buttons_ = (api.may('operator') ? COMMANDS : []).map((command) =>
      button(command.verb, () => this.confirm_(command)));
    /** @private @const {!HTMLElement} */
    this.description_ = html('p.selection', {role: 'status'});
    /** @const {!HTMLElement} */
    this.bar = html('div.card.toolbar', {},
      html('div.row', {}, this.groups_, this.cics_, this.buttons_), this.description_);
    /** @const {!HTMLElement} */
    this.element = html('div.stack');
    this.describe_();
  }

  /** @param {!Array<!Circuit>} circuits */
  show(circuits) {
    const /** !Map<string, !Array<!Circuit>> */ groups = new Map();
    for (const circuit of circuits) {
      if (!groups.has(circuit.trunkGroup)) groups.set(circuit.trunkGroup, []);
      groups.get(circuit.trunkGroup).push(circuit);
    }
    const layout = circuits.map(({trunkGroup, cic, mediaGateway, span, timeslot}) =>
      [trunkGroup, cic, mediaGateway, span, timeslot].join(' ')).join();
    const changed = layout !== this.layout_;
    this.layout_ = layout;
    if (changed) this.build_(groups);
    groups.forEach((own, name) => this.grids_.get(name).show(own));
    if (changed) this.typed_();
    else this.describe_();
  }

  /**
   * @param {!Map<string, !Array<!Circuit>>} groups
   * @private
   */
  build_(groups) {
    this.grids_ = new Map(Array.from(groups.keys(), (name) =>
      [name, new Grid(name, groups.get(name), (grid) => this.picked_(grid))]));
    const names = [...groups.keys()];
    if (!groups.has(this.group_)) {
      // The CICs were meant for another trunk group.
      if (this.group_) this.cics_.value = '';
      this.group_ = names[0] ?? '';
    }
    this.groups_.replaceChildren(...names.map((name) => html('option', {selected: name === this.group_}, name)));
    this.element.replaceChildren(...names.map((name) => this.grids_.get(name).element));
  }

  /**
   * @param {!Grid} grid
   * @private
   */
  picked_(grid) {
    this.group_ = this.groups_.value = grid.name;
    this.cics_.value = formatCics(grid.selected);
    this.typed_();
  }

  /** @private */
  typed_() {
    let /** !Array<number> */ cics = [];
    this.mend_ = '';
    try {
      cics = parseCics(this.cics_.value);
    } catch (error) {
      this.mend_ = error.message;
    }
    const unknown = cics.filter((cic) => !this.grids_.get(this.group_)?.circuits.has(cic));
    if (unknown.length) this.mend_ = `${this.group_} has no CIC ${formatCics(unknown)}.`;
    this.grids_.forEach((grid, name) => grid.select(name === this.group_ && !this.mend_ ? cics : []));
    this.describe_();
  }

  /**
   * @return {!Array<!Circuit>}
   * @private
   */
  selected_() {
    const grid = this.grids_.get(this.group_);
    return grid ? [...grid.selected].map((cic) => grid.circuits.get(cic)) : [];
  }

  /** @private */
  describe_() {
    const circuits = this.selected_();
    for (const element of this.buttons_) element.toggleAttribute('disabled', circuits.length === 0);
    this.cics_.setAttribute('aria-invalid', String(this.mend_ !== ''));
    if (this.mend_) update(this.description_, html('span.wrong', {}, this.mend_));
    else if (circuits.length === 0) update(this.description_, html('span.muted', {}, HINT));
    else update(this.description_, circuits.length === 1 ? aboutOne(circuits[0]) : aboutMany(circuits));
  }

  /**
   * @param {!Command} command
   * @private
   */
  confirm_({action, verb, endsCalls, effect}) {
    const circuits = this.selected_();
    const group = this.group_;
    const cics = formatCics(circuits.map((circuit) => circuit.cic));
    const calls = circuits.filter((circuit) => circuit.call).length;
    const run = async () => {
      const /** {cics: string} */ done =
        await api.send('POST', `/trunk-groups/${encodeURIComponent(group)}/circuits/${cics}/${action}`);
      toast(done.cics ? `${verb}: begun on CIC ${done.cics} of ${group}.` : `${verb}: it applies to none of these circuits.`);
    };
    ask({title: `${verb}: CIC ${cics} of ${group}`, verb, danger: endsCalls}, run,
      html('p', {}, aboutMany(circuits)), html('p', {}, effect),
      endsCalls && calls > 0 && html('p.note.warn', {}, `This ends ${count(calls, 'call')} in progress.`));
  }
}

/**
 * @param {!Circuit} circuit
 * @return {!Array<?>}
 */
function aboutOne({cic, state, span, timeslot, mediaGateway, detail, call}) {
  return [
    html('strong', {}, `CIC ${cic} is ${state}.`),
    ` Span ${span}, timeslot ${timeslot} on ${mediaGateway}. ${detail ?? ''} `,
    call ? html('a', {href: callAddress(call)}, 'Open its call') : null,
  ];
}

/**
 * @param {!Array<!Circuit>} circuits
 * @return {string}
 */
function aboutMany(circuits) {
  const counts = STATES.map((state) => [circuits.filter((circuit) => circuit.state === state).length, state]);
  const present = counts.filter(([amount]) => amount !== 0).map((pair) => pair.join(' '));
  return `${count(circuits.length, 'circuit')}: ${present.join(', ')}.`;
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function circuitsPage(view) {
  const board = new Board(view);
  const part = view.live(async () => {
    const /** !Array<!Circuit> */ circuits = await api.get('/circuits');
    board.show(circuits);
    return circuits.length === 0 && empty('No circuits are configured.');
  });
  return [heading('Circuits'), board.bar, html('div', {}, part.element, board.element)];
}
