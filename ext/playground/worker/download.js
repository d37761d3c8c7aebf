// Runs a query again, and writes all of its rows as TSV or BED.
import { columnNamed, placeReader, stretchesOf } from './places.js';
import { Refusal } from './statements.js';

/** @import { Cell, Format } from './messages.js' */
/** @import { Place } from './places.js' */
/** @import { Statement } from './statements.js' */
/** @import { Store } from './store.js' */

const MOST_MEGABYTES = 500;
const PART_SIZE = 1 << 22;
const LONGEST_BED_NAME = 200;
const HIGHEST_BED_SCORE = 1000;

/** @type {Record<string, string>} */
const ESCAPES = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const NEEDS_ESCAPE = /[\\\p{Cc}\u2028\u2029]/gu;

// A spreadsheet takes the quotes off "=1+1", and one in East Asia reads the wide signs too.
const LIKE_A_FORMULA = /^\s*[-+=@"\uff0b\uff0d\uff1d\uff20]/;

/**
 * A cell that stays one cell, and stays text in a spreadsheet. A lone sign is no formula.
 * @param {Cell} cell
 */
function field(cell) {
  if (typeof cell !== 'string') return String(cell ?? '');
  if (cell === '+' || cell === '-') return cell;
  const escaped = cell.replace(NEEDS_ESCAPE, (character) =>
    ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return LIKE_A_FORMULA.test(escaped) ? `'${escaped}` : escaped;
}

/** @param {Cell[]} cells */
function line(cells) {
  return `${cells.map(field).join('\t')}\n`;
}

/**
 * @param {Statement} row
 * @returns {(place: Place | null) => string}
 */
function bedWriter(row) {
  const matchedColumn = columnNamed(row, 'matched');
  const distanceColumn = columnNamed(row, 'distance');
  return (place) => {
    if (!place) throw new Refusal('A row names no place in the file, so BED cannot hold it.');
    const name = matchedColumn < 0 ? '' : row.text(matchedColumn).slice(0, LONGEST_BED_NAME);
    const distance = distanceColumn < 0 ? 0 : Math.round(row.number(distanceColumn)) || 0;
    const score = Math.max(0, Math.min(distance, HIGHEST_BED_SCORE));
    return stretchesOf(place).map(([from, to]) =>
      line([place.sequence.id || '.', from, to, name || '.', score, place.strand])).join('');
  };
}

/**
 * @param {Store} store
 * @param {string} sql One statement.
 * @param {Format} format
 * @returns {Blob}
 */
export function download(store, sql, format) {
  /** @type {Blob[]} */
  const parts = [];
  let size = 0;
  let pending = '';
  const flush = () => {
    const part = new Blob([pending]);
    parts.push(part);
    pending = '';
    size += part.size;
    if (size > MOST_MEGABYTES * 1e6) {
      throw new Refusal(`It would be over ${MOST_MEGABYTES} MB. Ask for fewer rows or columns.`);
    }
  };

  for (const row of store.statements(sql)) {
    const readPlace = placeReader(store, row);
    const write = format === 'bed' ? bedWriter(row)
                                   : () => line(row.columns.map((_, column) => row.cell(column)));
    if (format === 'tsv') pending = line(row.columns);
    while (row.step()) {
      const place = readPlace && readPlace();
      pending += write(place);
      if (pending.length > PART_SIZE) flush();
      store.reporter.countRow(place ? store.shareBefore(place.sequence, place.start) : undefined);
    }
  }
  flush();
  return new Blob(parts, { type: 'text/tab-separated-values' });
}
