/** From the palette of Okabe and Ito, which readers with any common colour blindness can tell apart. */

export const INK = '#1b2430';
export const MUTED = '#566170';
export const GRID = '#e9ecf0';
export const BLUE = '#0072b2';

/** @type {Record<string, string>} */
export const METHOD_COLOURS = {
  'adaptive-sa-ukf': BLUE,
  'sa-ukf': '#009e73',
  'be-ukf': '#cc79a7',
  'rk4-ukf': '#d55e00',
};

export const TONE_COLOURS = { good: BLUE, note: '#7b8594', warn: '#e69f00', bad: '#d55e00' };
