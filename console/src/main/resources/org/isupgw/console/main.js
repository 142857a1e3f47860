/** @fileoverview The frame of the console, and the choice of a page by the address. */

import * as api from './api.js';
import {byId, html, update} from './dom.js';
import {loadCauseNames, time} from './format.js';
import {accountPage} from './pages/account.js';
import {alarmsPage} from './pages/alarms.js';
import {auditPage} from './pages/audit.js';
import {callPage} from './pages/call.js';
import {liveCallsPage, recordsPage} from './pages/calls.js';
import {circuitsPage} from './pages/circuits.js';
import {configurationPage} from './pages/configuration.js';
import {loginPage} from './pages/login.js';
import {overviewPage} from './pages/overview.js';
import {routesPage} from './pages/routes.js';
import {usersPage} from './pages/users.js';
import {versionsPage} from './pages/versions.js';
import {roleBadge, standbyWords, standsBy} from './pair.js';
import {followTheme, themeSwitch} from './theme.js';
import {View} from './view.js';
import {button, empty, heading, toast} from './widgets.js';

/**
 * A page with `under` has no place in the menu, and marks that entry instead.
 * @const {!Array<{name: string, title: string, role: string, build: function(!View): ?, under: (string|undefined)}>}
 */
const PAGES = [
  {name: 'overview', title: 'Overview', role: 'viewer', build: overviewPage},
  {name: 'circuits', title: 'Circuits', role: 'viewer', build: circuitsPage},
  {name: 'calls', title: 'Calls', role: 'viewer', build: recordsPage},
  {name: 'live', title: 'Live calls', role: 'viewer', build: liveCallsPage, under: 'calls'},
  {name: 'call', title: 'Call', role: 'viewer', build: callPage, under: 'calls'},
  {name: 'routes', title: 'Routes', role: 'viewer', build: routesPage},
  {name: 'alarms', title: 'Alarms', role: 'viewer', build: alarmsPage},
  {name: 'configuration', title: 'Configuration', role: 'admin', build: configurationPage},
  {name: 'versions', title: 'Versions', role: 'admin', build: versionsPage, under: 'configuration'},
  {name: 'users', title: 'Users', role: 'admin', build: usersPage},
  {name: 'audit', title: 'Audit', role: 'admin', build: auditPage},
  {name: 'account', title: 'Account', role: 'viewer', build: accountPage, under: 'account'},
];

/**
 * What a standby lacks on a page. Overview says more by itself, and the rest is the same on both members.
 * @const {!Object<string, string>}
 */
const ON_A_STANDBY = {
  circuits: 'The state of the circuits is known only to the active member, and only it takes commands.',
  live: 'Calls in progress show only on the active member.',
  call: 'The trace of a call is kept only by the member that carried it.',
  alarms: 'These are its own alarms; the active member has those of links, circuits and peers.',
  configuration: 'A reload here applies to this member alone.',
  versions: 'These are the versions of this member, and a rollback here applies to it alone.',
};

const alarmCount = html('span.count');
const nodeName = html('span.muted');
const memberRole = html('span');
let view = new View('', new URLSearchParams());
let lastAnswer = new Date();

/**
 * @param {string} current
 * @param {!Session} user
 * @return {!Array<!HTMLElement>}
 */
function frame(current, user) {
  const link = (/** string */ name, /** ? */ content) =>
    html('a', {'href': `#/${name}`, 'aria-current': name === current && 'page'}, content);
  const entries = PAGES.filter((page) => !page.under && api.may(page.role))
    .map((page) => link(page.name, [page.title, page.name === 'alarms' && alarmCount]));
  return [
    html('button.skip', {type: 'button', onclick: () => byId('page').focus()}, 'Skip to the page'),
    html('div.brand', {}, html('img', {src: 'console/icon.svg', alt: ''}), 'isupgw', nodeName, memberRole),
    html('nav', {'aria-label': 'Pages'}, entries),
    html('div.row', {}, link('account', user.name === user.role ? user.name : `${user.name} (${user.role})`),
      themeSwitch(), button('Log out', () => api.logOut().then(() => show(), (error) => toast(String(error))))),
  ];
}

/**
 * Runs on every page, so that alarms, the role, a lost connection and an ended session always show.
 * @param {string} page
 * @param {!HTMLElement} notice the page's place for what a standby says
 */
async function watchStatus(page, notice) {
  const /** ?Status */ status = await api.get('/status').catch(() => null);
  if (!status) return;
  update(alarmCount, status.alarms > 0 && status.alarms);
  update(nodeName, status.node !== 'isupgw' && status.node);
  update(memberRole, status.pair && roleBadge(status.pair));
  document.body.classList.toggle('standing-by', standsBy(status));
  const words = status.pair && standsBy(status) && ON_A_STANDBY[page] ? standbyWords(status.pair) : null;
  update(notice, words &&
    html(`p.note.${words.tone}`, {}, html('strong', {}, words.title), ` ${words.text} ${ON_A_STANDBY[page]}`));
}

/**
 * @param {string} text
 * @return {string} as it is, if it is no valid encoding
 */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @param {string=} notice why the user must log in again */
function show(notice = '') {
  const [, name, subject, query] = location.hash.match(/^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/) ?? [];
  const page = PAGES.find((candidate) => candidate.name === (name || 'overview'));
  const user = api.user();
  view.close();
  view = new View(decoded(subject), new URLSearchParams(query));
  for (const dialog of document.querySelectorAll('dialog')) dialog.remove();
  document.title = `${user ? page?.title ?? 'No such page' : 'Log in'} · isupgw`;
  byId('top').replaceChildren(...(user ? frame(page?.under ?? name ?? '', user) : []));
  if (!user) {
    byId('page').replaceChildren(loginPage(notice, () => show()));
    byId('page').querySelector('input').focus();
    return;
  }
  let content = [heading('No such page'), empty('Choose a page from the menu.')];
  if (page) {
    content = api.may(page.role) ? page.build(view) :
      [heading(page.title), empty(`This page needs the role ${page.role}.`)];
  }
  const standby = html('div.stack', {role: 'status'});
  byId('page').replaceChildren(html('div.stack', {}, standby, content));
  byId('page').focus({preventScroll: true});
  window.scrollTo(0, 0);
  view.repeat(() => watchStatus(page?.name ?? '', standby));
}

/** Starts the console. */
async function start() {
  followTheme();
  api.events.addEventListener('expired', () => show('Your session has ended. Log in to go on where you were.'));
  api.events.addEventListener('reached', () => {
    lastAnswer = new Date();
    update(byId('connection'));
  });
  api.events.addEventListener('lost', () => update(byId('connection'), html('p.note.bad', {},
    `No connection to the gateway since ${time(lastAnswer.toISOString())} UTC. What you see may be out of date.`)));
  await Promise.all([api.resume(), loadCauseNames()]);
  if (!location.hash) history.replaceState(null, '', '#/overview');
  window.addEventListener('hashchange', () => show());
  show();
}

start();
