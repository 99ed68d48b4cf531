/** Says what each plot of a run shows. */
import { nisBounds, score } from '../data/statistics.js';
import { frameStatus, stretches } from '../data/statuses.js';
import { counted, figure, withMargin } from '../format.js';
import { BLUE, INK, TONE_COLOURS } from './colours.js';

/** @import { DeviceType } from '../api/types.js' */
/** @import { Columns } from '../data/run.js' */

/** @typedef {{values: Float64Array, margins?: Float64Array, colour: string, style?: 'dashed' | 'scatter'}} Curve */
/** @typedef {{label: string, colour: string, spans: [number, number][]}} Lane */
/**
 * @typedef {object} Panel
 * @property {string} name
 * @property {string} meaning
 * @property {string} unit
 * @property {Curve[]} curves
 * @property {Curve[]} [scaleBy] the curves that set the vertical range, if not its own
 * @property {boolean} [log] whether the axis is logarithmic, as a `scatter` needs
 * @property {number[]} [levels] to rule across the plot
 * @property {Lane[]} [lanes] to draw in place of curves
 * @property {boolean} [inColumn] whether its time axis must line up with those below, leaving no margin for labels
 * @property {Lane[]} [shades] to draw behind the curves
 * @property {number} [divergedAt]
 * @property {string} [summary] shown while no frame is pointed at
 * @property {(frame: number) => string} read
 */

/** @type {Record<string, [string, string]>} */
const EXTRAS = {
  frequency: ['Frequency of the grid', 'pu'],
  limiting: ['Whether the current limiter acts', 'probability'],
  noiseScale: ['Factor on the stated noise variances', 'ratio'],
};

/**
 * @param {Columns} run
 * @param {DeviceType | undefined} type
 * @param {{colour?: string, truth?: Map<string, Float64Array>, errors?: boolean, divergedAt?: number}} options
 *   `errors` plots each state less its truth
 * @returns {Panel[]} the timeline, the NIS, the states, then the other values
 */
export function panelsOf(run, type, { colour = BLUE, truth, errors, divergedAt } = {}) {
  const shades = [...stretches(run.x, run.status)].map(([label, spans]) => {
    return { label, spans, colour: TONE_COLOURS[frameStatus(label).tone] };
  });
  const variables = [...(type?.states ?? []), ...(type?.parameters ?? [])];

  const states = [...run.states].map(([name, { value, margin }]) => {
    const { meaning = '', unit = '' } = variables.find((variable) => variable.name === name) ?? {};
    const actual = truth?.get(name);
    const values = actual && errors ? value.map((v, k) => v - actual[k]) : value;
    /** @type {Curve[]} */
    const curves = [{ values, margins: margin, colour }];
    if (actual) curves.push({ values: errors ? actual.map(() => 0) : actual, colour: INK, style: 'dashed' });
    const scored = truth && actual && divergedAt === undefined;
    return {
      name,
      meaning,
      unit: actual && errors ? `error, ${unit}` : unit,
      curves,
      summary: scored ? `RMS error ${figure(score(run, truth, [name]).rms, 2)}` : undefined,
      read: (/** @type {number} */ k) => withMargin(values[k], margin[k]),
    };
  });

  const extras = [...run.extras].map(([name, values]) => {
    const [meaning, unit] = EXTRAS[name];
    return {
      name,
      meaning,
      unit,
      curves: [{ values, colour }],
      read: (/** @type {number} */ k) => figure(values[k], 6),
    };
  });

  const plots = [nisPanel(run, colour), ...states, ...extras].map((panel) => ({ ...panel, shades }));
  return [timeline(run, shades), ...plots].map((panel) => ({ ...panel, divergedAt }));
}

/**
 * @param {Columns} run
 * @param {string} colour
 * @returns {Panel}
 */
function nisPanel({ nis, outputs }, colour) {
  const [low, high] = nisBounds(outputs);
  const tested = nis.filter(Number.isFinite);
  const inside = tested.filter((value) => value >= low && value <= high).length;
  return {
    name: 'NIS',
    meaning: 'Normalized innovation squared, 95 % bounds',
    unit: 'ratio',
    log: true,
    levels: [low, high].map(Math.log10),
    curves: [{ values: nis, colour, style: 'scatter' }],
    summary: tested.length ? `${Math.round((100 * inside) / tested.length)} % within bounds` : undefined,
    read: (k) => figure(nis[k]),
  };
}

/**
 * @param {Columns} run
 * @param {Lane[]} statuses
 * @returns {Panel}
 */
function timeline({ events, status }, statuses) {
  /** @type {Lane[]} */
  const kinds = [...new Set(events.map((event) => event.kind))].map((label) => ({
    label,
    colour: INK,
    spans: events.filter((event) => event.kind === label).map(({ from, to }) => [from, to ?? Infinity]),
  }));
  const flagged = status.filter((name) => frameStatus(name).tone !== 'good').length;
  return {
    name: 'Timeline',
    meaning: 'Events, and frames that are not ok',
    unit: '',
    curves: [],
    lanes: [...kinds, ...statuses],
    summary: `${counted(flagged, 'frame')} flagged`,
    read: (k) => status[k] ?? '–',
  };
}

/**
 * Lays runs out in columns, with one row and one vertical scale for each name. A run that diverged is left to run off
 * the scale of the others.
 * @param {Panel[][]} runs
 * @returns {(Panel | undefined)[]} row by row
 */
export function sideBySide(runs) {
  return [...new Set(runs.flat().map((panel) => panel.name))].flatMap((name) => {
    const row = runs.map((panels) => panels.find((panel) => panel.name === name));
    const sound = row.flatMap((panel) => (panel && panel.divergedAt === undefined ? panel.curves : []));
    return row.map(
      (panel) => panel && { ...panel, inColumn: runs.length > 1, scaleBy: sound.length ? sound : undefined },
    );
  });
}
