/** Turns the service's estimates, one record a frame, into the columns that are plotted. NaN is a missing value. */
import { placeAll } from './clock.js';

/** @import { DeviceEvent, Estimate, Estimation, Findings, Names } from '../api/types.js' */
/** @import { Axis, Known } from './clock.js' */

/** @typedef {DeviceEvent & {from: number, to: ?number}} PlacedEvent `to` is null while it lasts */
/**
 * @typedef {object} Columns
 * @property {Axis} axis
 * @property {Float64Array} x
 * @property {string[]} status
 * @property {Map<string, {value: Float64Array, margin: Float64Array}>} states `margin` is half the 95 % interval
 * @property {Float64Array} nis
 * @property {number} outputs the NIS's degrees of freedom
 * @property {Map<string, Float64Array>} extras those of `frequency`, `limiting` and `noiseScale` that are present
 * @property {PlacedEvent[]} events
 */
/** @typedef {Columns & Findings} Run */

const Z_95 = 1.959964;
const EXTRAS = /** @type {const} */ (['frequency', 'limiting', 'noiseScale']);

/**
 * @param {Names & {estimates: Estimate[], events: DeviceEvent[]}} reply
 * @param {Known} known
 * @returns {Columns}
 */
export function columnsOf({ stateNames, outputNames, estimates, events }, known) {
  const { clock, x } = placeAll(
    estimates.map((estimate) => estimate.t),
    known,
  );
  /** @param {(estimate: Estimate) => number | null | undefined} read */
  const column = (read) => x.map((_, k) => read(estimates[k]) ?? NaN);
  const middle = x[x.length >> 1] ?? 0;
  const present = EXTRAS.filter((name) => estimates.some((estimate) => estimate[name] != null));
  return {
    axis: { unit: clock.unit, origin: clock.origin },
    x,
    status: estimates.map((estimate) => estimate.status),
    states: new Map(
      stateNames.map((name, k) => [
        name,
        { value: column((e) => e.state?.[k]), margin: column((e) => Z_95 * Math.sqrt(e.variance?.[k] ?? NaN)) },
      ]),
    ),
    nis: column((e) => e.nis),
    outputs: outputNames.length,
    extras: new Map(present.map((name) => [name, column((e) => e[name])])),
    events: events.map((event) => ({
      ...event,
      from: clock.place(event.start, middle),
      to: event.end == null ? null : clock.place(event.end, middle),
    })),
  };
}

/**
 * @param {Estimation} reply
 * @param {Known} known of the whole recording
 * @returns {Run}
 */
export function runOf(reply, known = {}) {
  const { summary, health, warnings, divergence } = reply;
  const columns = columnsOf(reply, divergence ? { ...known, span: undefined } : known);
  return { ...columns, summary, health, warnings, divergence };
}
