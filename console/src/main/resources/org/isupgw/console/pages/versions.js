/** @fileoverview The versions of the configuration: their list, one of them, a comparison, and a rollback. */

import {address, get, withQuery} from '../api.js';
import {applyButton, changeTable, configurationHeading, previewNotes} from '../changes.js';
import {html} from '../dom.js';
import {count, time} from '../format.js';
import {form, input, submit} from '../forms.js';
import {View, go, loaded} from '../view.js';
import {badge, card, notes, prose, table} from '../widgets.js';

const KEYS_IN_A_ROW = 3;

/** @const {!Object<string, string>} */
const WAYS = {sighup: 'SIGHUP', command: 'isupgw reload', reload: 'console or API'};

/**
 * @param {!Version} version
 * @return {string}
 */
function how(version) {
  return `${WAYS[version.how] ?? version.how}${version.restores === null ? '' : `, restores ${version.restores}`}`;
}

/**
 * @param {!Version} version
 * @return {string}
 */
function inBrief({changes, changeCount}) {
  const keys = changes.slice(0, KEYS_IN_A_ROW).map((change) => change.key);
  return keys.join(', ') + (changeCount > keys.length ? ` and ${changeCount - keys.length} more` : '');
}

/**
 * @param {string} before
 * @return {!Promise<?>}
 */
async function list(before) {
  const /** !VersionPage */ page = await get('/config/versions', {before});
  const [newer, older] = page.versions.map((version) => version.version);
  const number = (/** (number|undefined) */ value) => ({type: 'number', min: 1, required: true, value});
  return [
    page.rolledBackTo !== null && html('p.note.warn', {},
      `Version ${page.rolledBackTo} runs in place of the file, until the file or a table changes, or is reloaded.`),
    notes('bad', 'Versions that cannot be read', page.problems),
    card('Versions, newest first', table(page.versions, (version) => version.version, {
      'Version': ({version}) => html('div.row', {}, html('a', {href: `#/versions/${version}`}, `Version ${version}`),
        version === page.running && badge('good', 'running')),
      'Time (UTC)': (version) => time(version.time),
      'User': (version) => version.user,
      'By': how,
      'Changes': (version) => prose(inBrief(version)),
    }, 'No version is kept.'),
    before ? html('a.button', {href: '#/versions'}, 'Newest') : null,
    page.next ? html('a.button', {href: withQuery('#/versions', {before: page.next})}, 'Older') : null),
    card('Compare two versions',
      form('filters', (values) => go(withQuery(`#/versions/${values['from']}`, {to: values['to']})),
        input('From', 'from', number(older)), input('To', 'to', number(newer)), submit('Compare', 'plain'))),
  ];
}

/**
 * @param {number} number
 * @return {!Promise<?>}
 */
async function one(number) {
  const /** {version: !Version, text: string} */ kept = await get(`/config/versions/${number}`);
  const version = kept.version;
  return [
    card(`Version ${number}`, html('div.stack', {},
      html('p', {}, `${time(version.time)} UTC, by ${[...new Set([version.user, how(version)])].join(', ')}: `,
        `${count(version.changeCount, 'change')} against the version before.`),
      version.changes.length > 0 && changeTable(version.changes, {before: 'Before', after: 'After', ifNone: ''})),
    html('a.button', {href: `#/versions/${number}?rollback=preview`}, 'Preview a rollback')),
    version.tables.length > 0 && card('Tables', table(version.tables, (kept) => kept.name, {
      'File': ({name, digest}) =>
        html('a', {href: address(`/config/versions/${number}/tables/${digest}`), download: name.split('/').pop()}, name),
      'Key': ({key}) => html('code', {}, key),
      'Size': ({size}) => count(size, 'byte'),
    }, '')),
    card('Text, without comments and secrets', html('pre', {}, kept.text)),
  ];
}

/**
 * @param {number} from
 * @param {number} to
 * @return {!Promise<?>}
 */
async function comparison(from, to) {
  const /** {changeCount: number, changes: !Array<!Change>} */ found =
    await get(`/config/versions/${from}/compare/${to}`);
  return card(`From version ${from} to ${to}: ${count(found.changeCount, 'change')}`,
    changeTable(found.changes, {before: `In ${from}`, after: `In ${to}`, ifNone: 'They say the same.'}));
}

/**
 * @param {number} number
 * @param {function(): ?} refresh
 * @return {!Promise<?>}
 */
async function rollback(number, refresh) {
  const /** !Preview */ preview = await get(`/config/versions/${number}/preview`);
  const action = {title: `Roll back to version ${number}`, verb: 'Roll back', path: `/config/versions/${number}/rollback`};
  const ifNone = preview.valid ? `Version ${number} says what is running.` : 'Nothing can be compared.';
  return [
    previewNotes(preview, `Version ${number} cannot be put in force`),
    card(`A rollback to version ${number}`,
      changeTable(preview.changes, {before: 'Running', after: `In version ${number}`, ifNone}),
      applyButton(preview, action, refresh, html('p', {}, 'The file on the gateway is not changed.'))),
  ];
}

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function versionsPage(view) {
  const number = Number(view.subject);
  const part = loaded(() => {
    if (!view.subject) return list(view.parameter('before'));
    if (view.parameter('to')) return comparison(number, Number(view.parameter('to')));
    return view.parameter('rollback') ? rollback(number, () => part.refresh()) : one(number);
  });
  return [configurationHeading('Versions'), part.element];
}
