// Splits a list as people paste it, from an order form or a paper, into names and patterns. What
// has a heading or further columns is a sheet, and is left to pm_sheet.

/**
 * @typedef {object} Line
 * @property {string} name Or ''.
 * @property {string[]} patterns
 */

const RESIDUE =
  'ala|arg|asn|asp|cys|gln|glu|gly|his|ile|leu|lys|met|phe|pro|ser|thr|trp|tyr|val|sec|pyl|xaa';
const ONE_LETTER_CODES = 'ARNDCQEGHILKMFPSTWYVUOX';
const RESIDUES_APART = new RegExp(`^(?:${RESIDUE})(?:[ -]+(?:${RESIDUE}))+$`, 'i');
const RESIDUES_JOINED = new RegExp(`^(?:${RESIDUE}){2,}$`, 'i');
const TERMINI = /^(?:Ac-|H2N-|H-(?=.*-(?:OH|NH2)$))|-(?:OH|NH2|COOH)$/g;

/** PROSITE's counts, exclusions and anchors. A name in brackets, such as (Biotin), is none. */
const MOTIF = /\{[A-Z]+\}|[A-Z\]]\(\d+(?:,\d+)?\)|^<|[A-Z\])]>\.?$/i;
/** Among bases, longer or other words in square brackets are dyes, as [TAMRA] and [FAM] are. */
const CHOICE_OF_BASES = /\[[ACGTURYSWKMBDHVN]{1,4}\]/i;
const CHOICE_OF_RESIDUES = /\[[A-Z>]+\]/i;
const HEADING = /^(?:name|sequence|pattern|primer|oligo|guide|peptide|motif|enzyme|site)s?$/i;
const ENZYME = /^[A-Z][a-z]{2}\w*[IVX](?:-HF(?:v2)?)?$/;
const END_LABELS = /^5['’′]-?|-?3['’′]$/g;
/** A comma within a motif's count, as in x(2,4), separates nothing. */
const SEPARATOR = /\s*(?:[\t;]|,(?!\d+\)))\s*|(?: ?\+ ?| and )(?=[A-Z][a-z]{2})/;
const NAME_AND_COLON = /^([^:=\t,;]{1,60}?) *[:=]\s*(.+)$/;
const REPEATED_LETTER = /^\w\([\d,]+\)$/;
/** Shorter parts with spaces between them are codons or residues. */
const SHORTEST = { site: 4, peptide: 3 };
const BLOCK = 10;

/** @param {string} text */
export function linesOf(text) {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/\p{Pd}/gu, '-')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

/** @param {string} text Older papers write Hind III. */
export function withWholeEnzymes(text) {
  return text.replace(/\b([A-Z][a-z]{2}\w{0,3}) (R?[IV]{1,3})\b/g, '$1$2');
}

/** @param {string} text */
export function isEnzyme(text) {
  return ENZYME.test(text);
}

/**
 * @param {string} text
 * @param {boolean} isPeptide
 */
export function isMotif(text, isPeptide) {
  return MOTIF.test(text) || (isPeptide ? CHOICE_OF_RESIDUES : CHOICE_OF_BASES).test(text);
}

/** @param {string} text A name such as DAM is all codes too, but has few plain bases. */
function areBases(text) {
  const letters = text.replace(END_LABELS, '');
  return (
    /^[ACGTURYSWKMBDHVN]+$/i.test(letters) &&
    2 * letters.replace(/[^ACGTUN]/gi, '').length >= letters.length
  );
}

/**
 * GLYLYS is six residues, but GlyLys and GLY-LYS are two.
 * @param {string} peptide
 */
export function inOneLetterCodes(peptide) {
  const residues = peptide.replace(TERMINI, '');
  const isSpeltOut =
    RESIDUES_APART.test(residues) ||
    (RESIDUES_JOINED.test(residues) && /^(?:[A-Z][a-z]{2})+$/.test(residues));
  if (!isSpeltOut) return residues;
  return residues.replace(
    /[ -]*(\w{3})/g,
    (_, name) => ONE_LETTER_CODES[RESIDUE.split('|').indexOf(name.toLowerCase())],
  );
}

/**
 * Whether the text is a pattern or a part of one, rather than a name.
 * @param {string} text
 * @param {boolean} isPeptide
 */
