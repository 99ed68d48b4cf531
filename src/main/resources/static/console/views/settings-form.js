/** The settings of an estimation. A field follows the service's suggestion until the user sets it. */
import { METHODS } from '../api/types.js';
import { card, field, fill, h, options } from '../dom.js';
import { ChannelTable } from './channel-table.js';

/** @import { Column, DeviceType, Inspection, Source } from '../api/types.js' */

/** @param {import('../dom.js').Attributes} more */
const number = (more = {}) => h('input', { type: 'number', step: 'any', ...more });
const choice = (/** @type {string[]} */ ...values) => h('select', {}, options(values));

export class SettingsForm {
  #deviceType;
  #method = choice(...METHODS);
  #noise = number({ min: 0, placeholder: 'learnt' });
  #smooth = h('input', { type: 'checkbox' });
  #description = h('p', { class: 'hint' });
  #parameterFields = h('div', { class: 'fields' });
  /** @type {Map<string, HTMLInputElement>} */
  #parameters = new Map();
  #table = new ChannelTable();
  /** @type {Column[]} */
  #columns = [];
  #channelsSettled = false;
  /** @type {Set<Element>} */
  #settled = new Set();
  /** @type {[string, string, string, HTMLInputElement | HTMLSelectElement][]} group, key, label and control */
  #source = [
    ['base', 'mva', 'Rating, MVA', number({ min: 0 })],
    ['base', 'kv', 'Line voltage, kV', number({ min: 0 })],
    ['base', 'hz', 'Frequency, Hz', number({ min: 0 })],
    ['base', 'dataMva', 'Data’s base, MVA', number({ min: 0, placeholder: 'the rating' })],
    ['units', 'voltage', 'Voltage unit', choice('pu', 'V-LN', 'V-LL', 'kV-LN', 'kV-LL')],
    ['units', 'current', 'Current unit', choice('pu', 'A', 'kA')],
    ['units', 'angle', 'Angle unit', choice('deg', 'rad')],
    ['units', 'power', 'Power unit', choice('pu', 'W', 'kW', 'MW')],
    [
      'units',
      'currentDirection',
      'Positive current',
      h(
        'select',
        {},
        options([
          ['out', 'leaves device'],
          ['in', 'enters device'],
        ]),
      ),
    ],
    ['units', 'currentShift', 'Current shift, °', number({ placeholder: '0' })],
    ['channels', 't', 'Time column', h('input', { placeholder: 'found by itself' })],
    ['format', 'timeUnit', 'Time unit', choice('auto', 's', 'ms', 'us', 'ns', 'ticks', 'days')],
    ['format', 'dateOrder', 'Date order', choice('auto', 'mdy', 'dmy', 'ymd')],
    ['format', 'timeZone', 'Time zone', h('input', { placeholder: 'UTC' })],
    ['format', 'start', 'Start of relative times', h('input', { placeholder: '2024-03-14T09:26:53Z' })],
    ['format', 'frameRate', 'Frames a second', number({ min: 0, placeholder: 'auto' })],
    ['format', 'decimalMark', 'Decimal mark', choice('auto', 'point', 'comma')],
    ['format', 'encoding', 'Encoding', h('input', { placeholder: 'auto' })],
  ];
  #types;

  /**
   * @param {Map<string, DeviceType>} types
   * @param {() => void} sourceChanged called when the file should be inspected again
   */
  constructor(types, sourceChanged) {
    this.#types = types;
    this.#deviceType = choice(...types.keys());
    if (types.has('gfm')) this.#deviceType.value = 'gfm';
    this.#deviceType.onchange = () => this.#showDevice();
    this.#table.element.onchange = () => {
      this.#channelsSettled = true;
      sourceChanged();
    };
    for (const [, , , control] of this.#source) {
      control.oninput = () => {
        this.#settled.add(control);
        control.classList.remove('guess');
      };
      control.onchange = sourceChanged;
    }
    /** @param {string[]} groups */
    const fields = (...groups) => {
      const members = this.#source.filter(([group]) => groups.includes(group));
      return h(
        'div',
        { class: 'fields' },
        members.map(([, , label, control]) => field(label, control)),
      );
    };
    const device = card(
      'Device',
      h(
        'div',
        { class: 'fields wide' },
        field('Device type', this.#deviceType),
        field('Method', this.#method),
        field('Noise σ, pu', this.#noise),
        h('label', { class: 'check', title: 'Lets each estimate use the later frames too' }, this.#smooth, 'Smooth'),
      ),
      this.#description,
      h(
        'details',
        {},
        h('summary', {}, 'Parameters: the defaults are a typical device’s, not yours'),
        this.#parameterFields,
      ),
    );
    const units = card(
      'Nameplate and units',
      fields('base', 'units'),
      h(
        'p',
        { class: 'hint' },
        'A dashed field is a guess. Replace it from the nameplate.',
      ),
      h('details', {}, h('summary', {}, 'Time and file format'), fields('channels', 'format')),
    );
    this.element = h('div', { class: 'settings' }, card('Channels', this.#table.element), h('div', {}, device, units));
    this.#showDevice();
  }

  /** Forgets what belonged to the last file. The device and its parameters stay. */
  reset() {
    this.#settled.clear();
    this.#channelsSettled = false;
    this.suggest({ columns: [], suggestion: {}, warnings: [] });
  }

  /** @param {Pick<Inspection, 'columns' | 'suggestion' | 'warnings'>} inspection */
  suggest({ columns, suggestion, warnings }) {
    const hzIsGuess = warnings.some(({ code }) => code === 'frequency-guessed');
    for (const [group, key, , control] of this.#source) {
      if (this.#settled.has(control)) continue;
      const value = suggestion[group]?.[key];
      control.value = String(value ?? (control instanceof HTMLSelectElement ? control.options[0].value : ''));
      control.classList.toggle('guess', group === 'base' && (key !== 'hz' || hzIsGuess) && value != null);
    }
    if (this.#channelsSettled && JSON.stringify(columns) === JSON.stringify(this.#columns)) return;
    this.#columns = columns;
    this.#table.show(columns, this.#channelsSettled ? this.#table.channels : (suggestion.channels ?? {}), this.type);
  }

  get type() {
    return this.#types.get(this.#deviceType.value);
  }

  get smooth() {
    return this.#smooth.checked;
  }

  /** What the user has set of the source, so that the service guesses only the rest. */
  get settled() {
    return this.#read((control) => this.#settled.has(control), this.#channelsSettled);
  }

  /** The body of `POST /sessions` for all that the form shows. */
  get session() {
    const given = [...this.#parameters].filter(([, input]) => input.value);
    const variance = this.#noise.valueAsNumber ** 2;
    return {
      deviceType: this.#deviceType.value,
      method: this.#method.value,
      parameters: Object.fromEntries(given.map(([name, input]) => [name, input.valueAsNumber])),
      ...(this.#noise.value && { noise: { input: variance, output: variance } }),
      ...this.#read(() => true, true),
    };
  }

  /**
   * @param {(control: Element) => boolean} wanted
   * @param {boolean} withChannels
   */
  #read(wanted, withChannels) {
    /** @type {Source} */
    const source = withChannels ? { channels: this.#table.channels } : {};
    for (const [group, key, , control] of this.#source) {
      if (!control.value || !wanted(control)) continue;
      (source[group] ??= {})[key] = control.type === 'number' ? Number(control.value) : control.value;
    }
    return source;
  }

  #showDevice() {
    const { description = '', parameters = [] } = this.type ?? {};
    this.#description.textContent = `${description}.`;
    this.#parameters.clear();
    const fields = parameters.map(({ name, unit, meaning, default: usual }) => {
      const input = number({ placeholder: usual ?? 'from the data', title: meaning });
      this.#parameters.set(name, input);
      return field(`${name}, ${unit}`, input);
    });
    fill(this.#parameterFields, fields);
    this.#table.show(this.#columns, this.#table.channels, this.type);
  }
}
