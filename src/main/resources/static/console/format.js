/** Numbers as an engineer reads them. A value that does not exist is a dash. */

/** @param {string} text */
const withMinus = (text) => text.replaceAll('-', '−');

/**
 * @param {number | null | undefined} value
 * @param {number} digits significant
 */
export function figure(value, digits = 3) {
  if (value == null || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-3 || size >= 1e6) return withMinus(value.toExponential(digits - 1).replace('+', ''));
  return withMinus(size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits));
}

/**
 * With the decimals that tell apart two values a step from each other.
 * @param {number} value
 * @param {number} step
 */
export function toStep(value, step) {
  if (!Number.isFinite(value) || Math.abs(value) >= 1e7 || !(step > 0)) return figure(value);
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)));
  return withMinus(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ''));
}

/**
 * To two digits of the uncertainty, and no further.
 * @param {number} value
 * @param {number} margin
 */
export function withMargin(value, margin) {
  if (!(margin > 0)) return figure(value, 5);
  return `${toStep(value, margin / 10)} ± ${toStep(margin, margin / 10)}`;
}

/** @param {number} value */
export const count = (value) => value.toLocaleString('en-US');

/**
 * @param {number} value
 * @param {string} noun
 */
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

/** @param {number} share */
export const percent = (share) => (Number.isFinite(share) ? `${toStep(100 * share, 0.1)} %` : '–');

/** @param {number} size */
export const bytes = (size) => (size < 1e6 ? `${(size / 1e3).toFixed(1)} kB` : `${(size / 1e6).toFixed(1)} MB`);
