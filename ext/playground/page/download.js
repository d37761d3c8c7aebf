// Writes the rows of the table, in its present order, as files.
import { make } from './dom.js';
import { columnOf, stretchesOf } from './places.js';

/** @import { Cell, Region, Result } from '../worker/messages.js' */
/** @import { Place } from './places.js' */

const LONGEST_NAME = 200;
const HIGHEST_BED_SCORE = 1000;
const KEPT_FOR_MS = 60_000;

/** @type {Record<string, string>} */
const ESCAPES = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const NEEDS_ESCAPE = /[\\\p{Cc}\u2028\u2029]/gu;

// A spreadsheet takes the quotes off "=1+1", and one in East Asia reads the wide signs too.
const LIKE_A_FORMULA = /^\s*[-+=@"\uff0b\uff0d\uff1d\uff20]/;

/** @param {string} text */
function onOneLine(text) {
  return text.replace(
    NEEDS_ESCAPE,
    (character) =>
      ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * A cell that stays one cell, and stays text in a spreadsheet. A lone sign is no formula.
 * @param {Cell} cell
 */
function field(cell) {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = onOneLine(cell);
  return cell !== '+' && cell !== '-' && LIKE_A_FORMULA.test(text) ? `'${text}` : text;
}

/** @param {Cell[][]} rows */
function linesOf(rows) {
  const lines = rows.map((cells) => `${cells.map(field).join('\t')}\n`);
  return new Blob([lines.join('')], { type: 'text/tab-separated-values' });
}

/**
 * @param {Result} result
 * @returns {(row: number) => string}
 */
function namer(result) {
  const [label, matched] = ['label', 'matched'].map((name) => columnOf(result, name));
  return (row) => String(label(row) ?? matched(row) ?? '').slice(0, LONGEST_NAME);
}

/**
 * @param {Result} result
 * @param {number[]} order
 */
export function tsvOf({ columns, rows }, order) {
  return linesOf([columns, ...order.map((row) => rows[row])]);
}

/**
 * @param {Result} result
 * @param {Place[]} places
 */
export function bedOf(result, places) {
  const [nameOf, distance] = [namer(result), columnOf(result, 'distance')];
  return linesOf(
    places.flatMap((place) => {
      const score = Math.max(
        0,
        Math.min(Math.round(Number(distance(place.row))) || 0, HIGHEST_BED_SCORE),
      );
      return stretchesOf(place).map(([from, until]) => [
        place.sequence.id || '.',
        from,
        until,
        nameOf(place.row) || '.',
        score,
        place.strand,
      ]);
    }),
  );
}

/**
 * What the worker needs to write FASTA.
 * @param {Result} result
 * @param {Place[]} places
 * @returns {Region[]}
 */
export function regionsOf(result, places) {
  const nameOf = namer(result);
  return places.map((place) => {
    const {
      sequence: { record, id },
      start,
      end,
      strand,
      row,
    } = place;
    const header = `${id}:${start}-${end}${strand === '.' ? '' : `(${strand})`} ${nameOf(row)}`;
    return {
      record,
      header: onOneLine(header.trim()),
      stretches: stretchesOf(place),
      isReversed: strand === '-',
    };
  });
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const link = Object.assign(make('a', ''), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_FOR_MS);
}
