// Joins the page's controls to the engine. One job runs at a time, and a new one ends the last.
import { counted, find, make } from './dom.js';
import { Engine, Stopped } from './engine.js';
import { EXAMPLES, fileOf } from './examples.js';
import { fillForm, readForm } from './form.js';
import { sqlFor } from './query.js';
import { showResult, summaryOf } from './results.js';
import { noteProgress, showOutcome, showProblem, showWork } from './status.js';

/** @import { Contents, Format, Result } from '../worker/messages.js' */
/** @import { Example } from './examples.js' */

const chooser = find('file', HTMLInputElement);
const fileFacts = find('file-facts', HTMLElement);
const editor = find('sql', HTMLTextAreaElement);
const outcome = find('outcome', HTMLElement);

const engine = new Engine(noteProgress);

/** @type {Contents | null} Of the file that is open. */
let contents = null;
/** @type {Result | null} */
let result = null;
/** Counts the jobs, so that one that was overtaken keeps quiet. */
let latestJob = 0;
/** @type {Promise<boolean> | null} Of the file that is being read: whether it opens. */
let reading = null;

/**
 * @template T
 * @param {string} doing
 * @param {string} failure
 * @param {() => Promise<T>} work
 * @returns {Promise<T | null>} Null if it failed, was stopped or was overtaken.
 */
async function attempt(doing, failure, work) {
  const job = ++latestJob;
  engine.stop();
  showWork(doing);
  try {
    const answer = await work();
    return job === latestJob ? answer : null;
  } catch (error) {
    if (job !== latestJob) return null;
    if (error instanceof Stopped) showOutcome('Stopped.');
    else showOutcome(failure, error instanceof Error ? error.message : String(error));
    return null;
  }
}

/** @param {Result | null} next */
function setResult(next) {
  result = next;
  showResult(result);
}

/**
 * @param {File} file
 * @returns {Promise<boolean>} Whether it is open.
 */
async function read(file) {
  contents = null;
  fillForm({ circular: false });
  setResult(null);
  fileFacts.replaceChildren();
  const opened = await attempt(`Reading ${file.name}…`, `${file.name} cannot be read.`,
                               () => engine.open(file));
  if (!opened) return false;
  contents = opened;
  const { sequences, letters, alphabet, circles } = opened;
  fileFacts.append(make('b', '', file.name), `: ${counted(letters, 'letter')} in ` +
                   counted(sequences, `${alphabet === 'dna' ? 'DNA' : 'protein'} sequence`));
  const keepsPeptide = alphabet === 'dna' && readForm().alphabet === 'translate';
  fillForm({ alphabet: keepsPeptide ? 'translate' : alphabet });
  if (circles !== 'none') fillForm({ circular: true });
  showOutcome('The file is ready. Type a pattern and press Search.');
  return true;
}

/** @param {File} file */
async function open(file) {
  const opening = reading = read(file);
  const isOpen = await opening;
  if (reading === opening) reading = null;
  return isOpen;
}

/** @param {(contents: Contents) => string} writeSql Called once the file is read. */
async function run(writeSql) {
  if (reading && !await reading) return; // the page says why, or shows the next file
  outcome.scrollIntoView({ block: 'nearest' });
  if (!contents) return showOutcome('Choose a file or an example first.');
  const { sequences } = contents;
  const sql = writeSql(contents);
  editor.value = sql;
  setResult(null);
  const answer = await attempt('Searching…', 'That search did not work.',
                               () => engine.ask({ job: 'run', sql }));
  if (!answer) return;
  setResult(answer);
  showOutcome(summaryOf(answer, sequences));
  outcome.scrollIntoView({ block: 'nearest' });
}

function search() {
  return run((opened) => sqlFor(readForm(), opened));
}

/** @param {Example} example */
async function tryExample(example) {
  const file = await attempt('Fetching the sample…', 'The sample cannot be fetched.',
                             () => fileOf(example));
  if (!file || !await open(file)) return;
  fillForm(example.search);
  await search();
}

/** @param {Format} format */
async function download(format) {
  if (!result?.repeatableSql || !contents) return;
  const sql = result.repeatableSql;
  const summary = summaryOf(result, contents.sequences);
  const blob = await attempt('Writing the download…', 'The download did not work.',
                             () => engine.ask({ job: 'download', sql, format }));
  if (!blob) return;
  showOutcome(summary);
  const link = find('saved', HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(blob);
  link.download = `hits.${format}`;
  link.click();
}

/** @param {FileList | null | undefined} files */
function choose(files) {
  if (files?.length === 1) open(files[0]);
  else if (files?.length) showProblem('Drop one file at a time.');
}

for (const example of EXAMPLES) {
  const button = make('button', 'chip', example.title);
  button.addEventListener('click', () => tryExample(example));
  find('examples', HTMLElement).append(button);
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

find('search', HTMLElement).addEventListener('submit', (event) => {
  event.preventDefault();
  search();
});
find('run', HTMLElement).addEventListener('click', () => run(() => editor.value));
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run(() => editor.value);
});
find('stop', HTMLElement).addEventListener('click', () => engine.stop());
document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape') engine.stop();
});
find('download-tsv', HTMLElement).addEventListener('click', () => download('tsv'));
find('download-bed', HTMLElement).addEventListener('click', () => download('bed'));
