// Joins the page's parts to the engine and to the address. One piece of work runs at a time, and a
// new one ends the last.
import { addressOf, fitsAddress, noteChange, noteSearch, onTravel, readAddress } from './address.js';
import { capitalised, find, make } from './dom.js';
import { editor, showSqlProblem, showWhatRan } from './editor.js';
import { Engine, Failure, Stopped } from './engine.js';
import { Form } from './form.js';
import { EXAMPLES, JOBS } from './jobs.js';
import { placesOf } from './places.js';
import { parseRecipe, scriptOf } from './recipe.js';
import { markStale, offerDownloads, showResult } from './results.js';
import { fromFile, fromPasted, fromSample, showFileProblem, showSequences } from './sequences.js';
import { causeOf, noteProgress, showOutcome, showProblem, showWork } from './status.js';

/** @import { Result } from '../worker/messages.js' */
/** @import { Shown } from './results.js' */
/** @import { Loaded, Source } from './sequences.js' */
/** @import { Fields } from './typed.js' */

const pasted = find('pasted', HTMLTextAreaElement);
const chooser = find('file', HTMLInputElement);
const engine = new Engine(noteProgress);

const forms = new Map(await Promise.all(Object.keys(JOBS).map(async (name) => {
  const recipe = parseRecipe(await (await fetch(`recipes/${name}.sql`)).text());
  return /** @type {const} */ ([name, new Form(name, recipe, showProblem)]);
})));

let [form] = forms.values();
/** @type {Loaded | null} */
let loaded = null;
/** @type {Promise<boolean> | null} Of the sequences that are being read: whether they can be. */
let reading = null;
/** @type {(typeof EXAMPLES)[number] | undefined} The one that the form was filled from. */
let example;
/** @type {{shown: Shown, question: string} | null} */
let answered = null;
/** Counts the pieces of work, so that one that was overtaken keeps quiet. */
let latestWork = 0;

// ---- The state ----

/** @returns {Fields} */
function question() {
  return { job: form.name, ...form.fields, ...(pasted.value.trim() ? { sequences: pasted.value } : loaded?.fields) };
}

/** @returns {Fields} */
function state() {
  return { ...question(), example: example?.title ?? '', sql: editor.value };
}

/** @param {boolean} isOwn Whether it is the visitor's own SQL, which may use the form's values. */
function questionAsked(isOwn) {
  return JSON.stringify(!isOwn ? question() : [editor.value, pasted.value, /:\w/.test(editor.value) && question()]);
}

