// The sequences that are searched: a file, pasted text or a sample. A file that cannot be read
// leaves the last good sequences in use.
import { counted, find, make, shortened } from './dom.js';
import { asFasta } from './pasted.js';
import { causeOf, showOutcome } from './status.js';
import { attempt, engines } from './work.js';

/** @import { Contents } from '../worker/messages.js' */
/** @import { Fields } from './typed.js' */

/** @typedef {Contents & {file: File, title: string, fields: Fields}} Loaded */

const SAMPLES = ['lambda.fa', 'plasmid.gb', 'proteins.fa'];

const pasted = find('pasted', HTMLTextAreaElement);
const chooser = find('file', HTMLInputElement);
const problem = find('file-problem', HTMLElement);

/** @type {Loaded | null} Pasted text is read only when it is searched, and so may be newer. */
let loaded = null;
/** @type {Promise<boolean> | null} Of the sequences that are being read: whether they can be. */
let reading = null;
/** @type {Map<string, File>} The visitor's, by name, for Back to return to. */
const chosen = new Map();
/** The name of a file that the address has, and the page has yet to be given again. */
let awaited = '';
/** Called when the visitor has given sequences of their own. */
let onOwn = () => {};

/** @param {Loaded} sequences */
function factsOf({ sequences, alphabet, title }) {
  const letters = sequences.reduce((sum, { length }) => sum + length, 0);
  const circles = sequences.filter(({ isCircular }) => isCircular).length;
  const [unit, kind] = alphabet === 'dna' ? ['base', 'DNA'] : ['residue', 'protein'];
  const shape =
    circles === sequences.length ? ', circular' : `, with ${counted(circles, 'circle')}`;
  const [{ id, description }] = sequences;
  const first = `${sequences.length > 1 ? 'First: ' : ''}${id} ${description}`;
  return [
    make('b', '', title),
    `: ${counted(letters, unit)} in ${counted(sequences.length, `${kind} sequence`)}`,
    circles > 0 ? shape : '',
    make('span', 'small', shortened(first, 160)),
  ];
}

/** @param {Loaded | null} shown */
function showFacts(shown) {
  problem.textContent = shown?.warnings.map((text) => `${shown.title}: ${text}`).join(' ') ?? '';
  find('file-facts', HTMLElement).replaceChildren(...(shown ? factsOf(shown) : []));
}

/** @param {string} message It stays until other sequences are given. */
function showFileProblem(message) {
  problem.textContent = message;
  problem.scrollIntoView({ block: 'nearest' });
}

/**
 * @param {string} title
 * @param {Fields} fields What the address keeps of them.
 * @param {File | Promise<File>} coming
 * @returns {Promise<boolean>} Whether these sequences are now in use.
 */
function load(title, fields, coming) {
  const complain = (/** @type {unknown} */ error) => {
    const cause = causeOf(error)
      .replace(`${title}, `, '')
      .replace(`${title}: `, '')
      .replace(/; [^;]*\bpm_.*/, '');
    const stays = loaded && !fields.sequences ? ` Still in use: ${loaded.title}.` : '';
    showFileProblem(
      `Cannot read ${title}: ${cause.replace(/^pasted[,:] /, '').replace(/[^.?]$/, '$&.')}${stays}`,
    );
  };
  const about = { doing: `Reading ${title}…`, followsFile: true, complain };
  const opening = attempt(about, async (isOvertaken) => {
    const file = await coming;
    return isOvertaken() ? null : { file, ...(await engines.search.ask({ task: 'open', file })) };
  }).then((opened) => {
    if (reading === opening) reading = null;
    if (!opened) return false;
    loaded = { ...opened, title, fields };
    showFacts(loaded);
    showOutcome('The sequences are ready.');
    return true;
  });
  reading = opening;
  return opening;
}

/** @param {string} name */
async function fetchSample(name) {
  if (!SAMPLES.includes(name)) throw new Error(`the samples are ${SAMPLES.join(', ')}`);
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw new Error('the server does not have it');
  return new File([await response.blob()], name);
}

/** @returns {Fields} What the address keeps of the sequences. */
export function sequenceFields() {
  return pasted.value.trim() ? { sequences: pasted.value } : (loaded?.fields ?? { file: awaited });
}

/** @returns {Promise<Loaded | null>} Null once the page has said why there are none. */
export async function sequencesToSearch() {
  if (reading && !(await reading)) return null;
  const text = pasted.value.trim();
  if (text && pasted.value !== loaded?.fields.sequences) {
    const file = new File([asFasta(text)], 'pasted');
    if (!(await load('the pasted text', { sequences: pasted.value }, file))) return null;
  }
  if (!loaded) showFileProblem('Choose a file, paste a sequence or click an example first.');
  return loaded;
}

/**
 * Takes the sequences that an address names.
 * @param {Fields} fields
 * @returns {Promise<boolean>} Whether they are at hand.
 */
export async function followSequences({ sample, file, sequences = '' }) {
  pasted.value = sequences;
  const isInUse = sample ? sample === loaded?.fields.sample : file && file === loaded?.fields.file;
  if (!isInUse) loaded = null;
  showFacts(loaded);
  awaited = file ?? '';
  if (isInUse || sequences) return true;
  const kept = chosen.get(file);
  if (kept) return load(file, { file }, kept);
  if (file) showFileProblem(`Choose ${file} again; a page cannot keep a file.`);
  return Boolean(sample) && load(sample, { sample }, fetchSample(sample));
}

/** @param {FileList | null | undefined} files */
async function choose(files) {
  const [file, another] = files ?? [];
  if (another) showFileProblem('Drop one file at a time.');
  if (!file || another || !(await load(file.name, { file: file.name }, file))) return;
  chosen.set(file.name, file);
  pasted.value = '';
  onOwn();
}

/** @param {() => void} listener */
export function onOwnSequences(listener) {
  onOwn = listener;
}

find('choose', HTMLElement).addEventListener('click', () => chooser.click());
chooser.addEventListener('change', () => {
  choose(chooser.files);
  chooser.value = ''; // so that the same file can be chosen again
});
for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') choose(event.dataTransfer.files);
  });
}
pasted.addEventListener('input', () => {
  if (loaded?.fields.sequences) loaded = null;
  showFacts(pasted.value.trim() ? null : loaded);
  onOwn();
});
