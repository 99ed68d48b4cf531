/** The progress of an estimation. The service says nothing while it estimates, so that step shows time and no share. */
import { h } from '../dom.js';
import { bytes } from '../format.js';

/** @import { Progress } from '../api/recording.js' */

const STEPS = { sending: '1/3 Sending', estimating: '2/3 Estimating', receiving: '3/3 Receiving' };

export class Meter {
  #bar = h('progress', { 'aria-label': 'Progress' });
  #step = h('span');
  /** Too restless to be read aloud. */
  #amount = h('span', { 'aria-hidden': 'true' });
  #clock = h('span', { 'aria-hidden': 'true' });
  #started = performance.now();
  #ticker = setInterval(() => {
    this.#clock.textContent = `· ${Math.round((performance.now() - this.#started) / 1000)} s`;
  }, 1000);
  element = h('span', { class: 'working' }, this.#bar, this.#step, this.#amount, this.#clock);

  constructor() {
    this.report({ stage: 'sending' });
  }

  /** @param {Progress} progress */
  report({ stage, bytes: done, total }) {
    if (this.#step.textContent !== STEPS[stage]) this.#step.textContent = STEPS[stage];
    this.#amount.textContent = done ? bytes(done) : '';
    if (done && total) this.#bar.value = done / total;
    else this.#bar.removeAttribute('value');
  }

  stop() {
    clearInterval(this.#ticker);
  }
}
