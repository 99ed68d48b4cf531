/** Follows one session: its stream for the plots and events, and its own route for the health. */
import { ApiError, get, pause, sessionPath } from '../api/client.js';
import { messages } from '../api/stream.js';
import { columnsOf } from '../data/run.js';
import { fill, h, refresh } from '../dom.js';
import { counted } from '../format.js';
import { eventCard, healthCard, statusCard, warningCard } from '../parts/findings.js';
import { badge, empty, failure } from '../parts/notices.js';
import { panelsOf } from '../plot/panels.js';
import { Plots } from '../plot/plots.js';

/** @import { DeviceEvent, DeviceType, Estimate, Names, Session, StreamMessage, Time, Warning } from '../api/types.js' */

const FRAMES_SHOWN = 3600;
const EVENTS_SHOWN = 100;
const DRAW_MS = 250;
const POLL_MS = 2000;
const QUIET_MS = 5000;

export class LiveSession {
  #connection = h('span', { role: 'status' });
  #body = h('div');
  #cards = { health: h('div'), warnings: h('div'), statuses: h('div'), events: h('div') };
  #plots = new Plots({ live: true });
  #main = h('div', {}, empty('No estimates to show', h('p', {}, 'The plots begin with the session’s next frame.')));
  #stopped = new AbortController();
  /** @type {Names} */
  #names = { stateNames: [], outputNames: [] };
  /** @type {Estimate[]} */
  #estimates = [];
  /** @type {Map<number, DeviceEvent>} */
  #events = new Map();
  /** @type {Time | undefined} */
  #origin;
  /** @type {Warning[]} */
  #gaps = [];
  #earliest = 0;
  #connected = false;
  #changed = true;
  #heard = -Infinity;
  #id;
  #types;

  /**
   * @param {string} id
   * @param {Map<string, DeviceType>} types
   */
  constructor(id, types) {
    this.#id = id;
    this.#types = types;
    const heading = h(
      'div',
      { class: 'heading' },
      h('h2', { class: 'name' }, id),
      this.#connection,
      h('a', { href: '#/fleet' }, 'Close'),
    );
    this.element = h('section', { 'aria-label': 'Live session' }, heading, this.#body);
    this.#follow().catch((error) => this.#end(error));
  }

  stop() {
    this.#stopped.abort();
    this.#plots.clear();
  }

  async #follow() {
    const { signal } = this.#stopped;
    let session = /** @type {Session} */ (await get(sessionPath(this.#id), signal));
    fill(this.#body, h('div', { class: 'results' }, this.#main, h('aside', {}, Object.values(this.#cards))));
    const skipped = session.frames - Math.min(session.frames, session.history.frames, FRAMES_SHOWN);
    const poll = async () => {
      const latest = /** @type {Session} */ (await get(sessionPath(this.#id), signal));
      if (latest.frames > session.frames) this.#heard = performance.now();
      session = latest;
    };
    const reading = this.#read(`${skipped}-0`);
    const polling = pause(POLL_MS, signal).then(() => this.#persist(poll));
    const drawing = (async () => {
      for (; !signal.aborted; await pause(DRAW_MS, signal)) this.#draw(session);
    })();
    await Promise.all([reading, polling, drawing]);
  }

  /**
   * Repeats a task until the view closes, through any failure that may pass.
   * @param {() => Promise<void>} task
   */
  async #persist(task) {
    for (const { signal } = this.#stopped; !signal.aborted; await pause(POLL_MS, signal)) {
      await task().catch((error) => {
        const status = error instanceof ApiError ? error.problem.status : 0;
        if (status >= 400 && status < 500 && status !== 429) throw error;
      });
    }
  }

  /** @param {string} after */
  #read(after) {
    return this.#persist(async () => {
      try {
        for await (const message of messages(this.#id, after, this.#stopped.signal)) {
          after = message.id ?? after;
          this.#take(message);
        }
      } finally {
        this.#connected = false;
      }
    });
  }

  /** @param {StreamMessage} message */
  #take({ event: kind, data }) {
    this.#changed = true;
    if (kind === 'session') {
      [this.#names, this.#connected] = [data, true];
    } else if (kind === 'estimate') {
      this.#origin ??= data.t;
      if (this.#estimates.push(data) > 2 * FRAMES_SHOWN) this.#estimates.splice(0, FRAMES_SHOWN);
    } else if (kind === 'event') {
      this.#events.set(data.id, data);
      const ended = [...this.#events.values()].filter((event) => event.end != null);
      if (ended.length > EVENTS_SHOWN) this.#events.delete(ended[0].id);
    } else if (kind === 'gap') {
      if (data.replaced) [this.#estimates, this.#events, this.#origin, this.#earliest] = [[], new Map(), undefined, 0];
      const missed = [
        data.replaced && 'The session was replaced, so the plots began anew.',
        data.frames > 0 && `${counted(data.frames, 'frame')} left the session’s history before they could be read.`,
        data.events && 'Some earlier events are no longer held.',
      ];
      this.#gaps = [{ code: 'stream-gap', message: missed.filter(Boolean).join(' ') }];
    }
  }

  /** @param {Session} session */
  #draw(session) {
    const flowing = performance.now() - this.#heard < QUIET_MS;
    const state = !this.#connected ? 'connecting' : flowing ? 'live' : 'connected, no new frames';
    refresh(this.#connection, state, () => badge(state === 'live' ? 'good' : this.#connected ? 'note' : 'warn', state));
    this.#body.classList.toggle('outdated', !this.#connected);
    const warnings = [...(session.warnings ?? []), ...this.#gaps];
    refresh(this.#cards.health, session.health, () => healthCard(session.health));
    refresh(this.#cards.warnings, warnings, () => warningCard(warnings));
    if (!this.#changed || document.hidden) return;
    this.#changed = false;

    const reply = {
      ...this.#names,
      estimates: this.#estimates.slice(-FRAMES_SHOWN),
      events: [...this.#events.values()],
    };
    const origin = this.#origin ?? reply.events[0]?.start;
    const run = columnsOf(reply, { timeUnit: session.format?.timeUnit, origin, near: this.#earliest });
    this.#earliest = run.x[0] ?? 0;
    refresh(this.#cards.events, run.events, () => eventCard(run, this.#plots));
    if (!run.x.length) return;
    fill(this.#cards.statuses, statusCard(run.status));
    if (!this.#plots.element.isConnected) fill(this.#main, this.#plots.element);
    this.#plots.show(run, panelsOf(run, this.#types.get(session.deviceType)));
  }

  /**
   * What was plotted stays, under the reason why no more will come.
   * @param {unknown} error
   */
  #end(error) {
    if (this.#stopped.signal.aborted) return;
    this.#stopped.abort();
    fill(this.#connection, badge('bad', 'not connected'));
    this.#body.before(h('div', { class: 'notices' }, failure(error)));
    this.#body.classList.add('outdated');
  }
}
