// Runs SQL to its end, keeping the first rows, and a count and a map of them all.
import { placeReader } from './places.js';
import { Refusal } from './statements.js';
import { Tally } from './tally.js';

/** @import { Cell, Result } from './messages.js' */
/** @import { Statement } from './statements.js' */
/** @import { Store } from './store.js' */

const MOST_ROWS = 10_000;
const MOST_CELLS = 100_000;
const LONGEST_CELL = 1000;

/**
 * @param {Store} store
 * @param {Statement} statement
 * @returns {Result}
 */
function resultOf(store, statement) {
  const { columns } = statement;
  const rowsToKeep = Math.min(MOST_ROWS, Math.floor(MOST_CELLS / columns.length));
  const readPlace = placeReader(store, statement);
  const tally = readPlace && new Tally(store.sequences);
  /** @type {Cell[][]} */
  const firstRows = [];
  let rowCount = 0;
  for (; statement.step(); rowCount++) {
    if (rowCount < rowsToKeep) {
      firstRows.push(columns.map((_, column) => statement.cell(column, LONGEST_CELL)));
    }
    const place = readPlace && readPlace();
    tally?.add(place);
    store.reporter.countRow(place ? store.shareBefore(place.sequence, place.start) : undefined);
  }
  const repeatableSql = statement.onlyReads ? statement.sql : null;
  return { columns, firstRows, rowCount, map: tally && tally.finish(), repeatableSql };
}

/**
 * @param {Store} store
 * @param {string} sql
 * @returns {Result} That of the last statement.
 */
export function run(store, sql) {
  let result;
  for (const statement of store.statements(sql)) result = resultOf(store, statement);
  if (!result) throw new Refusal('There is no SQL to run.');
  return result;
}
