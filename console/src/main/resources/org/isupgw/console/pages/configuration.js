/** @fileoverview The Configuration page: what the file would change, and the reload. */

import {get} from '../api.js';
import {applyButton, changeTable, configurationHeading, previewNotes} from '../changes.js';
import {html} from '../dom.js';
import {loaded} from '../view.js';
import {button, card} from '../widgets.js';

/** @return {!Array<!HTMLElement>} */
export function configurationPage() {
  const refresh = () => part.refresh();
  const part = loaded(async () => {
    const /** !Preview */ preview = await get('/config/preview');
    const ifNone = preview.valid ? 'The file says what is running.' : 'Mend the errors to see what would change.';
    return [
      html('p', {}, 'Edit ', html('code', {}, preview.file), ' on the gateway, check the changes here, then reload.'),
      previewNotes(preview, 'The file has errors, and cannot be loaded'),
      card('Changes', changeTable(preview.changes, {before: 'Running', after: 'In the file', when: 'on reload', ifNone}),
        applyButton(preview, {title: 'Reload the configuration', verb: 'Reload', path: '/config/reload'}, refresh)),
    ];
  });
  return [configurationHeading('File', button('Read the file again', refresh)), part.element];
}
