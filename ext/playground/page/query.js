// Turns the choices of the form into SQL.
import { MOTIF, tidied } from './pattern.js';

/** @import { Contents } from '../worker/messages.js' */

/**
 * @typedef {object} Search
 * @property {string} pattern
 * @property {string} alphabet dna, protein or translate.
 * @property {number} allowance
 * @property {string} errors mismatches or edits.
 * @property {number} exactEnd How many of the last letters allow no error.
 * @property {boolean} circular
 */

/**
 * Which choices count, since not all of them combine.
 * @param {Search} search
 */
export function whatApplies({ pattern, alphabet, allowance, errors }) {
  const motif = MOTIF.test(pattern);
  const gaps = allowance > 0 && errors === 'edits' && !motif;
  return {
    motif,
    gaps,
    exactEnd: allowance > 0 && !motif,
    circular: alphabet !== 'translate' && !gaps && !/[<>]/.test(pattern),
  };
}

/** @param {string} text */
function quoted(text) {
  return `'${text.replaceAll("'", "''")}'`;
}

/**
 * @param {Search} search
 * @param {Contents} contents If ids repeat, only a record's number says where a hit is.
 */
export function sqlFor(search, { idsRepeat, circles }) {
  const applies = whatApplies(search);
  const options = [
    search.alphabet,
    applies.motif && 'prosite',
    search.allowance > 0 && `${applies.gaps ? 'edits' : 'mismatches'}=${search.allowance}`,
    applies.exactEnd && search.exactEnd > 0 && `exact3=${search.exactEnd}`,
  ].filter(Boolean).join(' ');
  const [asLine, asCircle] = [quoted(options), quoted(`${options} circular`)];
  const asMarked = circles === 'some' ? `iif(circular, ${asCircle}, ${asLine})` : asCircle;
  const algo = applies.circular && search.circular ? asMarked : asLine;
  const columns = [
    idsRepeat && 'record',
    'id, start, "end", strand, distance, matched',
    !applies.motif && 'pm_alignment AS alignment',
  ].filter(Boolean).join(', ');
  const call = `pm_matches(seq, ${quoted(tidied(search.pattern, search.alphabet))}, ${algo})`;
  return `SELECT ${columns}\nFROM sequences, ${call};`;
}
