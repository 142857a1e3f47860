/** @fileoverview What a reload and a rollback share: the list of changes, and the confirmation. */

import {ApiError, send} from './api.js';
import {html} from './dom.js';
import {count} from './format.js';
import {ask, dialog} from './forms.js';
import {badge, button, heading, notes, prose, table, tabs, toast} from './widgets.js';

/** @const {!Object<string, string>} */
const TONES = {added: 'good', removed: 'bad', changed: 'info'};

/**
 * @param {string} current the tab
 * @param {...?} tools
 * @return {!HTMLElement}
 */
export function configurationHeading(current, ...tools) {
  return heading('Configuration', tools, tabs([['File', '#/configuration'], ['Versions', '#/versions']], current));
}

/**
 * @param {!Array<!Change>} changes
 * @param {{before: string, after: string, ifNone: string, when: (string|undefined)}} words with `when`,
 *     a column says when each takes effect
 * @return {!HTMLElement}
 */
export function changeTable(changes, {before, after, ifNone, when}) {
  const /** !Object<string, function(!Change): ?> */ columns = {
    'Key': (change) => html('div.prose', {}, html('code', {}, change.key)),
    'Change': (change) => badge(TONES[change.kind] ?? 'plain', change.kind),
  };
  columns[before] = (change) => prose(change.before);
  columns[after] = (change) => prose(change.after);
  if (when) columns['Takes effect'] = (change) => change.restart ? badge('warn', 'after a restart') : when;
  return table(changes, (change) => change.key, columns, ifNone);
}

/**
 * A toast is for an outcome that needs no thought.
 * @param {!Preview} report
 * @param {string} verb
 */
function tell(report, verb) {
  const draining = report.draining.map(({kind, name}) => `${kind} ${name}`).join(', ');
  if (report.applied) {
    toast(`${verb}: ${report.summary}.${draining && ` Still draining: ${draining}.`}`);
  } else {
    const element = dialog('Not all changes are in force',
      html('div.stack', {}, html('p.note.warn', {}, `${verb}: ${report.summary}.`),
        html('div.row.end', {}, button('Close', () => element.close()))));
  }
}

/**
 * The button that applies what a preview shows, after a confirmation.
 * @param {!Preview} preview
 * @param {{title: string, verb: string, path: string}} action
 * @param {function(): ?} refresh
 * @param {...?} remarks
 * @return {!HTMLElement}
 */
export function applyButton(preview, {title, verb, path}, refresh, ...remarks) {
  const later = preview.restartNeeded.length;
  const apply = async () => {
    try {
      tell(await send('POST', path, {digest: preview.digest}), verb);
    } catch (error) {
      const explained = error instanceof ApiError && error.body?.errors;
      const outdated = error instanceof ApiError && error.status === 409;
      if (explained) throw new Error(`${error.status === 422 ? 'Nothing was applied. ' : ''}${explained.join(' ')}`);
      throw outdated ?
        new Error('The file has changed since this preview, and nothing was applied. Cancel, and look again.') : error;
    } finally {
      refresh();
    }
  };
  const confirm = () => ask({title, verb}, apply,
    html('p', {}, `This applies ${count(preview.changeCount - later, 'change')} now. Calls in progress go on.`),
    later > 0 && html('p.note.warn', {}, `${count(later, 'change')} will wait for a restart.`), remarks);
  return html('button.primary', {'type': 'button', 'data-key': JSON.stringify(preview),
    'disabled': !preview.valid, 'onclick': confirm}, verb);
}

/**
 * @param {!Preview} preview
 * @param {string} refusal the title over its errors
 * @return {!Array<?HTMLElement>}
 */
export function previewNotes(preview, refusal) {
  return [notes('bad', refusal, preview.errors), notes('warn', 'Warnings', preview.warnings),
    notes('warn', 'Needs a restart', preview.restartNeeded)];
}
