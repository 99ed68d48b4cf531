/** The yardsticks that estimates are held to. */

/** @import { Columns } from './run.js' */

/**
 * The range that holds 95 % of a consistent filter's NIS: the 2.5 % and 97.5 % points of chi-square.
 * @param {number} degrees of freedom
 */
export function nisBounds(degrees) {
  return [0.025, 0.975].map((probability) => {
    let [low, high] = [0, 20 + 3 * degrees];
    while (high - low > 1e-9) {
      const middle = (low + high) / 2;
      if (chiSquareCdf(middle, degrees) < probability) low = middle;
      else high = middle;
    }
    return low;
  });
}

/**
 * By the power series of the incomplete gamma function.
 * @param {number} value
 * @param {number} degrees
 */
function chiSquareCdf(value, degrees) {
  const [a, x] = [degrees / 2, value / 2];
  let gamma = degrees % 2 ? Math.sqrt(Math.PI) : 1;
  for (let factor = a; factor > 0; factor--) gamma *= factor;
  let sum = 0;
  for (let n = 1, term = 1; term > 1e-14 * sum; term *= x / (a + n++)) sum += term;
  return (sum * x ** a * Math.exp(-x)) / gamma;
}

/**
 * The root-mean-square error of some states together, and the share of their true values that the 95 % band holds.
 * @param {Columns} run
 * @param {Map<string, Float64Array>} truth
 * @param {string[]} names
 */
export function score(run, truth, names) {
  let [values, squares, held] = [0, 0, 0];
  for (const name of names) {
    const [state, actual] = [run.states.get(name), truth.get(name)];
    if (!state || !actual) continue;
    state.value.forEach((value, k) => {
      const error = value - actual[k];
      if (Number.isNaN(error)) return;
      values++;
      squares += error ** 2;
      if (Math.abs(error) <= state.margin[k]) held++;
    });
  }
  return { rms: Math.sqrt(squares / values), coverage: held / values };
}
