// Reads patterns as people paste them: from an order form, a paper or a spreadsheet. What is more
// than a plain list is left to pm_sheet.

/**
 * @typedef {object} Reading
 * @property {string | Uint8Array} value For the first parameter. Bytes are a sheet or the like.
 * @property {string[]} names Of what is searched for, unless it is a sheet.
 * @property {string[]} [words] For `algo`, which the patterns call for.
 * @property {string[]} [remarks] That tell the visitor of those words.
 */

/** @typedef {Record<string, string>} Fields */
/** @typedef {(text: string, fields: Fields, alphabet: string) => Reading} Reader */

const RESIDUE =
  'ala|arg|asn|asp|cys|gln|glu|gly|his|ile|leu|lys|met|phe|pro|ser|thr|trp|tyr|val|sec|pyl|xaa';
const ONE_LETTER_CODES = 'ARNDCQEGHILKMFPSTWYVUOX';
const RESIDUES_APART = new RegExp(`^(?:${RESIDUE})(?:[ -]+(?:${RESIDUE}))+$`, 'i');
const RESIDUES_JOINED = new RegExp(`^(?:${RESIDUE}){2,}$`, 'i');

/** PROSITE's counts, exclusions and anchors. A name in brackets, such as (Biotin), is none. */
const MOTIF = /\{[A-Z]+\}|\(\d+(?:,\d+)?\)|^<|>\.?$/i;
/** Among bases, longer or other words in square brackets are dyes, as [TAMRA] and [FAM] are. */
const CHOICE_OF_BASES = /\[[ACGTURYSWKMBDHVN]{1,4}\]/i;
const CHOICE_OF_RESIDUES = /\[[A-Z>]+\]/i;
const HEADING = /^(?:sequence|pattern|primer|oligo|guide|peptide|motif|enzyme|site)s?$/i;
const OLIGO = /^(?:5['’′]-?)?[ACGTURYSWKMBDHVN]{6,}(?:-?3['’′])?$/i;
const ENZYME = /^[A-Z][a-z]{2}\w*[IVX](?:-HF(?:v2)?)?$/;
const PEPTIDE = /^[A-Z]{5,}$/;
const GUIDE_WITH_PAM = /^[ACGTU]{17,24}NGG$/i;

const encoder = new TextEncoder();

/** @param {string} text */
function linesOf(text) {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/\p{Pd}/gu, '-')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

/**
 * @param {string} pattern
 * @param {boolean} isPeptide
 */
function isMotif(pattern, isPeptide) {
  return MOTIF.test(pattern) || (isPeptide ? CHOICE_OF_RESIDUES : CHOICE_OF_BASES).test(pattern);
}

/**
 * GLYLYS is six residues, but GlyLys and GLY-LYS are two.
 * @param {string} pattern
 */
function inOneLetterCodes(pattern) {
  const isSpeltOut =
    RESIDUES_APART.test(pattern) ||
    (RESIDUES_JOINED.test(pattern) && /^(?:[A-Z][a-z]{2})+$/.test(pattern));
  if (!isSpeltOut) return pattern;
  return pattern.replace(
    /[ -]*(\w{3})/g,
    (_, name) => ONE_LETTER_CODES[RESIDUE.split('|').indexOf(name.toLowerCase())],
  );
}

/**
 * The patterns of a line, or null if it has a name or other cells too. Spaces lie between patterns
 * only if each part could stand alone, and the parts are not the blocks of ten of a sequence.
 * @param {string} line
 * @param {boolean} arePeptides
 */
