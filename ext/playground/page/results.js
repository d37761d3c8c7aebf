// Fills the part of the page that shows a result, and offers its downloads.
import { capitalised, counted, find, grouped, make, shortened } from './dom.js';
import { bedOf, regionsOf, save, tsvOf } from './download.js';
import { picturesOf } from './pictures.js';
import { showOutcome } from './status.js';
import { Table } from './table.js';

/** @import { Region, Result } from '../worker/messages.js' */
/** @import { Place } from './places.js' */
/** @import { Loaded } from './sequences.js' */

/**
 * A result, with all that is needed to show and save it whatever becomes of the form.
 * @typedef {object} Shown
 * @property {Result} result
 * @property {Loaded} loaded
 * @property {(Place | null)[] | null} places
 * @property {string} noun For a row.
 * @property {string[] | null} names Of what was searched for; null for the visitor's own SQL.
 * @property {string[]} settings
 * @property {string} stem Of the downloads' names.
 * @property {boolean} areCircles
 * @property {boolean} hasGel
 * @property {boolean} isOneTube
 */

const MOST_NAMES = 3;
const MOST_WARNINGS = 8;
const NARROWEST = 240; // pixels, for a picture

const pictures = find('pictures', HTMLElement);

/** @type {{shown: Shown, table: Table, width: number} | null} */
let present = null;

/** @param {string[]} names */
function listed(names) {
  const first = names.slice(0, MOST_NAMES).map((name) => shortened(name, 40)).join(', ');
  return names.length > MOST_NAMES ? `${first} and ${grouped(names.length - MOST_NAMES)} more` : first;
}

/**
 * What was searched for, in what, and how.
 * @param {Shown} shown
 */
function firstLine({ result: { columns, rows, isCut }, loaded, places, noun, names, settings }) {
  if (columns.length === 0) return ['Done. That statement gives no rows.'];
  const count = rows.length ? counted(rows.length, noun) : `No ${noun}s`;
  const total = loaded.sequences.length;
  const withRows = new Set(places?.map((place) => place?.sequence));
  const among = total > 1 && withRows.size && !withRows.has(undefined)
    ? `${grouped(withRows.size)} of the ${grouped(total)} sequences of ` : '';
  return [make('b', '', isCut ? `The first ${count}` : count),
          ` ${names ? `for ${listed(names)}` : 'from your SQL'} in ${among}${loaded.title}`,
          make('span', 'small', settings.map(capitalised).join(' · '))];
}

/** @param {Shown} shown */
function noticesOf({ result, places }) {
  const unplaced = places?.filter((place) => !place).length;
  const { warnings, isCut } = result;
  const more = warnings.length - MOST_WARNINGS;
  return [
    isCut && 'There are more rows than the page can hold, so the search was ended there. Narrow it, ' +
             'or use the sqlite-pm command, which has no such limit.',
    unplaced && `Not on the map: ${counted(unplaced, 'row')} whose id, start and end name no one ` +
                'place, as when sequences share an id.',
    ...warnings.slice(0, MOST_WARNINGS).map((warning) => `Note: ${warning}.`),
    more > 0 && `There are ${counted(more, 'more such note')}.`,
  ].flatMap((text) => (text ? [make('li', '', text)] : []));
}

/**
 * A job's table leaves out an empty column, and the letters that an alignment also shows.
 * @param {Shown} shown
 */
function columnsToShow({ result: { columns, rows }, names }) {
  const filled = [...columns.keys()].filter((column) => !names || rows.some((row) => row[column] !== null));
  const isAligned = names && filled.some((column) => columns[column] === 'alignment');
  return filled.filter((column) => !isAligned || columns[column] !== 'matched');
}

function drawPictures() {
  if (!present || present.width === pictures.clientWidth) return;
  const { shown, table } = present;
  present.width = pictures.clientWidth;
  pictures.replaceChildren(...picturesOf(shown, Math.max(present.width, NARROWEST), (row) => table.lead(row)));
}

/** @param {Shown | null} shown */
export function showResult(shown) {
  present = shown?.result.rows.length
    ? { shown, table: new Table(shown.result, shown.places, columnsToShow(shown)), width: 0 } : null;
  if (shown) showOutcome(...firstLine(shown));
  find('notices', HTMLElement).replaceChildren(...(shown ? noticesOf(shown) : []));
  find('result', HTMLElement).hidden = !present;
  for (const id of ['download-bed', 'download-fasta', 'key']) {
    find(id, HTMLElement).hidden = !shown?.places?.every(Boolean);
  }
  find('table', HTMLElement).replaceChildren(...(present ? [present.table.pager.element, present.table.frame] : []));
  pictures.replaceChildren();
  drawPictures();
}

/** @param {boolean} isStale */
export function markStale(isStale) {
  find('stale', HTMLElement).hidden = !isStale;
  find('result', HTMLElement).classList.toggle('stale', isStale);
}

/**
 * @param {(file: File, regions: Region[]) => Promise<Blob>} writeFasta
 * @param {(error: unknown) => string} explain
 */
export function offerDownloads(writeFasta, explain) {
  for (const format of ['tsv', 'bed', 'fasta']) {
    find(`download-${format}`, HTMLElement).addEventListener('click', async ({ detail }) => {
      if (!present || detail > 1) return; // a double click asks for one file
      const { shown: { result, places, loaded, stem }, table: { order } } = present;
      const inOrder = () => order.flatMap((row) => places?.[row] ?? []);
      try {
        save(format === 'tsv' ? tsvOf(result, order)
          : format === 'bed' ? bedOf(result, inOrder())
          : await writeFasta(loaded.file, regionsOf(result, inOrder())), `${stem}.${format}`);
      } catch (error) {
        find('notices', HTMLElement).append(make('li', '', `The download did not work: ${explain(error)}`));
      }
    });
  }
}

addEventListener('resize', drawPictures);
