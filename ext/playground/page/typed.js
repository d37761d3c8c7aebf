// Turns what is typed into a job's first box into the value of its first parameter.
import { shortened } from './dom.js';
import {
  inOneLetterCodes,
  isEnzyme,
  isMotif,
  linesOf,
  listIn,
  looksLikePattern,
  withWholeEnzymes,
} from './list.js';

/** @import { Line } from './list.js' */

/**
 * @typedef {object} Reading
 * @property {string | Uint8Array} value Bytes are a file's contents.
 * @property {string[] | 'sheet' | 'matrices'} names Of what is searched for, or the statement of
 *     file.sql that lists them.
 * @property {string[]} [words] For `algo`, which the patterns call for.
 * @property {string[]} [remarks] On how the text was read, for the result's first line.
 * @property {string[]} [notes] On what may be a mistake.
 * @property {string} [problem] Why there can be no search.
 */

/** @typedef {Record<string, string>} Fields */
/** @typedef {(text: string, fields: Fields, alphabet: string) => Reading} Reader */
/** @typedef {{label: string, pattern: string}} Entry */

const GUIDE_WITH_PAM = /(?<![A-Z])[ACGTU]{17,24}NGG(?![A-Z])/i;
const CELL = /(?:[^\t,;"\r\n]|,(?=\d+\)))+/g;
const SIDE_OF_PRIMER = /(?:f|r|fwd?|for|forward|rv|rev|reverse|left|right)\d*$/i;
const SHORTEST_OLIGO = 12;

const encoder = new TextEncoder();

/**
 * @param {string} text
 * @returns {Reading}
 */
function asSheet(text) {
  return { value: encoder.encode(text), names: 'sheet' };
}

/**
 * @param {Line[]} lines
 * @returns {Entry[]}
 */
function entriesOf(lines) {
  return lines.flatMap(({ name, patterns }) =>
    patterns.map((pattern, at) => ({
      label: name && patterns.length > 1 ? `${name} (${at + 1})` : name || pattern,
      pattern,
    })),
  );
}

/**
 * As a JSON object, in which a label may come twice.
 * @param {Entry[]} entries
 * @returns {Reading}
 */
function asObject(entries) {
  const members = entries.map((entry) =>
    [entry.label, entry.pattern].map((text) => JSON.stringify(text)).join(':'),
  );
  return {
    value: `{${[...new Set(members)]}}`,
    names: [...new Set(entries.map(({ label }) => label))],
  };
}

/**
 * What the patterns call for. One search has one set of words, so they must suit all.
 * @param {string[]} patterns
 * @param {boolean} arePeptides
 * @param {Fields} fields
 * @returns {Required<Omit<Reading, 'value' | 'names'>>}
 */
function needsOf(patterns, arePeptides, { mismatches, edits, translate, algo = '' }) {
  const bare = patterns.map((pattern) => pattern.replace(/[ -]/g, ''));
  const isGuide = (/** @type {string} */ pattern) => GUIDE_WITH_PAM.test(pattern);
  const hasMotif = patterns.some((pattern) => isMotif(pattern, arePeptides));
  const needsPam =
    !arePeptides &&
    Number(mismatches || edits) > 0 &&
    !/\bexact3\b/.test(algo) &&
    bare.some(isGuide);
  const isDna = (/** @type {string} */ pattern) =>
    isEnzyme(pattern) || (pattern.length >= SHORTEST_OLIGO && /^[ACGTUN]+$/i.test(pattern));
  const dna = arePeptides && bare.find(isDna);
  const why = translate ? '“Peptides in DNA” is ticked' : 'the sequences are proteins';
  const hasSpaces = !arePeptides && patterns.some((pattern) => /[A-Z] +[A-Z]/i.test(pattern));
  return {
    words: [hasMotif && 'prosite', needsPam && 'exact3=3'].flatMap((word) => word || []),
    remarks: [
      hasMotif && 'read as PROSITE',
      needsPam && 'no error in the PAM, NGG',
      hasSpaces && 'parts with spaces between them read as one pattern',
    ].flatMap((remark) => remark || []),
    notes: dna
      ? [`${shortened(dna, 40)} looks like DNA, but was taken for a peptide, since ${why}`]
      : [],
    problem:
      needsPam && !bare.every(isGuide)
        ? 'Some patterns end in NGG, a PAM that must match exactly, and some do not. ' +
          'Search for the guides on their own.'
        : '',
  };
}

/** @type {Reader} */
export function readPatterns(text, fields, alphabet) {
  const algo = fields.algo ?? '';
  if (/\bregex\b/.test(algo)) return asObject(entriesOf([{ name: '', patterns: linesOf(text) }]));
  const arePeptides =
    /\b(?:translate|protein)\b/.test(algo) ||
    Boolean(fields.translate) ||
    (alphabet === 'protein' && !/\bdna\b/.test(algo));
  const lines = listIn(text, arePeptides);
  if (!lines) {
    const sheet = arePeptides ? text.replace(CELL, (cell) => inOneLetterCodes(cell)) : text;
    const isPattern = (/** @type {string} */ cell) =>
      isMotif(cell, arePeptides) ||
      (cell.length >= SHORTEST_OLIGO && looksLikePattern(cell, arePeptides));
    return {
      ...asSheet(sheet),
      ...needsOf(sheet.match(CELL)?.filter(isPattern) ?? [], arePeptides, fields),
    };
  }
  const entries = entriesOf(lines).map(({ label, pattern }) => {
    if (!arePeptides || isMotif(pattern, true)) return { label, pattern };
    const letters = inOneLetterCodes(pattern).replace(/[ -]|\.$/g, '');
    const isRespelt = label === pattern && letters !== pattern;
    return { label: isRespelt ? `${label} (${letters})` : label, pattern: letters };
  });
  const patterns = entries.map(({ pattern }) => pattern);
  return { ...asObject(entries), ...needsOf(patterns, arePeptides, fields) };
}

/** @type {Reader} */
export function readGuides(text) {
  const lines = listIn(text, false);
  return lines ? asObject(entriesOf(lines)) : asSheet(text);
}

/**
 * Primers on lines of their own are a pair if there are two, or if their names differ as cro_F and
 * cro_R do.
 * @param {Line[]} lines
 * @returns {Line[]}
 */
function inPairs(lines) {
  const stemOf = (/** @type {Line} */ { name }) =>
    name.replace(SIDE_OF_PRIMER, '').replace(/[\s_.-]+$/, '');
  if (lines.length % 2 || lines.some(({ patterns }) => patterns.length > 1)) return lines;
  return lines.flatMap((forward, at) => {
    if (at % 2) return [];
    const reverse = lines[at + 1];
    const name = stemOf(forward) === stemOf(reverse) ? stemOf(forward) : '';
    if (!name && lines.length > 2) return [forward, reverse];
    return { name, patterns: [...forward.patterns, ...reverse.patterns] };
  });
}

/** @type {Reader} The sheet gets a heading, so that pm_sheet has nothing to guess. */
export function readPairs(text) {
  const pairs = inPairs(listIn(text, false) ?? []);
  if (!pairs.length || pairs.some(({ patterns }) => patterns.length !== 2)) return asSheet(text);
  const rows = pairs.map(({ name, patterns }, at) => [name || `pair ${at + 1}`, ...patterns]);
  return asSheet([['name', 'forward', 'reverse'], ...rows].map((row) => row.join('\t')).join('\n'));
}

/** @type {Reader} */
export function readEnzymes(text) {
  const names = withWholeEnzymes(linesOf(text).join(' '))
    .split(/[\s,;+]+/)
    .filter((name) => name && name !== 'and');
  return { value: names.join(','), names };
}

/** @type {Reader} */
export function readMatrices(text) {
  return { value: encoder.encode(text), names: 'matrices' };
}
