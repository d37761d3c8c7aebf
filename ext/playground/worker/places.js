// Tells where in the file a row of a result lies, by the names of its columns.

/** @import { Statement } from './statements.js' */
/** @import { Sequence, Store } from './store.js' */

/**
 * @typedef {object} Place
 * @property {Sequence} sequence
 * @property {number} start From 1.
 * @property {number} end Included. It is beyond the length if the hit crosses a circle's origin.
 * @property {'+' | '-' | '.'} strand
 */

/**
 * @param {Statement} row
 * @param {string} name
 * @returns {number} -1 if there is none.
 */
export function columnNamed(row, name) {
  return row.columns.findIndex((column) => column.toLowerCase() === name);
}

/**
 * @param {Store} store
 * @param {Statement} row
 * @returns {(() => Place | null) | null} What places the present row, if the columns allow that.
 */
export function placeReader(store, row) {
  const [recordColumn, idColumn, startColumn, endColumn, strandColumn] =
    ['record', 'id', 'start', 'end', 'strand'].map((name) => columnNamed(row, name));
  if (Math.max(recordColumn, idColumn) < 0 || startColumn < 0 || endColumn < 0) return null;

  return () => {
    const sequence = recordColumn < 0 ? store.byId.get(row.text(idColumn))
                                      : store.sequences[row.number(recordColumn) - 1];
    const start = row.number(startColumn);
    const end = row.number(endColumn);
    if (!sequence || !Number.isInteger(start) || !Number.isInteger(end)) return null;
    if (start < 1 || start > sequence.length) return null;
    if (end < start || end - start >= sequence.length) return null;
    const sign = strandColumn < 0 ? '' : String.fromCharCode(row.bytes(strandColumn)[0]);
    return { sequence, start, end, strand: sign === '+' || sign === '-' ? sign : '.' };
  };
}

/**
 * @param {Place} place
 * @returns {[number, number][]} From 0 and without the end; two if it crosses the origin.
 */
export function stretchesOf({ sequence: { length }, start, end }) {
  return end <= length ? [[start - 1, end]] : [[start - 1, length], [0, end - length]];
}
