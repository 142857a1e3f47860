/** @fileoverview The Audit page. */

import {get, withQuery} from '../api.js';
import {html} from '../dom.js';
import {time} from '../format.js';
import {View} from '../view.js';
import {card, heading, prose, table} from '../widgets.js';

const PAGE_SIZE = 100;

/**
 * @param {!View} view
 * @return {!Array<!HTMLElement>}
 */
export function auditPage(view) {
  const before = view.parameter('before');
  const part = view.live(async () => {
    const /** {entries: !Array<!AuditEntry>, next: ?} */ page = await get('/audit', {before, limit: PAGE_SIZE});
    return card('Actions, newest first', table(page.entries, (entry) => entry.id, {
      'Time (UTC)': (entry) => time(entry.time),
      'User': (entry) => entry.user,
      'Address': (entry) => entry.address,
      'Action': (entry) => prose([entry.action, ...(entry.changes ?? [])].join('\n')),
      'Outcome': (entry) => prose(entry.summary ?? entry.outcome),
    }, 'Nothing has been done yet.'),
    before ? html('a.button', {href: '#/audit'}, 'Newest') : null,
    page.next ? html('a.button', {href: withQuery('#/audit', {before: page.next})}, 'Older') : null);
  }, () => !before);
  return [heading('Audit'), part.element];
}