export function looksLikePattern(text, isPeptide) {
  if (isMotif(text, isPeptide)) return true;
  if (isPeptide) return /^[A-Z][A-Zx -]*\.?$/.test(inOneLetterCodes(text));
  return areBases(text.replace(/[ -]/g, '')) || isEnzyme(text) || /^5['’′]|[ACGT]{8}/i.test(text);
}

/**
 * Spaces lie between patterns if each part could stand alone, and they are not the blocks of ten in
 * which sequences are printed.
 * @param {string[]} words
 * @param {boolean} arePeptides
 */
function patternsOf(words, arePeptides) {
  const standsAlone = (/** @type {string} */ word) =>
    looksLikePattern(word, arePeptides) &&
    !REPEATED_LETTER.test(word) &&
    word.length >= (arePeptides ? SHORTEST.peptide : SHORTEST.site) &&
    /^5['’′]/.test(word) === /3['’′]$/.test(word);
  const areBlocks = words.every(
    ({ length }, at) => length === BLOCK || (length < BLOCK && at === words.length - 1),
  );
  const whole = words.join(' ');
  return words.every(standsAlone) && !areBlocks && !RESIDUES_APART.test(whole) ? words : [whole];
}

/**
 * A and Tag are names before a pattern, though they read as bases.
 * @param {string[]} parts Of a line.
 */
function startsWithShortName([first, second = '']) {
  return second.length >= SHORTEST.site && /^(?:\w|(?=.*[a-z])(?=.*[A-Z])\w{2,3})$/.test(first);
}

/**
 * @param {string} text One line.
 * @param {boolean} arePeptides
 * @returns {Line | null} Null if it has more than a name and patterns.
 */
function lineOf(text, arePeptides) {
  const [, name, rest] = text.match(NAME_AND_COLON) ?? [];
  const named = name && lineOf(rest, arePeptides);
  if (named && !named.name) return { ...named, name };

  const isPattern = (/** @type {string} */ part) => looksLikePattern(part, arePeptides);
  const cells = text.split(SEPARATOR).filter(Boolean);
  if (cells.length > 1) {
    // In a spreadsheet's two columns, an enzyme names the site beside it.
    const namesSite = /^\w+\t\w+$/.test(text) && isEnzyme(cells[0]) && !isEnzyme(cells[1]);
    const hasName = !isPattern(cells[0]) || startsWithShortName(cells) || namesSite;
    const patterns = cells.slice(Number(hasName));
    return patterns.every(isPattern) ? { name: hasName ? cells[0] : '', patterns } : null;
  }
  const words = (cells[0] ?? '').split(/ +/);
  const startsPattern = (/** @type {string} */ word, /** @type {number} */ at) =>
    (isPattern(word) && !startsWithShortName(words.slice(at))) ||
    (arePeptides && RESIDUES_APART.test(words.slice(at).join(' ').replace(TERMINI, '')));
  const start = Math.max(words.findIndex(startsPattern), 0);
  return {
    name: words.slice(0, start).join(' '),
    patterns: patternsOf(words.slice(start), arePeptides),
  };
}

/**
 * @param {string} text
 * @param {boolean} arePeptides
 * @returns {Line[] | null} Null for a sheet.
 */
export function listIn(text, arePeptides) {
  // Only capitals tell a peptide from a name.
  const inCapitals = /[A-Z]/.test(text) ? text : text.toUpperCase();
  const texts = linesOf(arePeptides ? inCapitals : withWholeEnzymes(text));
  if (texts[0]?.startsWith('>')) {
    return `\n${texts.join('\n')}`
      .split('\n>')
      .slice(1)
      .map((record) => record.split('\n'))
      .map(([header, ...rest]) => ({
        name: header.trim().split(/\s/)[0],
        patterns: [rest.join('')],
      }));
  }
  const firstWords = texts[0]?.split(/[\s,;]+/) ?? [];
  const hasHeading =
    texts.length > 1 &&
    firstWords.some((word) => HEADING.test(word)) &&
    firstWords.every((word) => HEADING.test(word) || !looksLikePattern(word, arePeptides));
  if (hasHeading || /"|^#/m.test(text)) return null;
  const lines = texts.map((line) => lineOf(line, arePeptides));
  return lines.every((line) => line !== null) ? lines : null;
}
