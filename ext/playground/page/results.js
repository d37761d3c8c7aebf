// Fills the part of the page that shows a result, and offers its downloads.
import { capitalised, counted, find, grouped, make, shortened } from './dom.js';
import { bedOf, regionsOf, save, tsvOf } from './download.js';
import { JOBS } from './jobs.js';
import { picturesOf } from './pictures.js';
import { placesOf } from './places.js';
import { causeOf, showOutcome } from './status.js';
import { Table } from './table.js';

/** @import { Result, Values } from '../worker/messages.js' */
/** @import { Engine } from './engine.js' */
/** @import { Place } from './places.js' */
/** @import { Loaded } from './sequences.js' */

/**
 * A result, with all that is needed to show and save it whatever becomes of the form.
 * @typedef {object} Answer
 * @property {Result} result
 * @property {Loaded} loaded
 * @property {Values} values
 * @property {() => boolean} isStale
 * @property {{job: string, names: string[], settings: string[]} | null} asked Null for the
 *     visitor's own SQL.
 * @property {{sql: string, values: Values} | null} fasta A script that gives the rows as FASTA.
 */

/**
 * @typedef {object} Derived
 * @property {(Place | null)[] | null} places
 * @property {boolean} areCircles Whatever the file says.
 * @property {string} noun For a row.
 * @property {string} stem Of the downloads' names.
 */

/** @typedef {Answer & Derived} Shown */

const MOST_NAMES = 3;
const MOST_WARNINGS = 8;
const NARROWEST = 240; // pixels, for a picture

const pictures = find('pictures', HTMLElement);

/** @type {{shown: Shown, table: Table, width: number} | null} */
let present = null;
/** @type {(() => boolean) | undefined} Of the result, also if it has no rows. */
let isStale;

/** @param {string[]} names */
function listed(names) {
  const first = names
    .slice(0, MOST_NAMES)
    .map((name) => shortened(name, 40))
    .join(', ');
  return names.length > MOST_NAMES
    ? `${first} and ${grouped(names.length - MOST_NAMES)} more`
    : first;
}

/**
 * What was searched for, in what, and how.
 * @param {Shown} shown
 */
function firstLine({ result: { columns, rows, isCut }, loaded, places, noun, asked }) {
  if (columns.length === 0) return ['Done. That statement gives no rows.'];
  const count = rows.length ? counted(rows.length, noun) : `No ${noun}s`;
  const total = loaded.sequences.length;
  const withRows = new Set(places?.map((place) => place?.sequence));
  const among =
    total > 1 && withRows.size && !withRows.has(undefined)
      ? `${grouped(withRows.size)} of the ${grouped(total)} sequences of `
      : '';
  return [
    make('b', '', isCut ? `The first ${count}` : count),
    ` ${asked ? `for ${listed(asked.names)}` : 'from your SQL'} in ${among}${loaded.title}`,
    make('span', 'small', asked?.settings.map(capitalised).join(' · ') ?? ''),
  ];
}

/** @param {Shown} shown */
function noticesOf({ result, places }) {
  const unplaced = places?.filter((place) => !place).length;
  const { warnings, isCut } = result;
  const more = warnings.length - MOST_WARNINGS;
  return [
    isCut &&
      'There are more rows than the page can hold, so the search was ended there. Narrow it, ' +
        'or use the sqlite-pm command, which has no such limit.',
    unplaced &&
      `Not on the map: ${counted(unplaced, 'row')} whose id, start and end name no one ` +
        'place, as when sequences share an id.',
    ...warnings.slice(0, MOST_WARNINGS).map((warning) => `Note: ${warning}.`),
    more > 0 && `There are ${counted(more, 'more such note')}.`,
  ].flatMap((text) => (text ? [make('li', '', text)] : []));
}

/**
 * A job's table leaves out an empty column, and the letters that an alignment also shows.
 * @param {Shown} shown
 */
