/** @fileoverview The circuits of one trunk group: a row for each span, a column for each timeslot. */

import {html, update} from './dom.js';
import {figure} from './format.js';

export const STATES = ['idle', 'busy', 'blocked', 'unavailable'];
const TIMESLOTS = 32;
const STEPS = new Map([['ArrowLeft', -1], ['ArrowRight', 1], ['ArrowUp', -TIMESLOTS], ['ArrowDown', TIMESLOTS]]);

/** Its cells are made once; an update touches only those that changed. */
export class Grid {
  /**
   * @param {string} name
   * @param {!Array<!Circuit>} circuits
   * @param {function(!Grid)} onSelect told when the user changes the selection
   */
  constructor(name, circuits, onSelect) {
    /** @const {string} */
    this.name = name;
    /** @const {!Map<number, !Circuit>} */
    this.circuits = new Map();
    /** @type {!Set<number>} */
    this.selected = new Set();
    /** @private @const */
    this.onSelect_ = onSelect;
    /** @private @const {!Map<number, !HTMLElement>} */
    this.cells_ = new Map();
    /** @private @const {!Array<number>} */
    this.cics_ = circuits.map((circuit) => circuit.cic).sort((a, b) => a - b);
    /** @private @const {!Array<string>} the heading of each row */
    this.rows_ = [];
    /** @private @const {!Map<number, number>} by CIC: its cell, counted row by row */
    this.places_ = new Map();
    /** @private @const {!Map<number, number>} the reverse */
    this.cicsByPlace_ = new Map();
    this.arrange_(circuits);
    /** @private {number} the one cell that Tab stops at */
    this.cursor_ = this.cics_[0];
    /** @private {number} where a range begins */
    this.anchor_ = this.cursor_;
    /** @private @const {!HTMLElement} */
    this.legend_ = html('div.row');
    /** @const {!HTMLElement} */
    this.element = html('section.card', {},
      html('div.spread', {}, html('h2', {}, name), this.legend_), html('div.scroll', {}, this.table_()));
    this.cells_.get(this.cursor_).tabIndex = 0;
  }

  /**
   * @param {!Array<!Circuit>} circuits
   * @private
   */
  arrange_(circuits) {
    const /** !Map<string, number> */ rows = new Map();
    const spans = new Set(circuits.map(({span}) => span));
    const shared = spans.size < new Set(circuits.map(({mediaGateway, span}) => `${mediaGateway} ${span}`)).size;
    for (const {cic, mediaGateway, span, timeslot} of [...circuits].sort((a, b) => a.cic - b.cic)) {
      const heading = shared ? `${mediaGateway} ${span}` : `Span ${span}`;
      // Endpoints that go by CIC can share a timeslot, which is then only a label.
      if (!rows.has(heading) || this.cicsByPlace_.has(rows.get(heading) * TIMESLOTS + timeslot)) {
        rows.set(heading, this.rows_.push(heading) - 1);
      }
      const place = rows.get(heading) * TIMESLOTS + timeslot;
      this.places_.set(cic, place);
      this.cicsByPlace_.set(place, cic);
    }
  }

  /**
   * @return {!HTMLElement}
   * @private
   */
  table_() {
    const slots = Array.from({length: TIMESLOTS}, (unused, slot) => slot);
    for (const cic of this.cics_) {
      this.cells_.set(cic, html('div', {'role': 'gridcell', 'tabindex': -1, 'data-cic': cic}, cic));
    }
    const row = (/** string */ heading, /** number */ index) =>
      html('div', {role: 'row'}, html('div', {role: 'rowheader'}, heading), slots.map((slot) =>
        this.cells_.get(this.cicsByPlace_.get(index * TIMESLOTS + slot) ?? -1) ?? html('div', {role: 'gridcell'})));
    return html('div.circuits', {
      'role': 'grid',
      'aria-label': `Circuits of ${this.name}`,
      'aria-multiselectable': 'true',
      'onkeydown': (/** !KeyboardEvent */ event) => this.key_(event),
      'onmousedown': (/** !MouseEvent */ event) => this.mouse_(event, event.shiftKey),
      'onmouseover': (/** !MouseEvent */ event) => this.element.contains(document.activeElement) &&
        !event.ctrlKey && !event.metaKey && this.mouse_(event, true),
    }, html('div', {role: 'row'}, ['Timeslot', ...slots].map((slot) => html('div', {role: 'columnheader'}, slot))),
    this.rows_.map(row));
  }

