// Tells where in the file each row of a result lies, by the names of its columns.

/** @import { Cell, Result, Sequence } from '../worker/messages.js' */

/**
 * @typedef {object} Place
 * @property {number} row Its number in the result, from 0.
 * @property {Sequence} sequence
 * @property {number} start From 1, and within the sequence.
 * @property {number} end Included. It is beyond the length only across a circle's origin.
 * @property {string} strand '+', '-' or '.'.
 */

/**
 * @param {Result} result
 * @param {string} name
 * @returns {(row: number) => Cell | undefined} Undefined if there is no such column.
 */
export function columnOf({ columns, rows }, name) {
  const column = columns.findIndex((each) => each.toLowerCase() === name);
  return (row) => rows[row][column];
}

/**
 * A stretch may pass its sequence's ends, as one with flanks does. It goes round a circle, and is
 * clipped on a line.
 * @param {number} start
 * @param {number} end
 * @param {number} length
 * @param {boolean} isCircular
 */
function within(start, end, length, isCircular) {
  if (!isCircular) return [Math.max(start, 1), Math.min(end, length)];
  const first = ((((start - 1) % length) + length) % length) + 1;
  return [first, first + Math.min(end - start, length - 1)];
}

/**
 * @param {Result} result
 * @param {Sequence[]} sequences
 * @param {boolean} areCircles Whatever the file says.
 * @returns {(Place | null)[] | null} For each row; null if the columns name no places at all.
 */
export function placesOf(result, sequences, areCircles) {
  const names = result.columns.map((name) => name.toLowerCase());
  const has = (/** @type {string} */ name) => names.includes(name);
  if (!(has('record') || has('id')) || !has('start') || !has('end')) return null;
  const [record, id, start, end, strand] = ['record', 'id', 'start', 'end', 'strand'].map((name) =>
    columnOf(result, name),
  );

  /** @type {Map<string, Sequence | null>} Null for an id that several have. */
  const byId = new Map();
  for (const each of sequences) byId.set(each.id, byId.has(each.id) ? null : each);
  return result.rows.map((_, row) => {
    const sequence = has('record') ? sequences[Number(record(row)) - 1] : byId.get(String(id(row)));
    if (!sequence?.length || !Number.isInteger(start(row)) || !Number.isInteger(end(row)))
      return null;
    const [from, to] = within(
      Number(start(row)),
      Number(end(row)),
      sequence.length,
      areCircles || sequence.isCircular,
    );
    const sign = strand(row);
    return from > to
      ? null
      : { row, sequence, start: from, end: to, strand: sign === '+' || sign === '-' ? sign : '.' };
  });
}

/**
 * @param {Place} place
 * @returns {[number, number][]} From 0 and without the end; two if it crosses the origin.
 */
export function stretchesOf({ sequence: { length }, start, end }) {
  return end <= length
    ? [[start - 1, end]]
    : [
        [start - 1, length],
        [0, end - length],
      ];
}

/**
 * @template Key, Item
 * @param {Iterable<Item>} items
 * @param {(item: Item) => Key} keyOf
 */
export function groupedBy(items, keyOf) {
  /** @type {Map<Key, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  }
  return groups;
}
