/**
 * @fileoverview What the console reads of the API's answers, as types for the checker.
 * @externs
 */

/** @typedef {{name: string, role: string, csrfToken: string}} */
let Session;

/**
 * @typedef {{name: string, network: string, pointCode: (number|string), profile: string, idle: number, busy: number,
 *     blocked: number, unavailable: number}}
 */
let TrunkGroup;

/** @typedef {{kind: string, name: string, users: number}} */
let Drain;

/** @typedef {{member: string, role: string, version: string}} */
let Member;

/** @typedef {{time: string, from: string, to: string, planned: boolean, gapMs: number}} */
let Switchover;

/**
 * @typedef {{member: string, role: string, epoch: number, other: ?Member, unprotected: ?string, lagMs: ?number,
 *     savedCalls: number, differences: !Array<string>, problem: ?string, lastSwitchover: ?Switchover}}
 */
let Pair;

/**
 * @typedef {{node: string, pointCode: (number|string), version: string, started: string, healthy: boolean,
 *     networks: !Array<{name: string, pointCode: number, networkIndicator: string}>,
 *     problems: !Array<string>, alarms: number, records: {backlog: number, problem: ?string},
 *     links: !Array<{name: string, protocol: string, state: string, up: boolean, detail: ?string}>,
 *     mediaGateways: !Array<{name: string, protocol: string, up: boolean, detail: ?string}>,
 *     peers: !Array<{name: string, address: string, profile: string, state: string, up: boolean, calls: number,
 *         addresses: !Array<{address: string, state: string, detail: ?string}>}>,
 *     trunkGroups: !Array<!TrunkGroup>, scps: !Array<{name: string, network: string, up: boolean, detail: ?string}>,
 *     draining: !Array<!Drain>, pair: ?Pair}}
 */
let Status;

/**
 * @typedef {{scp: string, kind: string, serviceKey: ?number, called: ?string, numbers: number, calling: ?string,
 *     location: ?string, passes: string, from: string, until: ?string, cause: number, refused: number, passed: number}}
 */
let InControl;

/** @typedef {{time: string, callsPerSecond: number, inProgress: number, answerRatio: ?number}} */
let Point;

/** @typedef {{points: !Array<!Point>, topCauses: !Array<{cause: number, name: string, count: number}>}} */
let Statistics;

/** @typedef {{id: number, severity: string, source: string, text: string, raised: string, cleared: ?string}} */
let Alarm;

/**
 * @typedef {{trunkGroup: string, cic: number, state: string, span: number, timeslot: number,
 *     mediaGateway: string, detail: ?string, call: ?string}}
 */
let Circuit;

/**
 * @typedef {{label: string, from: !Array<string>, prefix: ?string, to: !Array<string>, notes: !Array<string>,
 *     destination: ?string, place: string}}
 */
let Route;

/** @typedef {{routed: boolean, cause: ?number, targets: !Array<string>, lines: !Array<string>, scp: ?string}} */
let RouteTest;

/**
 * @typedef {{id: string, from: ?string, to: ?string, calling: ?string, called: ?string, setupTime: string,
 *     trunkGroup: ?string, cic: ?number}}
 */
let CallFacts;

/**
 * @typedef {{id: string, from: ?string, to: ?string, calling: ?string, called: ?string, setupTime: string,
 *     trunkGroup: ?string, cic: ?number, answerTime: ?string, state: string, direction: ?string}}
 */
let LiveCall;

/** @typedef {{id: string, trunkGroup: string, cic: number, role: string, traced: boolean, until: string}} */
let HeldCircuit;

/**
 * @typedef {{id: string, from: ?string, to: ?string, calling: ?string, called: ?string, setupTime: string,
 *     trunkGroup: ?string, cic: ?number, answerTime: ?string, recordType: string, durationMs: number, cause: ?number,
 *     sipStatus: ?number, releasedBy: ?string, reason: ?string}}
 */
let CallRecord;

/** @typedef {{name: string, value: ?string, fields: !Array<?>}} */
let Field;

/**
 * @typedef {{time: string, offsetMs: number, from: string, to: string, protocol: string, label: string,
 *     release: boolean, fields: !Array<!Field>, raw: ?string}}
 */
let Message;

/**
 * @typedef {{truncated: boolean, pcap: boolean, lanes: !Array<{id: string, label: string, kind: string}>,
 *     messages: !Array<!Message>}}
 */
let Trace;

/** @typedef {{id: string, live: boolean, call: ?LiveCall, record: ?CallRecord, summary: string, trace: ?Trace}} */
let CallDetail;

/** @typedef {{name: string, role: string, created: string, lastLogin: ?string}} */
let User;

/**
 * @typedef {{id: string, name: string, role: string, created: string, createdBy: string, expires: ?string,
 *     lastUsed: ?string}}
 */
let Token;

/**
 * @typedef {{id: number, time: string, user: ?string, address: ?string, action: string, outcome: string,
 *     summary: (string|undefined), changes: (!Array<string>|undefined)}}
 */
let AuditEntry;

/** @typedef {{key: string, kind: string, before: ?string, after: ?string, restart: boolean}} */
let Change;

/**
 * @typedef {{version: number, time: string, user: string, how: string, restores: ?number, changeCount: number,
 *     changes: !Array<!Change>, tables: !Array<{name: string, key: string, size: number, digest: string}>}}
 */
let Version;

/**
 * @typedef {{versions: !Array<!Version>, running: ?number, rolledBackTo: ?number, problems: !Array<string>,
 *     next: ?number}}
 */
let VersionPage;

/**
 * @typedef {{file: string, valid: boolean, errors: !Array<string>, warnings: !Array<string>, digest: string,
 *     changes: !Array<!Change>, changeCount: number, restartNeeded: !Array<string>, applied: boolean,
 *     summary: string, draining: !Array<!Drain>}}
 */
let Preview;
