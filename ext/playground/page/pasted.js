// Gives pasted sequences the headers of FASTA, so that no title is read as letters of a sequence.

const HAS_HEADER = /^[>@]|^(?:LOCUS|ID) /m;
const END_LABELS = /^5['’′] ?-?|-? ?3['’′]$/g;
/** As two columns of a spreadsheet are copied. A number before the letters is their position. */
const NAMED = /^(?!\d+\t)([^\t,;]+)[\t,;] *([A-Za-z* -]+)$/;
const RUN_OF_BASES = /[ACGTUN]{10}/i;
/** A name with a digit, and then a space. */
const NAMED_BY_WORD = /^(\S*[A-Za-z]\S*\d\S*) +([A-Za-z* -]{10,})$/;

/** @param {string} line Without the numbers and spaces of a printed sequence. */
function lettersOf(line) {
  return line.replace(/(?<!\S)\d+(?!\S)|\s/g, '');
}

/**
 * @param {string} line
 * @param {string} longest The letters of the longest line, which is taken to be of a sequence.
 */
function isTitle(line, longest) {
  const letters = lettersOf(line);
  if (letters === longest || RUN_OF_BASES.test(letters)) return false;
  if (/^[ACGTURYSWKMBDHVN.*-]+$/i.test(longest)) return /[^ACGTURYSWKMBDHVN.*-]/i.test(letters);
  return /[^A-Za-z.*-]/.test(letters) || (/[a-z]/.test(letters) && !/[a-z]/.test(longest));
}

/** @param {string} text */
export function asFasta(text) {
  if (HAS_HEADER.test(text)) return `${text}\n`;
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().replace(END_LABELS, ''));
  const sequenceIn = (/** @type {string} */ line) => lettersOf(line.replace(NAMED, '$2'));
  const runs = lines.filter((line) => RUN_OF_BASES.test(line));
  const longest = (runs.length ? runs : lines)
    .map(sequenceIn)
    .reduce((a, b) => (b.length > a.length ? b : a));
  const written = lines.map((line, at) => {
    const [, name, letters] = line.match(NAMED) ?? line.match(NAMED_BY_WORD) ?? [];
    if (name && !isTitle(letters, longest)) return `>${name}\n${letters}`;
    return at < lines.length - 1 && isTitle(line, longest) ? `>${line}` : line;
  });
  return `${written[0].startsWith('>') ? '' : '>pasted\n'}${written.join('\n')}\n`;
}
