// Makes a job's form from the parameters that its recipe declares, and reads it.
import { button, capitalised, find, make } from './dom.js';
import { JOBS, LABELS } from './jobs.js';
import { choosesFormat } from './recipe.js';

/** @import { Values } from '../worker/messages.js' */
/** @import { Parameter, Recipe } from './recipe.js' */
/** @import { Fields } from './typed.js' */

const LARGEST_SHEET = 5_000_000;
const OTHER = 'Another, as typed below';

const form = find('search', HTMLFormElement);

/** @param {Parameter} parameter */
export function labelOf({ name }) {
  return LABELS[name] ?? capitalised(name);
}

/**
 * Excel's "Unicode text" is UTF-16, and its CSV is often Windows-1252.
 * @param {File} file
 */
async function textOf(file) {
  if (file.size > LARGEST_SHEET) throw new Error(`it is over ${LARGEST_SHEET / 1e6} MB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes.includes(0)) throw new Error('it is not text; save a workbook as CSV first');
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes) : text;
}

export class Form {
  /** @type {Map<Parameter, HTMLInputElement | HTMLTextAreaElement>} The first is the operand. */
  #controls = new Map();
  #presets = make('select', '');

  /**
   * @param {string} name The job's.
   * @param {Recipe} recipe
   * @param {(problem: string) => void} onProblem
   */
  constructor(name, recipe, onProblem) {
    this.name = name;
    this.job = JOBS[name];
    this.recipe = recipe;
    const [operand, ...others] = recipe.parameters;
    const options = others.filter(
      (parameter) =>
        !['operand', 'file'].includes(parameter.type) &&
        !choosesFormat(recipe, parameter) &&
        !this.job.always?.[parameter.name],
    );
    this.operand = operand;
    this.parts = [
      make('p', 'small', recipe.summary),
      this.#operandField(onProblem),
      make(
        'div',
        'choices',
        ...this.#presetField(),
        ...options.map((each) => this.#optionField(each)),
      ),
    ];
  }

  /**
   * @param {Parameter} parameter
   * @param {HTMLInputElement | HTMLTextAreaElement} control
   * @param {string} help
   */
  #field(parameter, control, help) {
    const label = make('label', '', labelOf(parameter));
    const hint = make('p', 'small', this.reworded(help));
    label.htmlFor = control.id = `field-${parameter.name}`;
    control.setAttribute('aria-describedby', (hint.id = `hint-${parameter.name}`));
    control.autocapitalize = 'off';
    this.#controls.set(parameter, control);
    const isSwitch = parameter.type === 'switch';
    return make(
      'div',
      isSwitch ? 'field switch' : 'field',
      ...(isSwitch ? [control, label] : [label, control]),
      hint,
    );
  }

  /** @param {(problem: string) => void} onProblem */
  #operandField(onProblem) {
    const box = Object.assign(make('textarea', ''), { required: true, rows: 2, translate: false });
    box.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
      form.requestSubmit();
    });
    const chooser = Object.assign(make('input', ''), { type: 'file', hidden: true, id: 'sheet' });
    chooser.addEventListener('change', async () => {
      const [file] = chooser.files ?? [];
      try {
        box.value = await textOf(file);
        box.dispatchEvent(new Event('input', { bubbles: true }));
      } catch (error) {
        onProblem(
          `${file.name} cannot be used: ${error instanceof Error ? error.message : error}.`,
        );
      }
      chooser.value = ''; // so that the same file can be chosen again
    });
    const field = this.#field(this.operand, box, this.job.hint);
    field.append(
      button('Take them from a file', () => chooser.click(), 'chip'),
      chooser,
    );
    return field;
  }

  /** @param {Parameter} parameter */
  #optionField(parameter) {
    const input = make('input', '');
    const { type, fallback } = parameter;
    if (type === 'switch') input.type = 'checkbox';
    if (type === 'whole') Object.assign(input, { type: 'number', min: 0, max: 1e9 });
    if (type === 'number') Object.assign(input, { type: 'number', step: 'any' });
    input.placeholder = fallback;
    input.addEventListener('input', () => this.#showPreset());
    return this.#field(parameter, input, parameter.help);
  }

  #presetField() {
    const { presets } = this.job;
    if (!presets) return [];
    this.#presets.append(...[...Object.keys(presets), OTHER].map((title) => new Option(title)));
    this.#presets.addEventListener('input', () => this.#set(presets[this.#presets.value] ?? {}));
    const label = make('label', '', 'PAM');
    label.htmlFor = this.#presets.id = 'preset';
    return [make('div', 'field whole-row', label, this.#presets)];
  }

  #showPreset() {
    const fields = this.fields;
    this.#presets.value =
      Object.entries(this.job.presets ?? {}).find(([, preset]) =>
        Object.entries(preset).every(([name, value]) => (fields[name] ?? '') === value),
      )?.[0] ?? OTHER;
  }

  /** @param {Fields} changes */
  #set(changes) {
    for (const [{ name, type }, control] of this.#controls) {
      if (!(name in changes)) continue;
      if (type !== 'switch') control.value = changes[name];
      else Object.assign(control, { checked: !['', '0', 'false'].includes(changes[name]) });
    }
  }

  /** Those that are not empty, as the address has them. */
  get fields() {
    return Object.fromEntries(
      [...this.#controls]
        .map(([{ name, type }, control]) => [
          name,
          type === 'switch' ? ('checked' in control && control.checked ? '1' : '') : control.value,
        ])
        .filter(([, value]) => value.trim()),
    );
  }

  /** @param {Fields} fields */
  set fields(fields) {
    this.#set(
      Object.fromEntries([...this.#controls.keys()].map(({ name }) => [name, fields[name] ?? ''])),
    );
    this.#showPreset();
  }

  /**
   * How the search is set, in words.
   * @param {Values} values
   * @param {string} alphabet
   */
  #settingsOf(values, alphabet) {
    const algo = String(values.algo ?? '');
    const strands = /\bstrand=[-+]/.test(algo) ? 'one strand' : 'both strands';
    const isDna = /\bdna\b/.test(algo) || (alphabet === 'dna' && !/\bprotein\b/.test(algo));
    const allowsErrors =
      values.mismatches || values.edits || values.bulges || /mismatches|edits|gaps/.test(algo);
    const given = [...this.#controls.keys()].filter(
      ({ name, type }) => type !== 'operand' && values[name],
    );
    return [
      isDna ? `DNA, ${strands}` : 'Protein',
      'mismatches' in values && !allowsErrors ? 'No mismatches' : '',
      this.job.presets && !values.pam && !values.pam5 ? this.#presets.value : '',
      ...given.map(
        (each) => labelOf(each) + (each.type === 'switch' ? '' : `: ${values[each.name]}`),
      ),
    ].filter(Boolean);
  }

  /**
   * What the recipe's parameters are bound to, and that in words.
   * @param {string} alphabet Of the sequences.
   */
  read(alphabet) {
    const fields = { ...this.fields, ...this.job.always };
    const reading = this.job.read(fields[this.operand.name] ?? '', fields, alphabet);
    const { value, names, words = [], remarks = [], notes = [], problem } = reading;
    /** @type {Values} */
    const values = { [this.operand.name]: value };
    for (const { name, type, fallback } of this.recipe.parameters) {
      const text = fields[name]?.trim() || fallback;
      // A zero in a box without a default asks for nothing, and must not clash with another box.
      if (type !== 'operand')
        values[name] =
          !text || (text === '0' && !fallback) ? null : type === 'text' ? text : Number(text);
    }
    const settings = [...this.#settingsOf(values, alphabet), ...remarks];
    if (words.length) values.algo = [values.algo ?? '', ...words].join(' ').trim();
    const isListed = typeof names === 'string' && value instanceof Uint8Array;
    const listing = isListed ? { statement: names, contents: value } : null;
    return { values, listing, names: Array.isArray(names) ? names : [], settings, notes, problem };
  }

  /**
   * Puts the form's own labels in place of the command's options and the words of `algo`.
   * @param {string} message
   */
  reworded(message) {
    /** @type {(whole: string, name: string, value?: string) => string} */
    const asLabel = (whole, name, value) => {
      const wanted = name === 'gaps' ? 'bulges' : name;
      const parameter = this.recipe.parameters.find((each) => each.name === wanted);
      return parameter ? `“${labelOf(parameter)}${value ? `: ${value}` : ''}”` : whole;
    };
    return message
      .replace(/--(\w+)/g, (whole, name) => asLabel(whole, name))
      .replace(/(?:option )?'(\w+)(?:=([^']*))?'/g, asLabel)
      .replace(/\bthe BLOB\b/g, `“${labelOf(this.operand)}”`)
      .replace('a name from pm_enzymes', 'an enzyme’s name')
      .replace(/^.* is neither a file nor a pattern: /, '')
      .replace(/; [^;]*\bpm_matches.*/, '')
      .replace(/; [^;]*\bcells->>.*/, '; put one on each line, or head their column “sequence”')
      .replace(
        /RYSWKMBDHVN$/,
        this.name === 'find' ? '$&, or for a peptide tick “Peptides in DNA”' : '$&',
      );
  }

  /** Whether the recipe writes its own FASTA, as that of a PCR does to add the primers' tails. */
  get writesFasta() {
    return this.recipe.parameters.some(({ name }) => name === 'fasta');
  }

  show() {
    find('fields', HTMLElement).replaceChildren(...this.parts);
    find('submit', HTMLElement).textContent = this.job.action;
    for (const choice of form.querySelectorAll('input[name="job"]')) {
      Object.assign(choice, { checked: choice.getAttribute('value') === this.name });
    }
  }
}
