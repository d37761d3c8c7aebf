// Joins the forms, the sequences and the SQL to the engine and to the address.
import * as address from './address.js';
import { capitalised, find, make } from './dom.js';
import { editor, showSqlProblem, showWhatRan } from './editor.js';
import { Form } from './form.js';
import { EXAMPLES, JOBS } from './jobs.js';
import { parseRecipe, scriptOf } from './recipe.js';
import { markIfStale, offerDownloads, showResult } from './results.js';
import { followSequences, onOwnSequences, sequenceFields, sequencesToSearch } from './sequences.js';
import { causeOf, showOutcome, showProblem } from './status.js';
import { attempt, clearWork, engines } from './work.js';

/** @import { Fields } from './typed.js' */

/** @param {string} name */
async function formFor(name) {
  const response = await fetch(`recipes/${name}.sql`);
  return new Form(name, parseRecipe(await response.text()), showProblem);
}

const formElement = find('search', HTMLFormElement);
const forms = await Promise.all(Object.keys(JOBS).map(formFor));

let [form] = forms;
/** @type {(typeof EXAMPLES)[number] | undefined} The one that a form was filled from. */
let example;
/** The visitor's SQL that is running. A second click must not stop it, and lose their tables. */
let running = '';

// ---- The state ----

/** @returns {Fields} All that decides the form's result. */
function question() {
  return { job: form.name, ...form.fields, ...sequenceFields() };
}

/** @returns {Fields} The same for the visitor's SQL, which may use the form's values. */
function ownQuestion() {
  return { ...(/:\w/.test(editor.value) ? question() : sequenceFields()), sql: editor.value };
}

/** @returns {Fields} */
function state() {
  return { ...question(), example: example?.title ?? '', sql: editor.value };
}

/** @type {(a: Fields, b: Fields) => boolean} */
function areEqual(a, b) {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

/**
 * @param {() => Fields} ask
 * @returns {() => boolean} Whether it has changed since now.
 */
function watched(ask) {
  const asked = ask();
  return () => !areEqual(asked, ask());
}

function refresh() {
  markIfStale();
  const shows = example && areEqual(question(), example.fields) && `Example: ${example.shows}`;
  find('shows', HTMLElement).textContent = shows || '';
  find('too-long', HTMLElement).hidden = address.fits(state());
}

function noteChange() {
  refresh();
  address.noteChange(state());
}

/**
 * Fills the page from an address, and runs the form's search. Its SQL waits for a click, since a
 * link may come from anyone.
 * @param {Fields} fields
 */
async function follow(fields) {
  const { job = 'find', sql = '' } = fields;
  clearWork();
  dropExample();
  showSqlProblem(null);
  showJob(job);
  form.fields = fields;
  example = EXAMPLES.find(({ title }) => title === fields.example);
  if (editor.value !== sql) editor.value = sql;
  if (form.name !== job) showProblem(`This page has no job named ${job}.`);
  const hasSequences = await followSequences(fields);
  refresh();
  if (hasSequences && form.name === job && form.fields[form.operand.name]) await search();
  else if (hasSequences && sql)
    showOutcome('This link has SQL of its own, below. Read it before you run it.');
}

// ---- Jobs and examples ----

/** @param {(typeof EXAMPLES)[number]} example */
function linkTo({ title, fields }) {
  const link = make('a', 'chip', title);
  link.href = address.written({ ...fields, example: title });
  link.addEventListener('click', (event) => {
    event.preventDefault(); // so that the visitor's own SQL stays
    follow({ ...fields, example: title, sql: editor.value });
  });
  return link;
}

/** @param {string} name */
function showJob(name) {
  form = forms.find((each) => each.name === name) ?? form;
  form.show();
  showProblem('');
  const links = EXAMPLES.filter(({ fields }) => fields.job === form.name).map(linkTo);
  find('examples', HTMLElement).replaceChildren('Examples: ', ...links);
}

/** @param {Form} its */
function choiceOf({ name, job }) {
  const choice = Object.assign(make('input', ''), { type: 'radio', name: 'job', value: name });
  choice.addEventListener('input', () => {
    const { circular = '' } = form.fields; // it belongs to the sequences, whatever the job
    showJob(name);
    form.fields = { ...form.fields, circular };
  });
  return make('label', '', choice, job.title);
}

/** The options that an example has set must not decide the search of other sequences. */
function dropExample() {
  const given = example?.fields ?? {};
  for (const its of forms.filter(({ name }) => name === given.job)) {
    const kept = Object.entries(its.fields).filter(
      ([name, value]) => name === its.operand.name || value !== given[name],
    );
    its.fields = Object.fromEntries(kept);
  }
  example = undefined;
}

// ---- Running ----

async function search() {
  showProblem('');
  const loaded = await sequencesToSearch();
  if (!loaded || !formElement.reportValidity()) return;
  const asking = form;
  const isStale = watched(question);
  const { values, listing, names, settings, notes, problem } = asking.read(loaded.alphabet);
  const { file } = loaded;
  const sql = scriptOf(asking.recipe, values);
  address.noteSearch(state());
  showWhatRan(sql, values);
  const about = {
    doing: 'Searching…',
    followsFile: loaded.sequences.length > 1,
    complain: (/** @type {unknown} */ error) =>
      showProblem(capitalised(asking.reworded(causeOf(error)))),
  };
  const result = await attempt(about, () =>
    problem
      ? Promise.reject(new Error(problem))
      : engines.search.ask({ task: 'job', file, sql, values, listing }),
  );
  if (!result) return;
  const asked = { job: asking.name, names: listing ? result.labels : names, settings };
  const warnings = [...notes, ...result.warnings.map((warning) => asking.reworded(warning))];
  const asFasta = { ...values, fasta: 1 };
  const fasta = asking.writesFasta
    ? { sql: scriptOf(asking.recipe, asFasta), values: asFasta }
    : null;
  showResult({ result: { ...result, warnings }, loaded, values, isStale, asked, fasta });
  refresh();
}

async function runOwnSql() {
  if (running && running === editor.value) return;
  showSqlProblem(null);
  const loaded = await sequencesToSearch();
  if (!loaded) return;
  const isStale = watched(ownQuestion);
  const { values } = form.read(loaded.alphabet);
  const sql = editor.value;
  address.noteSearch(state());
  const about = {
    doing: 'Running your SQL…',
    followsFile: loaded.sequences.length > 1,
    complain: showSqlProblem,
  };
  running = sql;
  const result = await attempt(about, () =>
    engines.sql.ask({ task: 'own', file: loaded.file, sql, values }),
  );
  if (running === sql) running = '';
  if (result) showResult({ result, loaded, values, isStale, asked: null, fasta: null });
  find('shows', HTMLElement).textContent = '';
}

// ---- The controls ----

find('jobs', HTMLElement).append(...forms.map(choiceOf));
document.addEventListener('input', noteChange);
onOwnSequences(() => {
  dropExample();
  noteChange();
});
formElement.addEventListener('submit', (event) => {
  event.preventDefault();
  search();
});
find('run', HTMLElement).addEventListener('click', runOwnSql);
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) runOwnSql();
});
offerDownloads(engines.download);

address.onTravel(() => follow(address.read()));
follow(address.read());