function patternsIn(line, arePeptides) {
  const parts = line.split(/[\s,;]+/).filter(Boolean);
  const isWhole = (/** @type {string} */ part) =>
    arePeptides ? PEPTIDE.test(inOneLetterCodes(part)) : OLIGO.test(part) || ENZYME.test(part);
  const areBlocks =
    !/[\t,;]/.test(line) &&
    parts.every((part, at) => (at < parts.length - 1 ? part.length === 10 : part.length <= 10));
  if (parts.length > 1 && parts.every(isWhole) && !areBlocks) return parts;
  if (isMotif(line, arePeptides) && !/^\w+[\t ,;]/.test(line)) return [line];
  const letters = arePeptides ? inOneLetterCodes(line) : line;
  const hasName =
    parts.length > 1 &&
    letters === line &&
    !areBlocks &&
    parts.slice(1).some(isWhole) &&
    !/^5['’′]/.test(line);
  return hasName || /^>|[\t,;]/.test(line) ? null : [line];
}

/**
 * @param {string} text
 * @param {boolean} arePeptides
 * @returns {string[][] | null} The patterns of each line, or null for a sheet.
 */
function listIn(text, arePeptides) {
  const lines = linesOf(text).map((line) => patternsIn(line, arePeptides));
  const hasHeading = lines.length > 1 && HEADING.test(lines[0]?.[0] ?? '');
  return !hasHeading && lines.every((line) => line !== null) ? lines : null;
}

/** @param {string} text */
function asSheet(text) {
  return { value: encoder.encode(text), names: [] };
}

/**
 * A sheet with a heading, so that pm_sheet has nothing to guess.
 * @param {string[]} heading
 * @param {string[][]} rows
 */
function writeSheet(heading, rows) {
  return asSheet([['name', ...heading], ...rows].map((cells) => cells.join('\t')).join('\n'));
}

/** @type {Reader} */
export function readPatterns(text, fields, alphabet) {
  const algo = fields.algo ?? '';
  const arePeptides =
    /\b(?:translate|protein)\b/.test(algo) ||
    Boolean(fields.translate) ||
    (alphabet === 'protein' && !/\bdna\b/.test(algo));
  const isRegex = /\bregex\b/.test(algo);
  const names = isRegex ? linesOf(text) : listIn(text, arePeptides)?.flat();
  const hasMotif =
    !isRegex && (names ?? text.split(/[\s;"]+/)).some((part) => isMotif(part, arePeptides));
  const words = hasMotif ? ['prosite'] : [];
  const remarks = hasMotif ? ['read as PROSITE'] : [];
  if (!names) return { ...asSheet(text), words, remarks };

  const patterns = names.map((name) =>
    arePeptides && !isRegex && !hasMotif ? inOneLetterCodes(name).replace(/[ -]|\.$/g, '') : name,
  );
  const haveNgg =
    !arePeptides &&
    !isRegex &&
    patterns.every((pattern) => GUIDE_WITH_PAM.test(pattern.replace(/[ -]/g, '')));
  if (haveNgg && Number(fields.mismatches || fields.edits) > 0 && !/\bexact3\b/.test(algo)) {
    words.push('exact3=3');
    remarks.push('no error in the PAM, NGG');
  }
  return {
    value: JSON.stringify(Object.fromEntries(names.map((name, at) => [name, patterns[at]]))),
    names: [
      ...new Set(
        names.map((name, at) =>
          /[a-z]{2}/.test(name) && name !== patterns[at] ? `${name} (${patterns[at]})` : name,
        ),
      ),
    ],
    words,
    remarks,
  };
}

/** @type {Reader} */
export function readGuides(text) {
  const guides = listIn(text, false)?.flat();
  return guides
    ? writeSheet(
        ['guide'],
        guides.map((guide) => [guide, guide]),
      )
    : asSheet(text);
}

/** @type {Reader} Two primers alone are a pair, whether on one line or on two. */
export function readPairs(text) {
  const lines = listIn(text, false);
  const pairs = lines?.flat().length === 2 ? [lines.flat()] : lines;
  if (!pairs?.every((pair) => pair.length === 2)) return asSheet(text);
  return writeSheet(
    ['forward', 'reverse'],
    pairs.map((pair, at) => [`pair ${at + 1}`, ...pair]),
  );
}

/** @type {Reader} */
export function readEnzymes(text) {
  const names = linesOf(text)
    .join(' ')
    .split(/[\s,;+]+/)
    .filter((name) => name && name !== 'and');
  return { value: names.join(','), names };
}

/** @type {Reader} */
export function readMatrices(text) {
  return { value: encoder.encode(text), names: ['the matrices'] };
}
