/** Your data: takes a recording from its inspection to plots and a CSV of estimates. */
import { estimate, estimatesCsv, inspect } from '../api/recording.js';
import { stem, withCompanion } from '../data/files.js';
import { button, fill, h } from '../dom.js';
import { bytes, counted, figure } from '../format.js';
import { eventCard, healthCard, statusCard, warningCard } from '../parts/findings.js';
import { Meter } from '../parts/meter.js';
import { empty, failure, notice, warningList, working } from '../parts/notices.js';
import { panelsOf } from '../plot/panels.js';
import { Plots } from '../plot/plots.js';
import { SettingsForm } from './settings-form.js';

/** @import { Job } from '../api/recording.js' */
/** @import { DeviceType, Inspection } from '../api/types.js' */
/** @import { Run } from '../data/run.js' */

export class YourData {
  #picker = h('input', { type: 'file', multiple: true, hidden: true });
  #about = h('span', { class: 'about' });
  #status = h('span', { role: 'status' });
  #runButton = h('button', { class: 'primary', hidden: true }, 'Estimate');
  #cancel = button('Cancel', () => this.#cancelWork(), { hidden: true });
  #download = button('Download CSV', () => this.#save(), { hidden: true });
  #setup = h('details', { class: 'setup', hidden: true });
  #notices = h('div', { class: 'notices' });
  #results = h('div');
  #plots = new Plots();
  #work = new AbortController();
  /** @type {Promise<void>} */
  #inspecting = Promise.resolve();
  /** @type {File[]} */
  #files = [];
  /** @type {?Inspection} */
  #inspection = null;
  /** @type {?Job} the one whose results are shown */
  #shown = null;
  #form;

