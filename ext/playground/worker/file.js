// Reads the whole file: to list its sequences, and to cut regions out of them.
import { Refusal } from './statements.js';

/** @import { Contents, Region, Sequence } from './messages.js' */
/** @import { Session } from './session.js' */

const MOST_SEQUENCES = 2_000_000;
const MOST_LETTERS = 500_000_000;
const LINE = /.{1,60}/g;

const BASES = 'ACGTURYKMBDHVacgturykmbdhv';
const COMPLEMENTS = 'TGCAAYRMKVHDBtgcaayrmkvhdb';
const decoder = new TextDecoder();

/**
 * @param {Session} session
 * @returns {Contents['features']}
 */
function featuresOf(session) {
  try {
    return Array.from(session.rows('features'), (row) => ({
      id: row.text(0),
      name: row.text(1),
      type: row.text(2),
      start: Number(row.cell(3)),
      end: Number(row.cell(4)),
      strand: row.text(5),
    }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    session.warnings.push(`its features are not drawn: ${session.withoutPath(error.message)}`);
    return [];
  }
}

/**
 * @param {Session} session
 * @returns {Contents}
 */
export function contentsOf(session) {
  /** @type {Sequence[]} */
  const sequences = [];
  let statesShape = false; // as only the formats with features do
  for (const row of session.rows('sequences')) {
    if (sequences.length === MOST_SEQUENCES) {
      throw new Refusal(
        `it has over ${MOST_SEQUENCES.toLocaleString('en')} sequences; use the ` +
          'sqlite-pm command for so many',
      );
    }
    statesShape ||= row.cell(3) !== null;
    sequences.push({
      record: sequences.length + 1,
      id: row.text(0),
      description: row.text(1),
      length: Number(row.cell(2)),
      isCircular: row.cell(3) === 1,
    });
  }
  if (sequences.length === 0) throw new Refusal('it holds no sequences');
  const [alphabet] = Array.from(session.rows('alphabet'), (row) => row.text(0));
  return {
    sequences,
    alphabet: alphabet === 'dna' ? 'dna' : 'protein',
    features: statesShape ? featuresOf(session) : [],
    warnings: session.warnings,
  };
}

/** @param {string} bases RNA stays RNA, as in pm_revcomp. */
function reverseComplement(bases) {
  const other = [...bases]
    .reverse()
    .map((base) => COMPLEMENTS[BASES.indexOf(base)] ?? base)
    .join('');
  const isRna = /u/i.test(bases) && !/t/i.test(bases);
  return isRna ? other.replaceAll('T', 'U').replaceAll('t', 'u') : other;
}

/**
 * @param {Session} session
 * @param {Region[]} regions
 */
export function fastaOf(session, regions) {
  /** @type {Map<number, number[]>} The regions' numbers, by their records. */
  const wanted = new Map();
  let letters = 0;
  regions.forEach(({ record, stretches }, number) => {
    if (!wanted.get(record)?.push(number)) wanted.set(record, [number]);
    for (const [from, until] of stretches) letters += until - from;
  });
  if (letters > MOST_LETTERS) throw new Refusal(`it would be over ${MOST_LETTERS / 1e6} MB`);

  const records = regions.map(() => '');
  let record = 0;
  for (const row of session.rows('letters')) {
    for (const number of wanted.get(++record) ?? []) {
      const { header, stretches, isReversed } = regions[number];
      const own = stretches.map((ends) => decoder.decode(row.bytes(0).subarray(...ends))).join('');
      records[number] =
        `>${header}\n${(isReversed ? reverseComplement(own) : own).replace(LINE, '$&\n')}`;
    }
  }
  return new Blob(records, { type: 'text/plain' });
}
