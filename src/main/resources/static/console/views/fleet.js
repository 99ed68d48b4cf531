/** Fleet: lists the sessions with their health, and follows the one that the address names. */
import { ApiError, get, pause } from '../api/client.js';
import { button, fill, h, refresh, table } from '../dom.js';
import { count, figure } from '../format.js';
import { healthBadge } from '../parts/findings.js';
import { empty, failure } from '../parts/notices.js';
import { Demonstration } from './demonstration.js';
import { LiveSession } from './live-session.js';

/** @import { DeviceType, Session, SessionPage } from '../api/types.js' */
/** @typedef {{frames: number, since: number, state?: string}} Feed */

const PAGE_SIZE = 100;
const POLL_MS = 2000;
const SILENT_MS = 10_000;
const HEADINGS = [
  'Session',
  'Device',
  'Method',
  'Feed',
  'Health',
  'Ongoing',
  '>Events',
  '>Mean NIS',
  '>Frames',
  '>Latest frame',
];

export class Fleet {
  #about = h('span', { class: 'about' });
  #previous = button('Previous', () => this.#turn(-1), { hidden: true });
  #next = button('Next', () => this.#turn(1), { hidden: true });
  #problem = h('div', { class: 'notices' });
  #list = h('div');
  #detail = h('div');
  /** @type {Map<string, Feed>} */
  #feeds = new Map();
  #page = 0;
  #selected = '';
  #polling = new AbortController();
  /** @type {?LiveSession} */
  #live = null;
  #types;

  /** @param {Map<string, DeviceType>} types */
  constructor(types) {
    this.#types = types;
    const demonstration = new Demonstration();
    const toolbar = h('div', { class: 'toolbar' }, this.#about, this.#previous, this.#next, demonstration.element);
    this.element = h('div', {}, toolbar, this.#problem, this.#list, this.#detail);
  }

  /** @param {string} id of the session to follow, or empty */
  enter(id) {
    this.#live?.stop();
    this.#selected = id;
    this.#live = id ? new LiveSession(id, this.#types) : null;
    fill(this.#detail, this.#live?.element);
    this.#list.classList.toggle('short', Boolean(id));
    this.#poll();
  }

  leave() {
    this.#polling.abort();
    this.#live?.stop();
    this.#feeds.clear();
  }

  /** @param {number} pages */
  #turn(pages) {
    this.#page += pages;
    this.#poll();
  }

  async #poll() {
    this.#polling.abort();
    const { signal } = (this.#polling = new AbortController());
    while (!signal.aborted) {
      try {
        const path = `/sessions?page=${this.#page}&size=${PAGE_SIZE}`;
        const { sessions, total } = /** @type {SessionPage} */ (await get(path, signal));
        if (!sessions.length && this.#page > 0) return this.#turn(-1);
        this.#show(sessions, total);
        refresh(this.#problem, null, () => null);
        this.#list.classList.remove('outdated');
      } catch (error) {
        if (signal.aborted) return;
        refresh(this.#problem, String(error), () => failure(error));
        this.#list.classList.add('outdated');
        fill(this.#about);
        // The user has declined to give a key; do not ask again and again.
        if (error instanceof ApiError && error.problem.status === 401) return;
      }
      await pause(POLL_MS, signal);
    }
  }

  /**
   * @param {Session[]} sessions
   * @param {number} total
   */
  #show(sessions, total) {
    const first = this.#page * PAGE_SIZE;
    const paged = total > PAGE_SIZE;
    const verdicts = sessions.map((session) => session.health.status);
    const tally = [...new Set(verdicts)]
      .sort()
      .map((status) => `${verdicts.filter((v) => v === status).length} ${status}`);
    const range = paged ? `${count(first + 1)} to ${count(first + sessions.length)} of ` : '';
    fill(this.#about, h('b', {}, `${range}${count(total)} session${total === 1 ? '' : 's'}`), ` ${tally.join(' · ')}`);
    this.#previous.hidden = this.#next.hidden = !paged;
    this.#previous.disabled = this.#page === 0;
    this.#next.disabled = first + sessions.length >= total;

    this.#feeds = new Map(sessions.map(({ id, frames }) => [id, feedOf(frames, this.#feeds.get(id))]));
    const fresh = sessions.length ? this.#table(sessions) : null;
    const shown = this.#list.querySelector('table');
    const ids = sessions.map((session) => session.id);
    if (fresh && shown && ids.join() === [...shown.querySelectorAll('a')].map((link) => link.textContent).join()) {
      update(shown, fresh);
    } else if (fresh) {
      fill(this.#list, h('div', { class: 'card flush scroll sessions' }, fresh));
    } else {
      fill(this.#list, !this.#selected && noSessions());
    }
    for (const link of this.#list.querySelectorAll('a')) {
      link.setAttribute('aria-current', String(link.textContent === this.#selected));
    }
  }

  /** @param {Session[]} sessions */
  #table(sessions) {
    const rows = sessions.map(({ id, deviceType, method, health, frames, clock }) => [
      h('a', { href: `#/fleet/${encodeURIComponent(id)}`, class: 'name' }, id),
      deviceType,
      method,
      this.#feeds.get(id)?.state ?? '–',
      h('span', { title: health.message }, healthBadge(health)),
      health.ongoing.join(', ') || '–',
      count(health.events),
      figure(health.nis?.value),
      count(frames),
      typeof clock === 'number' && !Number.isInteger(clock) ? clock.toFixed(3) : (clock ?? '–'),
    ]);
    return table('Sessions', HEADINGS, rows);
  }
}

/**
 * Health is that of the latest frames however old they are, so the list says whether any still come.
 * @param {number} frames
 * @param {Feed} [before]
 * @returns {Feed}
 */
function feedOf(frames, before) {
  const now = performance.now();
  if (!before) return { frames, since: now };
  if (frames !== before.frames) return { frames, since: now, state: 'receiving' };
  return now - before.since > SILENT_MS ? { ...before, state: 'silent' } : before;
}

/**
 * Replaces the cells that have changed. The links stay, so a refresh takes neither the focus nor a click.
 * @param {HTMLTableElement} shown
 * @param {HTMLTableElement} fresh
 */
function update(shown, fresh) {
  const cells = [...fresh.querySelectorAll('td')];
  shown.querySelectorAll('td').forEach((cell, k) => {
    if (cell.cellIndex > 0 && !cell.isEqualNode(cells[k])) cell.replaceWith(cells[k]);
  });
}

function noSessions() {
  return empty(
    'No sessions yet',
    h(
      'p',
      {},
      'A session follows one device as its frames arrive. Create one with ',
      h('code', {}, 'POST /api/v1/sessions'),
      ' and it appears here, or press Start a demonstration to feed one from a simulation.',
    ),
  );
}
