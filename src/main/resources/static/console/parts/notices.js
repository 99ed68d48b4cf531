/** Badges, warnings, errors and empty states. A tone always has a sign of its own beside its colour. */
import { ApiError } from '../api/client.js';
import { h } from '../dom.js';

/** @import { Warning } from '../api/types.js' */
/** @import { Tone } from '../data/statuses.js' */
/** @import { Child } from '../dom.js' */

/**
 * @param {Tone} tone
 * @param {string} text
 */
export const badge = (tone, text) => h('span', { class: `badge ${tone}` }, text);

/** @param {string} message in which the service has put names between backticks */
export const prose = (message) => message.split('`').map((part, k) => (k % 2 ? h('code', {}, part) : part));

/**
 * @param {Tone} tone
 * @param {string} title
 * @param {string} message
 */
export function notice(tone, title, message) {
  const role = tone === 'bad' ? 'alert' : null;
  return h('div', { class: `notice ${tone}`, role }, badge(tone, title), ' ', prose(message));
}

/**
 * One notice for each code, those that condemn estimates first.
 * @param {Warning[]} warnings
 */
export function warningList(warnings) {
  const grave = (/** @type {string} */ code) => /^(filter-diverged|lost-frames|offline-frames)$/.test(code);
  const codes = [...new Set(warnings.map(({ code }) => code))].sort((a, b) => Number(grave(b)) - Number(grave(a)));
  return codes.map((code) => {
    const messages = warnings.filter((warning) => warning.code === code).map(({ message }) => message);
    return notice(grave(code) ? 'bad' : 'warn', code, messages.join(' '));
  });
}

/** @param {unknown} error */
export function failure(error) {
  if (error instanceof ApiError) return notice('bad', error.problem.code, error.problem.detail);
  console.error(error);
  return notice('bad', 'console-error', String(error));
}

/**
 * @param {string} title
 * @param {...Child} children
 */
export function empty(title, ...children) {
  return h('div', { class: 'empty' }, h('h2', {}, title), children);
}

/** @param {string} text */
export function working(text) {
  return h('span', { class: 'working' }, h('progress', { 'aria-label': 'Progress' }), text);
}
