/** @fileoverview Requests to /api/v1, and the session that they are made in. */

const ROOT = 'api/v1';
const PATIENCE_MS = 30000;
// These requests read every table of the configuration.
const CONFIG_PATIENCE_MS = 300000;
const ROLES = ['viewer', 'operator', 'admin'];

/** @type {?Session} */
let session = null;

/** Tells of `expired`, and of each request whether the gateway was `reached` or `lost`. */
export const events = document.createDocumentFragment();

/** A refusal by the gateway, or with status 0 no answer at all. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   * @param {?} body
   */
  constructor(status, message, body) {
    super(message);
    /** @const {number} */
    this.status = status;
    /** @const {?} */
    this.body = body;
  }
}

/**
 * @param {string} path
 * @param {!Object=} parameters of which the empty ones are left out
 * @return {string}
 */
export function withQuery(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => (value ?? '') !== '');
  const pairs = given.map(([name, value]) => `${name}=${encodeURIComponent(String(value))}`);
  return pairs.length ? `${path}?${pairs.join('&')}` : path;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {!Object=} body
 * @return {!Promise<!Response>} a successful one
 */
async function request(method, path, body) {
  const headers = new Headers({'X-Requested-With': 'console'});
  const sentIn = session;
  if (sentIn && method !== 'GET') headers.set('X-CSRF-Token', sentIn.csrfToken);
  if (body) headers.set('Content-Type', 'application/json');
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), path.startsWith('/config/') ? CONFIG_PATIENCE_MS : PATIENCE_MS);
  let response;
  try {
    response = await fetch(ROOT + path, {method, headers, body: JSON.stringify(body), signal: abort.signal});
  } catch {
    events.dispatchEvent(new Event('lost'));
    throw new ApiError(0, 'The gateway does not answer.', null);
  } finally {
    clearTimeout(timer);
  }
  events.dispatchEvent(new Event('reached'));
  if (response.ok) return response;
  if (response.status === 401 && sentIn && sentIn === session) {
    session = null;
    events.dispatchEvent(new Event('expired'));
  }
  const /** ? */ refusal = await response.json().catch(() => null);
  throw new ApiError(response.status, refusal?.message ?? `The gateway answered ${response.status}.`, refusal);
}

/**
 * @param {string} method
 * @param {string} path
 * @param {!Object=} body
 * @return {!Promise<?>} the answer's JSON, or null
 */
export async function send(method, path, body) {
  const text = await (await request(method, path, body)).text();
  return text ? JSON.parse(text) : null;
}

/**
 * @param {string} path
 * @param {!Object=} parameters
 * @return {!Promise<?>}
 */
export function get(path, parameters) {
  return send('GET', withQuery(path, parameters));
}

/**
 * @param {string} path
 * @param {!Object=} parameters
 * @return {string} for a link, so that the browser streams the answer to disk
 */
export function address(path, parameters) {
  return withQuery(ROOT + path, parameters);
}

/** @return {!Promise<undefined>} when the session of the cookie, if any, is taken up */
export async function resume() {
  session = await get('/session').catch(() => null);
}

/**
 * @param {string} name
 * @param {string} password
 * @return {!Promise<undefined>}
 */
export async function logIn(name, password) {
  session = await send('POST', '/session', {name, password});
}

/** @return {!Promise<undefined>} */
export async function logOut() {
  // Forgotten first, so that a poll that is refused meanwhile does not count as an expiry.
  const ending = send('DELETE', '/session');
  const ended = session;
  session = null;
  try {
    await ending;
  } catch (error) {
    session = ended;
    throw error;
  }
}

/** @return {?Session} */
export function user() {
  return session;
}

/**
 * @param {string} role
 * @return {boolean} whether the user has that role or a higher one
 */
export function may(role) {
  return session !== null && ROLES.indexOf(session.role) >= ROLES.indexOf(role);
}