function columnsToShow({ result: { columns, rows }, asked }) {
  const filled = [...columns.keys()].filter(
    (column) => !asked || rows.some((row) => row[column] !== null),
  );
  const isAligned = asked && filled.some((column) => columns[column] === 'alignment');
  return filled.filter((column) => !isAligned || columns[column] !== 'matched');
}

function drawPictures() {
  if (!present || present.width === pictures.clientWidth) return;
  const { shown, table } = present;
  present.width = pictures.clientWidth;
  pictures.replaceChildren(
    ...picturesOf(shown, Math.max(present.width, NARROWEST), (row) => table.lead(row)),
  );
}

/**
 * @param {Answer} answer
 * @returns {Shown}
 */
function prepared(answer) {
  const { result, loaded, values, asked } = answer;
  const areCircles = Boolean(values.circular) || /\bcircular\b/.test(String(values.algo));
  const name = loaded.file.name.replace(/(?<=.)(?:\.\w+)?(?:\.(?:gz|bgz|zst|xz|bz2))*$/i, '');
  return {
    ...answer,
    areCircles,
    places: placesOf(result, loaded.sequences, areCircles),
    noun: asked ? JOBS[asked.job].noun : 'row',
    stem: `${name}.${asked?.job ?? 'query'}`,
  };
}

/** @param {Answer | null} answer */
export function showResult(answer) {
  const shown = answer && prepared(answer);
  isStale = answer?.isStale;
  present = shown?.result.rows.length
    ? { shown, table: new Table(shown.result, shown.places, columnsToShow(shown)), width: 0 }
    : null;
  if (shown) showOutcome(...firstLine(shown));
  find('notices', HTMLElement).replaceChildren(...(shown ? noticesOf(shown) : []));
  find('result', HTMLElement).hidden = !present;
  for (const id of ['download-bed', 'download-fasta', 'key']) {
    find(id, HTMLElement).hidden = !shown?.places?.every(Boolean);
  }
  find('table', HTMLElement).replaceChildren(
    ...(present ? [present.table.pager.element, present.table.frame] : []),
  );
  pictures.replaceChildren();
  drawPictures();
  markIfStale();
  if (shown) find('outcome', HTMLElement).scrollIntoView({ block: 'nearest' });
}

export function markIfStale() {
  const isOutdated = isStale?.() ?? false;
  find('stale', HTMLElement).hidden = !isOutdated;
  find('result', HTMLElement).classList.toggle('stale', isOutdated);
}

/**
 * @param {Shown} shown
 * @param {number[]} order
 * @param {Engine} engine
 */
async function fastaOf({ result, places, loaded: { file }, fasta }, order, engine) {
  if (!fasta) {
    const placed = order.flatMap((row) => places?.[row] ?? []);
    return engine.ask({ task: 'fasta', file, regions: regionsOf(result, placed) });
  }
  const { rows } = await engine.ask({ task: 'job', file, ...fasta, listing: null });
  if (rows.length < order.length) throw new Error('it is more than the page can hold');
  return new Blob(
    order.map((row) => `${rows[row][0]}\n`),
    { type: 'text/plain' },
  );
}

/**
 * @param {string} format
 * @param {Engine} engine
 */
async function download(format, engine) {
  if (!present) return;
  const { result, places, stem } = present.shown;
  const { order } = present.table;
  const name = `${stem}.${format}`;
  if (format === 'tsv') save(tsvOf(result, order), name);
  else if (format === 'bed')
    save(
      bedOf(
        result,
        order.flatMap((row) => places?.[row] ?? []),
      ),
      name,
    );
  else save(await fastaOf(present.shown, [...order], engine), name);
}

/** @param {Engine} engine */
export function offerDownloads(engine) {
  const complain = (/** @type {unknown} */ error) =>
    find('notices', HTMLElement).append(make('li', '', `No download: ${causeOf(error)}.`));
  for (const format of ['tsv', 'bed', 'fasta']) {
    find(`download-${format}`, HTMLElement).addEventListener('click', ({ detail }) => {
      if (detail <= 1) download(format, engine).catch(complain); // one for a double click
    });
  }
}

addEventListener('resize', drawPictures);
