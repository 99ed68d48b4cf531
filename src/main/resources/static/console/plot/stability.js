/** A device's eigenvalues over RK4's region of stability, in the plane of hλ. */
import { card, h, svg } from '../dom.js';
import { count, figure } from '../format.js';
import { badge } from '../parts/notices.js';

/** @import { Complex, Stability } from '../api/types.js' */

const [WIDTH, HEIGHT] = [296, 224];
const BOX = { left: 46, right: WIDTH - 8, top: 6, bottom: HEIGHT - 32 };

/** @param {Stability} stability judged at one frame rate */
export function stabilityCard(stability) {
  const [{ frameRate, stable, growth }] = stability.rk4;
  const modes = stability.eigenvalues.map(({ re, im }) => ({ re: re / frameRate, im: im / frameRate }));
  const outside = modes.filter(escapes).length;
  return card(
    'RK4 stability',
    h('p', {}, badge(stable ? 'good' : 'bad', `${stable ? 'stable' : 'unstable'} at ${count(frameRate)} frames/s`)),
    plane(modes, stability.rk4Region, frameRate),
    h(
      'p',
      {},
      !stable && `${outside} of ${modes.length} eigenvalues (✕) lie outside the shaded region, `,
      !stable && `so a step multiplies an error by up to ${figure(growth, 2)}. `,
      `RK4 needs ${count(stability.rk4MinFrameRate)} frames/s or more on this device.`,
    ),
    h('p', { class: 'hint' }, 'h is the step between frames. The axes are linear near 0 and logarithmic beyond 1.'),
  );
}

/**
 * Whether |1 + z + z²/2 + z³/6 + z⁴/24| > 1. Like the service, it judges a growing mode as if it decayed.
 * @param {Complex} mode
 */
function escapes(mode) {
  const z = { re: -Math.abs(mode.re), im: mode.im };
  let [re, im] = [1, 0];
  for (const n of [4, 3, 2, 1]) [re, im] = [1 + (re * z.re - im * z.im) / n, (re * z.im + im * z.re) / n];
  return Math.hypot(re, im) > 1 + 1e-12;
}

/**
 * @param {Complex[]} modes
 * @param {Complex[]} region
 * @param {number} frameRate
 */
function plane(modes, region, frameRate) {
  const reach = (/** @type {number[]} */ values) => 1.1 * Math.asinh(Math.max(3, ...values));
  const west = reach(modes.map((mode) => -mode.re));
  const east = Math.max(0.4, ...modes.map((mode) => 1.1 * Math.asinh(mode.re)));
  const north = reach(modes.map((mode) => mode.im));
  /** @param {number} re */
  const x = (re) => BOX.left + ((Math.asinh(re) + west) / (west + east)) * (BOX.right - BOX.left);
  /** @param {number} im */
  const y = (im) => BOX.top + ((north - Math.asinh(im)) / (2 * north)) * (BOX.bottom - BOX.top);
  const ticks = [0, ...(north < 3 ? [1, 3] : [1, 10, 100, 1000]).flatMap((tick) => [tick, -tick])];
  const label = (/** @type {number} */ tick) => String(tick).replace('-', '−');
  const rule = (/** @type {number} */ tick) => (tick === 0 ? 'axis' : 'rule');

  return svg(
    'svg',
    {
      class: 'plane',
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: 'img',
      'aria-label': 'Eigenvalues and the region of RK4',
    },
    ticks
      .filter((tick) => x(tick) >= BOX.left && x(tick) <= BOX.right)
      .flatMap((tick) => [
        svg('path', { class: rule(tick), d: `M${x(tick)} ${BOX.top}V${BOX.bottom}` }),
        svg('text', { x: x(tick), y: BOX.bottom + 13, 'text-anchor': 'middle' }, label(tick)),
      ]),
    ticks
      .filter((tick) => y(tick) >= BOX.top && y(tick) <= BOX.bottom)
      .flatMap((tick) => [
        svg('path', { class: rule(tick), d: `M${BOX.left} ${y(tick)}H${BOX.right}` }),
        svg('text', { x: BOX.left - 4, y: y(tick) + 3.5, 'text-anchor': 'end' }, label(tick)),
      ]),
    svg('path', { class: 'axis', d: `M${BOX.left} ${BOX.top}V${BOX.bottom}H${BOX.right}` }),
    svg('text', { x: (BOX.left + BOX.right) / 2, y: HEIGHT - 4, 'text-anchor': 'middle' }, 'Re hλ'),
    svg('text', { transform: `translate(10 ${y(0)}) rotate(-90)`, 'text-anchor': 'middle' }, 'Im hλ'),
    svg('polygon', { class: 'region', points: region.map(({ re, im }) => `${x(re)},${y(im)}`).join(' ') }),
    modes.map((mode) => {
      const [cx, cy] = [x(mode.re), y(mode.im)];
      const sign = mode.im < 0 ? '−' : '+';
      const value = `λ = ${figure(mode.re * frameRate)} ${sign} j${figure(Math.abs(mode.im) * frameRate)} 1/s`;
      return escapes(mode)
        ? svg('path', { class: 'outside', d: `M${cx - 3.5} ${cy - 3.5}l7 7m0 -7l-7 7` }, svg('title', {}, value))
        : svg('circle', { class: 'inside', cx, cy, r: 2.6 }, svg('title', {}, value));
    }),
  );
}