  /** @param {!Array<!Circuit>} circuits the same ones, as they are now */
  show(circuits) {
    for (const circuit of circuits) {
      const old = this.circuits.get(circuit.cic);
      this.circuits.set(circuit.cic, circuit);
      if (old?.state === circuit.state && old?.detail === circuit.detail) continue;
      const cell = this.cells_.get(circuit.cic);
      cell.className = `state ${circuit.state}`;
      cell.setAttribute('aria-label', `CIC ${circuit.cic} ${circuit.state}`);
      cell.title = `CIC ${circuit.cic}: ${circuit.state}. ${circuit.detail ?? ''}`;
    }
    update(this.legend_, STATES.map((state) => html(`span.legend.state.${state}`, {},
      `${figure(circuits.filter((circuit) => circuit.state === state).length)} ${state}`)));
  }

  /** @param {!Iterable<number>} cics */
  select(cics) {
    const old = this.selected;
    this.selected = new Set(cics);
    for (const cic of old) {
      if (!this.selected.has(cic)) this.cells_.get(cic).removeAttribute('aria-selected');
    }
    for (const cic of this.selected) {
      if (!old.has(cic)) this.cells_.get(cic).setAttribute('aria-selected', 'true');
    }
  }

  /**
   * @param {!MouseEvent} event
   * @param {boolean} extend
   * @private
   */
  mouse_(event, extend) {
    const text = /** @type {!Element} */ (event.target).getAttribute('data-cic');
    if (text === null || event.buttons !== 1) return;
    this.moveTo_(Number(text));
    if (event.ctrlKey || event.metaKey) this.toggle_();
    else this.selectToCursor_(extend);
  }

  /**
   * @param {!KeyboardEvent} event
   * @private
   */
  key_(event) {
    const control = event.ctrlKey || event.metaKey;
    const target = event.altKey ? undefined : this.target_(event.key);
    if (target !== undefined) {
      this.moveTo_(target);
      if (!control) this.selectToCursor_(event.shiftKey);
    } else if (event.key === ' ') {
      this.toggle_();
    } else if (event.key === 'Escape' || (control && event.key === 'a')) {
      this.choose_(control ? this.cics_ : []);
    } else {
      return;
    }
    event.preventDefault();
  }

  /**
   * @param {string} key
   * @return {number|undefined} the CIC that the key leads to, over any gaps
   * @private
   */
  target_(key) {
    const row = (/** number */ cic) => Math.floor(this.places_.get(cic) / TIMESLOTS);
    const span = this.cics_.filter((cic) => row(cic) === row(this.cursor_));
    if (key === 'Home' || key === 'End') return span[key === 'Home' ? 0 : span.length - 1];
    const step = STEPS.get(key);
    if (step === undefined) return undefined;
    for (let at = this.places_.get(this.cursor_) + step; at >= 0 && at < this.rows_.length * TIMESLOTS; at += step) {
      if (this.cicsByPlace_.has(at)) return this.cicsByPlace_.get(at);
    }
    return this.cursor_;
  }

  /**
   * @param {number} cic
   * @private
   */
  moveTo_(cic) {
    this.cells_.get(this.cursor_).tabIndex = -1;
    this.cursor_ = cic;
    this.cells_.get(cic).tabIndex = 0;
    this.cells_.get(cic).focus();
  }

  /**
   * @param {boolean} extend from the anchor, or else the cursor alone
   * @private
   */
  selectToCursor_(extend) {
    if (!extend) this.anchor_ = this.cursor_;
    const [low, high] = [this.anchor_, this.cursor_].sort((a, b) => a - b);
    this.choose_(this.cics_.filter((cic) => cic >= low && cic <= high));
  }

  /** @private */
  toggle_() {
    const cics = new Set(this.selected);
    if (!cics.delete(this.cursor_)) cics.add(this.cursor_);
    this.anchor_ = this.cursor_;
    this.choose_(cics);
  }

  /**
   * @param {!Iterable<number>} cics
   * @private
   */
  choose_(cics) {
    this.select(cics);
    this.onSelect_(this);
  }
}
