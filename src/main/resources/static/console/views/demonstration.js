/** Gives an empty fleet something to show: a session fed from this page, in real time, with a simulated fault. */
import { pause, post, request, sessionPath } from '../api/client.js';
import { button, fill, h } from '../dom.js';
import { failure, working } from '../parts/notices.js';

/** @import { Session, Simulation } from '../api/types.js' */

const START = 'Start a demonstration';
const FRAME_RATE = 30;
const FRAMES_PER_BATCH = 6;
const SIMULATION = { frameRate: FRAME_RATE, duration: 20, events: [{ type: 'fault', bus: 21, start: 5 }] };

export class Demonstration {
  #status = h('span', { role: 'status' });
  #button = button(START, () => (this.#running ? this.#running.abort() : this.#run()));
  /** @type {?AbortController} */
  #running = null;
  element = h('span', { class: 'row' }, this.#status, this.#button);

  async #run() {
    const { signal } = (this.#running = new AbortController());
    this.#button.textContent = 'Stop and delete the demonstration';
    fill(this.#status, working('Simulating the grid'));
    try {
      const { session, frames } = /** @type {Simulation} */ (await post('/simulations', SIMULATION, signal));
      const settings = { ...session, id: `demo-${Date.now().toString(36)}` };
      const { id } = /** @type {Session} */ (await post('/sessions', settings));
      const remove = () => request(sessionPath(id), { method: 'DELETE', keepalive: true });
      addEventListener('pagehide', remove, { signal });
      fill(this.#status);
      if (location.hash.startsWith('#/fleet')) location.hash = `#/fleet/${id}`;
      await feed(id, frames, signal).finally(() => {
        if (location.hash === `#/fleet/${id}`) location.hash = '#/fleet';
        return remove();
      });
    } catch (error) {
      fill(this.#status, !signal.aborted && failure(error));
    }
    this.#running.abort();
    this.#running = null;
    this.#button.textContent = START;
  }
}

/**
 * Sends the frames at their own pace, and then waits to be stopped.
 * @param {string} id
 * @param {object[]} frames
 * @param {AbortSignal} signal
 */
async function feed(id, frames, signal) {
  const started = performance.now();
  for (let sent = 0; sent < frames.length && !signal.aborted; sent += FRAMES_PER_BATCH) {
    await post(`${sessionPath(id)}/measurements?estimates=last`, {
      frames: frames.slice(sent, sent + FRAMES_PER_BATCH),
    });
    await pause(started + (1000 * (sent + FRAMES_PER_BATCH)) / FRAME_RATE - performance.now(), signal);
  }
  while (!signal.aborted) await pause(60_000, signal);
}
