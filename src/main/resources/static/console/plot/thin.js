/** Reduces the frames in view to two points a pixel. It keeps each pixel's extremes, so no spike is lost. */

/** @typedef {[from: number, to: number]} Range */
/** @typedef {{first: number, last: number, gapBefore: boolean}} Bucket the frames of one pixel */
/** @typedef {{line: (?number)[], low: (?number)[], high: (?number)[]}} Thinned */

/** Where the logarithmic axis ends. */
const SMALLEST = 1e-4;

/**
 * The first index at which `x` is at least `value`, or the last.
 * @param {Float64Array} x ascending
 * @param {number} value
 */
export function indexAt(x, value) {
  let [low, high] = [0, x.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Float64Array} x
 * @param {Range} range
 * @param {number} pixels
 * @param {number} longestStep beyond which frames are not joined, since nothing is known between them
 */
export function bucketsOf(x, [from, to], pixels, longestStep) {
  const width = (to - from) / pixels;
  const end = Math.min(indexAt(x, to), x.length - 1);
  /** @type {Bucket[]} */
  const buckets = [];
  /** @type {number[]} */
  const xs = [];
  for (let first = Math.max(0, indexAt(x, from) - 1), last = first; first <= end; first = ++last) {
    while (last < end && x[last + 1] - x[first] < width) last++;
    const gapBefore = buckets.length > 0 && x[first] - x[first - 1] > Math.max(longestStep, width);
    buckets.push({ first, last, gapBefore });
    if (gapBefore) xs.push((x[first - 1] + x[first]) / 2);
    xs.push(x[first]);
    if (last > first) xs.push(x[last]);
  }
  return { buckets, xs };
}

/**
 * @param {Bucket[]} buckets
 * @param {Float64Array} values which may end before the buckets do
 * @param {Float64Array} [margins]
 * @returns {Thinned} a value for each of the buckets' `xs`
 */
export function thin(buckets, values, margins) {
  /** @type {Thinned} */
  const points = { line: [], low: [], high: [] };
  /** @type {(value: number, low: number, high: number) => void} */
  const add = (value, low, high) => {
    points.line.push(Number.isFinite(value) ? value : null);
    points.low.push(Number.isFinite(low) ? low : null);
    points.high.push(Number.isFinite(high) ? high : null);
  };
  for (const { first, last, gapBefore } of buckets) {
    let min = Infinity,
      max = -Infinity,
      low = Infinity,
      high = -Infinity;
    let rising = true;
    for (let k = first, end = Math.min(last, values.length - 1); k <= end; k++) {
      const value = values[k];
      const margin = margins ? margins[k] : 0;
      if (value < min) [min, rising] = [value, false];
      if (value > max) [max, rising] = [value, true];
      if (value - margin < low) low = value - margin;
      if (value + margin > high) high = value + margin;
    }
    if (gapBefore) add(NaN, NaN, NaN);
    add(rising ? min : max, low, high);
    if (last > first) add(rising ? max : min, low, high);
  }
  return points;
}

/**
 * For values that scatter widely, whose extremes alone would look like a gross misfit: each pixel's mean as the line and
 * its extremes as the band, all as logarithms to base 10.
 * @param {Bucket[]} buckets
 * @param {Float64Array} values
 * @returns {Thinned}
 */
export function thinScatter(buckets, values) {
  const { low, high } = thin(buckets, values);
  const means = buckets.flatMap(({ first, last, gapBefore }) => {
    let sum = 0;
    let present = 0;
    for (let k = first; k <= last; k++) {
      if (!(values[k] >= 0)) continue;
      sum += values[k];
      present++;
    }
    return [...(gapBefore ? [null] : []), present ? sum / present : null, ...(last > first ? [null] : [])];
  });
  /** @param {?number} value */
  const log = (value) => (value === null ? null : Math.log10(Math.max(value, SMALLEST)));
  return { line: means.map(log), low: low.map(log), high: high.map(log) };
}
