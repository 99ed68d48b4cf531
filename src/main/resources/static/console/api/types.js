/** The parts of the API's replies that the console reads. openapi/gridstate.json describes them in full. */

/** @typedef {number | string} Time as it was sent */
/** @typedef {{code: string, message: string}} Warning */
/** @typedef {{status: number, code: string, title: string, detail: string}} Problem */
/** @typedef {{name: string, unit: string, meaning: string}} Variable */
/** @typedef {Variable & {default: ?number, setPoint: boolean}} Parameter */
/**
 * @typedef {{name: string, description: string, states: Variable[], inputs: Variable[], outputs: Variable[],
 *   parameters: Parameter[]}} DeviceType
 */
/**
 * @typedef {{t: Time, status: string, state: ?number[], variance: ?number[], nis: ?number, frequency?: number,
 *   limiting?: number, noiseScale?: number}} Estimate
 */
/** @typedef {{id: number, kind: string, start: Time, end: ?Time, message: string}} DeviceEvent */
/** @typedef {{value: number, lower: number, upper: number, passed: boolean}} Check */
/**
 * @typedef {{status: string, message: string, frames: number, nis: ?Check, bias: ?Check, whiteness: ?Check,
 *   spread: ?Check, ongoing: string[], events: number}} Health
 */
/** @typedef {{stateNames: string[], outputNames: string[]}} Names */
/**
 * @typedef {{summary: {frames: number, meanNis: ?number, statuses: Record<string, number>}, health: Health,
 *   warnings: Warning[], divergence?: {frame: number, t: Time, reason: string}}} Findings
 */
/** @typedef {Names & Findings & {estimates: Estimate[], events: DeviceEvent[]}} Estimation */
/**
 * @typedef {{id: string, deviceType: string, method: string, frames: number, clock: ?Time, health: Health,
 *   history: {frames: number}, format?: {timeUnit?: string}, warnings?: Warning[]}} Session
 */
/** @typedef {{sessions: Session[], total: number}} SessionPage */
/**
 * @typedef {{event: 'session', data: Names} | {event: 'estimate', data: Estimate} | {event: 'event', data: DeviceEvent}
 *   | {event: 'gap', data: {frames: number, events: boolean, replaced: boolean}}
 *   | {event: 'end', data: {code: string, detail: string}}} StreamMessage
 */
/**
 * @typedef {{session: {deviceType: string, parameters: Record<string, number>}, stateNames: string[],
 *   frames: Record<string, number>[], truth: Record<string, ?number[]>}} Simulation
 */
/** @typedef {{re: number, im: number}} Complex */
/**
 * @typedef {{eigenvalues: Complex[], rk4Region: Complex[], rk4MinFrameRate: number, stiffnessRatio: ?number,
 *   rk4: {frameRate: number, stable: boolean, growth: number}[], warnings: Warning[]}} Stability
 */
/**
 * @typedef {{name: string, unit?: string, missing: number, min?: number, median?: number, max?: number,
 *   fault?: string}} Column
 */
/** @typedef {Record<string, Record<string, string | number>>} Source `base`, `channels`, `units` and `format` */
/**
 * @typedef {{kind: string, rows: number, first?: Time, last?: Time, span?: number, rate?: number, gapCount: number,
 *   columns: Column[], suggestion: Source, readable: boolean, warnings: Warning[]}} Inspection
 */

/** The first is the service's default. */
export const METHODS = ['adaptive-sa-ukf', 'sa-ukf', 'be-ukf', 'rk4-ukf'];