  /** @param {Map<string, DeviceType>} types */
  constructor(types) {
    this.#form = new SettingsForm(types, () => (this.#inspecting = this.#inspect()));
    this.#setup.append(h('summary', {}, 'Channels, device and units'), this.#form.element);
    this.#setup.oninput = () => this.#markStale();
    this.#picker.onchange = () => {
      this.#take([...(this.#picker.files ?? [])]);
      this.#picker.value = '';
    };
    const choose = button('Choose a file', () => this.#picker.click());
    const toolbar = h(
      'div',
      { class: 'toolbar' },
      choose,
      this.#about,
      this.#status,
      this.#cancel,
      this.#runButton,
      this.#download,
    );
    const welcome = empty(
      'Drop a recording here',
      h(
        'p',
        {},
        'A CSV, workbook or MATLAB file with time, voltage and current in any units, or a COMTRADE record: a .cff, ',
        'or the .cfg with its .dat. JSON, zip and gzip will do too, and tables chosen together are joined on their time.',
      ),
      h('p', {}, 'You confirm the channels and units before anything is estimated. The service keeps nothing.'),
    );
    welcome.classList.add('drop');
    fill(this.#results, welcome);
    const form = h('form', { submit: (event) => this.#run(event) }, toolbar, this.#setup);
    form.addEventListener('invalid', (event) => openAround(/** @type {Element} */ (event.target)), true);
    this.element = h('div', { class: 'fills' }, this.#picker, form, this.#notices, this.#results);
    this.#acceptDrops();
  }

  #acceptDrops() {
    this.element.ondragover = (event) => {
      event.preventDefault();
      this.element.classList.add('dragging');
    };
    this.element.ondragleave = () => this.element.classList.remove('dragging');
    this.element.ondrop = (event) => {
      event.preventDefault();
      this.element.classList.remove('dragging');
      this.#take([...(event.dataTransfer?.files ?? [])]);
    };
  }

  /** @param {File[]} files */
  #take(files) {
    if (!files.length) return;
    this.#files = withCompanion(files, this.#files);
    [this.#inspection, this.#shown] = [null, null];
    this.#form.reset();
    this.#plots.clear();
    fill(this.#results);
    this.#setup.hidden = this.#runButton.hidden = false;
    this.#setup.open = true;
    this.#markStale();
    this.#describe();
    this.#inspecting = this.#inspect();
  }

  #inspect() {
    return this.#attempt(async (signal) => {
      fill(this.#status, working('Inspecting'));
      const inspection = await inspect({ files: this.#files, session: this.#form.settled }, signal);
      this.#inspection = inspection;
      this.#form.suggest(inspection);
      this.#markStale();
      this.#describe();
      const verdict = inspection.readable && notice('good', 'readable', 'Check the settings, then press Estimate.');
      fill(this.#notices, verdict, warningList(inspection.warnings));
    });
  }

  /** @param {Event} event */
  async #run(event) {
    event.preventDefault();
    await this.#inspecting;
    const job = this.#job;
    const type = this.#form.type;
    await this.#attempt(async (signal) => {
      const meter = new Meter();
      fill(this.#status, meter.element);
      this.#cancel.hidden = false;
      const running = estimate(job, this.#inspection?.span, (progress) => meter.report(progress), signal);
      const run = await running.finally(() => meter.stop());
      this.#shown = job;
      this.#show(run, type);
    });
  }

  /**
   * @param {Run} run
   * @param {DeviceType | undefined} type
   */
  #show(run, type) {
    const diverged = run.warnings.filter(({ code }) => code === 'filter-diverged');
    // Estimates that rest on a guess must go on saying so.
    const guesses = this.#inspection?.warnings.filter(({ code }) => /-guessed$|^several-candidates$/.test(code)) ?? [];
    const others = [...guesses, ...run.warnings.filter((warning) => !diverged.includes(warning))];
    const estimated = [...run.states.values()].some(({ value }) => value.some(Number.isFinite));
    const nothing = empty(
      'No frame gave an estimate',
      h('p', {}, 'The warnings say why. Check the channels and units.'),
    );
    const aside = h(
      'aside',
      {},
      healthCard(run.health, 'Health of the recording'),
      warningCard(others),
      statusCard(run.status),
      eventCard(run, this.#plots),
      h(
        'details',
        { class: 'card' },
        h('summary', {}, 'These settings, for the API'),
        h('pre', {}, JSON.stringify(this.#shown?.session, null, 2)),
      ),
    );
    fill(this.#notices, warningList(diverged));
    fill(this.#results, h('div', { class: 'results' }, estimated ? this.#plots.element : nothing, aside));
    this.#setup.open = !estimated;
    this.#markStale();
    this.#plots.clear();
    if (estimated) this.#plots.show(run, panelsOf(run, type, { divergedAt: run.divergence && run.x.at(-1) }));
  }

  get #job() {
    return { files: this.#files, session: this.#form.session, smooth: this.#form.smooth };
  }

  /** Results must not pass for those of other settings. */
  #markStale() {
    const current = JSON.stringify(this.#shown) === JSON.stringify(this.#job);
    this.#results.classList.toggle('stale', this.#shown !== null && !current);
    this.#download.hidden = !current;
  }

  async #save() {
    const job = this.#shown;
    if (!job) return;
    this.#download.disabled = true;
    fill(this.#status, working('Making the table'));
    try {
      const href = URL.createObjectURL(await estimatesCsv(job));
      h('a', { href, download: `${stem(job.files[0])}-estimates.csv` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      fill(this.#notices, failure(error));
    }
    fill(this.#status);
    this.#download.disabled = false;
  }

  /**
   * Runs a task in place of the one in progress, and shows its failure.
   * @param {(signal: AbortSignal) => Promise<void>} task
   */
  async #attempt(task) {
    this.#cancelWork();
    const { signal } = this.#work;
    try {
      await task(signal);
    } catch (error) {
      if (signal.aborted) return;
      fill(this.#notices, failure(error));
      this.#notices.scrollIntoView({ block: 'nearest' });
    }
    this.#cancelWork();
  }

  #cancelWork() {
    this.#work.abort();
    this.#work = new AbortController();
    this.#cancel.hidden = true;
    fill(this.#status);
  }

  #describe() {
    const facts = [bytes(this.#files.reduce((sum, file) => sum + file.size, 0))];
    if (this.#inspection) {
      const { kind, rows, rate, span, gapCount } = this.#inspection;
      facts.push(kind, counted(rows, 'row'), `${figure(rate)} a second`, `${figure(span)} s`, counted(gapCount, 'gap'));
    }
    fill(this.#about, h('b', {}, this.#files.map((file) => file.name).join(', ')), ` ${facts.join(' · ')}`);
  }
}

/** @param {Element} control which the browser can point at only if it is not folded away */
function openAround(control) {
  for (let parent = control.parentElement; parent; parent = parent.parentElement) {
    if (parent instanceof HTMLDetailsElement) parent.open = true;
  }
}
