/** The cards beside the plots: how far to trust the estimates, and what happened. */
import { frameStatus, healthTone } from '../data/statuses.js';
import { button, card, h, table } from '../dom.js';
import { count, counted, figure, toStep } from '../format.js';
import { badge, prose, warningList } from './notices.js';

/** @import { Health, Warning } from '../api/types.js' */
/** @import { Columns } from '../data/run.js' */
/** @import { Plots } from '../plot/plots.js' */

const CHECKS = /** @type {const} */ ([
  ['nis', 'Mean NIS'],
  ['bias', 'Bias'],
  ['whiteness', 'Correlation'],
  ['spread', 'Spread'],
]);
const MOST_EVENTS = 200;

/** @param {Health} health */
export const healthBadge = (health) => badge(healthTone(health.status), health.status);

/**
 * @param {Health} health
 * @param {string} title
 */
export function healthCard(health, title = 'Health') {
  const rows = CHECKS.flatMap(([key, label]) => {
    const check = health[key];
    if (!check) return [];
    const verdict = badge(check.passed ? 'good' : 'warn', check.passed ? 'in' : 'out');
    return [[label, figure(check.value), `${figure(check.lower, 2)} to ${figure(check.upper, 2)}`, verdict]];
  });
  const headings = [`Last ${counted(health.frames, 'frame')}`, '>Value', '>Range', ''];
  return card(
    title,
    h('p', {}, healthBadge(health), ' ', prose(health.message)),
    rows.length > 0 && table('Checks', headings, rows),
  );
}

/** @param {string[]} statuses one for each frame */
export function statusCard(statuses) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const status of statuses) counts.set(status, (counts.get(status) ?? 0) + 1);
  const rows = [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([status, frames]) => {
      const { tone, meaning } = frameStatus(status);
      return [badge(tone, status), meaning, count(frames)];
    });
  return card('Frames', table('Statuses', ['Status', '', '>Frames'], rows));
}

/** @param {Warning[]} warnings */
export function warningCard(warnings) {
  const notices = warningList(warnings);
  const more = notices.length > 3 && h('p', { class: 'hint' }, `${notices.length} kinds; scroll for all.`);
  return notices.length > 0 && card('Warnings', more, h('div', { class: 'warnings' }, notices));
}

/**
 * @param {Columns} run
 * @param {Plots} plots in which a click shows the event
 * @param {string} title
 */
export function eventCard({ events, axis }, plots, title = 'Events') {
  /** @param {number} x */
  const at = (x) => (axis.unit === 's' ? `${toStep(x, 0.01)} s` : `frame ${toStep(x, 1)}`);
  const items = events.slice(-MOST_EVENTS).map(({ kind, from, to, start, message }) => {
    const when = to === null ? `since ${at(from)}` : to === from ? at(from) : `${at(from)} to ${at(to)}`;
    const show = button(when, () => plots.reveal(from, to), { class: 'link', title: `Zoom to ${start}` });
    return h('li', {}, h('b', {}, kind), show, h('p', {}, prose(message)));
  });
  return card(
    title,
    items.length ? h('ol', { class: 'events' }, items) : h('p', { class: 'hint' }, 'No event was raised.'),
    events.length > MOST_EVENTS && h('p', { class: 'hint' }, `The last ${MOST_EVENTS} of ${count(events.length)}.`),
  );
}