function refresh() {
  markStale(answered !== null &&
            (answered.shown.loaded !== loaded || answered.question !== questionAsked(!answered.shown.names)));
  const isExample = example && addressOf(question()).split(/[#&]/).sort().join() ===
                               addressOf(example.fields).split(/[#&]/).sort().join();
  find('shows', HTMLElement).textContent = isExample ? `Example: ${example?.shows}` : '';
  find('too-long', HTMLElement).hidden = fitsAddress(state());
}

function changed() {
  refresh();
  noteChange(state());
}

/** @param {string} name */
function showJob(name) {
  form = forms.get(name) ?? form;
  form.show();
  find('examples', HTMLElement).replaceChildren('Examples: ', ...EXAMPLES
    .filter(({ fields }) => fields.job === form.name).map(({ title, fields }) => {
      const link = Object.assign(make('a', 'chip', title), { href: addressOf({ ...fields, example: title }) });
      // The visitor's own SQL stays, and an example that is open already runs again.
      link.addEventListener('click', (event) => {
        event.preventDefault();
        follow({ ...fields, example: title, sql: editor.value });
      });
      return link;
    }));
}

/** What an example has set must not decide the search of the visitor's own sequences. */
function dropExample() {
  const { fields } = example ?? {};
  const itsForm = forms.get(fields?.job ?? '');
  if (itsForm) {
    itsForm.fields = Object.fromEntries(
      Object.entries(itsForm.fields).filter(([name, value]) => value !== fields?.[name]));
  }
  example = undefined;
}

// ---- Work ----

/**
 * @template T
 * @param {string} doing
 * @param {boolean} followsFile
 * @param {() => Promise<T>} work
 * @param {(error: unknown) => void} complain
 * @returns {Promise<T | null>} Null if it failed, was stopped or was overtaken.
 */
async function attempt(doing, followsFile, work, complain) {
  const number = ++latestWork;
  engine.stop();
  answered = null;
  showResult(null);
  refresh();
  showWork(doing, followsFile);
  try {
    const answer = await work();
    return number === latestWork ? answer : null;
  } catch (error) {
    if (number !== latestWork) return null;
    showOutcome(error instanceof Stopped ? 'Stopped.' : 'That did not work; the reason is in red.');
    if (!(error instanceof Stopped)) complain(error);
    return null;
  }
}

/**
 * @param {string} title
 * @param {Source | Promise<Source>} coming
 * @returns {Promise<boolean>} Whether these sequences are now in use.
 */
async function load(title, coming) {
  const number = latestWork + 1;
  const opening = reading = attempt(`Reading ${title}…`, true, async () => {
    const source = await coming;
    if (number !== latestWork) throw new Stopped();
    return { ...source, ...await engine.ask({ task: 'open', file: source.file }) };
  }, (error) => {
    const cause = causeOf(error).replace(/^pasted[,:] /, '').replace(`${title}, `, '').replace(`${title}: `, '');
    const stays = loaded && !pasted.value.trim() ? ` Still in use: ${loaded.title}.` : '';
    showFileProblem(`Cannot read ${title}: ${cause.replace(/\.?$/, (end) => (cause.endsWith('?') ? end : '.'))}${stays}`);
  }).then((opened) => {
    if (reading === opening) reading = null;
    if (!opened) return false;
    loaded = opened;
    showSequences(loaded);
    showOutcome('The sequences are ready.');
    return true;
  });
  return opening;
}

/** @param {FileList | null | undefined} files */
async function choose(files) {
  if (!files?.length) return;
  if (files.length > 1) return showFileProblem('Drop one file at a time.');
  const earlier = pasted.value;
  pasted.value = '';
  if (await load(files[0].name, fromFile(files[0]))) dropExample();
  else pasted.value ||= reading ? '' : earlier;
  changed();
}

/** @returns {Promise<Loaded | null>} Null once the page has said why there are none. */
async function sequencesToSearch() {
  if (reading && !await reading) return null;
  const isNew = pasted.value.trim() && pasted.value !== loaded?.fields.sequences;
  if (isNew && !await load('the pasted text', fromPasted(pasted.value))) return null;
  if (!loaded) showFileProblem('Choose a file, paste a sequence or click an example first.');
  return loaded;
}

/**
 * @param {Result} result
 * @param {Loaded} sequences
 * @param {string} asked
 * @param {Pick<Shown, 'names' | 'settings' | 'areCircles'> & Partial<Shown>} about
 */
function present(result, sequences, asked, about) {
  const name = sequences.file.name.replace(/(?:\.(?:gz|bgz|zst|xz|bz2))+$/i, '').replace(/(?<=.)\.\w+$/, '');
  const shown = {
    result, loaded: sequences, places: placesOf(result, sequences.sequences, about.areCircles),
    noun: 'row', hasGel: false, isOneTube: false, ...about, stem: `${name}.${about.stem ?? 'query'}`,
  };
  answered = { shown, question: asked };
  showResult(shown);
  refresh();
  find('outcome', HTMLElement).scrollIntoView({ block: 'nearest' });
}

async function search() {
  showProblem('');
  const sequences = await sequencesToSearch();
  if (!sequences || !find('search', HTMLFormElement).reportValidity()) return;
  const asking = form;
  const asked = questionAsked(false);
  const { values, names, settings } = asking.read(sequences.alphabet);
  const operand = values[asking.operand.name];
  const sheet = names.length === 0 && operand instanceof Uint8Array ? operand : null;
  const sql = scriptOf(asking.recipe, values);
  noteSearch(state());
  showWhatRan(sql, values);
  const result = await attempt(
    'Searching…', sequences.sequences.length > 1,
    () => engine.ask({ task: 'job', file: sequences.file, sql, values, sheet }),
    (error) => showProblem(capitalised(asking.reworded(causeOf(error)))));
  if (!result) return;
  const isDna = sequences.alphabet === 'dna' && !/\bprotein\b/.test(String(values.algo));
  const strands = /\bstrand=[-+]/.test(String(values.algo)) ? 'one strand' : 'both strands';
  present(result, sequences, asked, {
    noun: asking.job.noun, stem: asking.name, names: sheet ? result.labels : names,
    settings: [isDna ? `DNA, ${strands}` : 'Protein', ...settings],
    areCircles: Boolean(values.circular) || /\bcircular\b/.test(String(values.algo)),
    hasGel: Boolean(asking.job.hasGel), isOneTube: Boolean(values.multiplex),
  });
}

async function runOwnSql() {
  showSqlProblem('');
  const sequences = await sequencesToSearch();
  if (!sequences) return;
  const asked = questionAsked(true);
  const { values } = form.read(sequences.alphabet);
  const sql = editor.value;
  noteSearch(state());
  const result = await attempt(
    'Running your SQL…', sequences.sequences.length > 1,
    () => engine.ask({ task: 'own', file: sequences.file, sql, values }),
    (error) => showSqlProblem(error instanceof Error ? error.message : String(error),
                              error instanceof Failure ? error.offset : undefined));
  const areCircles = Boolean(values.circular);
  if (result) present(result, sequences, asked, { names: null, settings: [], areCircles });
}

/**
 * Fills the page from an address, and runs the form's search. Its SQL waits for a click, since a
 * link may come from anyone.
 * @param {Fields} fields
 */
async function follow(fields) {
  showJob(fields.job ?? 'find');
  form.fields = fields;
  example = EXAMPLES.find(({ title }) => title === fields.example);
  pasted.value = fields.sequences ?? '';
  if (editor.value !== (fields.sql ?? '')) editor.value = fields.sql ?? '';
  showProblem('');
  await attempt('', false, async () => showOutcome('Choose sequences or an example to begin.'), () => {});
  if (fields.sample && fields.sample !== loaded?.fields.sample) {
    if (!await load(fields.sample, fromSample(fields.sample))) return;
  } else if (!fields.sample && fields.file !== loaded?.fields.file || !fields.sample && !fields.file) {
    showSequences(loaded = null);
    if (fields.file) return showFileProblem(`Choose ${fields.file} again; a page cannot keep a file.`);
  }
  if (fields.job && !forms.has(fields.job)) return showProblem(`This page has no job named ${fields.job}.`);
  if ((loaded || pasted.value) && form.fields[form.operand.name]) await search();
  else if (fields.sql) showOutcome('This link has SQL of its own, below. Read it, and run it if you like.');
}

// ---- The controls ----

find('jobs', HTMLElement).append(...Object.entries(JOBS).map(([name, { title }]) => {
  const choice = Object.assign(make('input', ''), { type: 'radio', name: 'job', value: name });
  choice.addEventListener('input', () => {
    const { circular = '' } = form.fields; // it belongs to the sequences, whatever the job
    showJob(name);
    form.fields = { ...form.fields, circular };
    showProblem('');
  });
  return make('label', '', choice, title);
}));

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
  dropExample();
  if (loaded?.fields.sequences !== undefined) loaded = null;
  showSequences(pasted.value.trim() ? null : loaded);
});

document.addEventListener('input', changed);
find('search', HTMLElement).addEventListener('submit', (event) => {
  event.preventDefault();
  search();
});
find('run', HTMLElement).addEventListener('click', runOwnSql);
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) runOwnSql();
});
find('stop', HTMLElement).addEventListener('click', () => engine.stop());
document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape') engine.stop();
});
offerDownloads((file, regions) => engine.ask({ task: 'fasta', file, regions }), causeOf);

onTravel(() => follow(readAddress()));
follow(readAddress());
