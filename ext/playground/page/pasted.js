// Gives pasted sequences the headers of FASTA, so that no title is read as letters of a sequence.

const HAS_HEADER = /^[>@]|^(?:LOCUS|ID) /m;
const END_LABELS = /^5['’′] ?-?|-? ?3['’′]$/g;
/** As two columns of a spreadsheet are copied. A number before the letters is their position. */
const NAMED = /^(?!\d+\t)([^\t,;]+)[\t,;] *([A-Za-z* -]+)$/;
const NO_BASE = /[EFIJLOPQZ\d]/i;
const RUN_OF_BASES = /[ACGTUN]{10}/i;
/** A name with a digit, and then a space. */
const NAMED_BY_WORD = /^([A-Za-z]\S{0,40}\d\S{0,40}) +([A-Za-z* -]{10,})$/;

/** @param {string} line Without the numbers and spaces of a printed sequence. */
function lettersOf(line) {
  return line.replace(/(?<!\S)\d+(?!\S)|\s/g, '');
}

/**
 * @param {string} line
 * @param {string} longest The letters of a line that is of a sequence.
 */
function isTitle(line, longest) {
  const letters = lettersOf(line);
  if (letters === longest || RUN_OF_BASES.test(letters)) return false;
  if (!NO_BASE.test(longest)) return NO_BASE.test(letters);
  return /[^A-Za-z.*-]/.test(letters) || (/[a-z]/.test(letters) && !/[a-z]/.test(longest));
}

/**
 * A title may be longer than any line of its sequence, so the likelier lines come first.
 * @param {string[]} lines
 */
function longestSequence(lines) {
  const all = lines.map((line) => lettersOf(line.replace(NAMED, '$2')));
  const likeliest = [RUN_OF_BASES, /^[A-Z*-]+$/]
    .map((kind) => all.filter((letters) => kind.test(letters)))
    .find(({ length }) => length > 0);
  return (likeliest ?? all).reduce((a, b) => (b.length > a.length ? b : a));
}

/** @param {string} text */
export function asFasta(text) {
  if (HAS_HEADER.test(text)) return `${text}\n`;
  const lines = text
    .replace(/\n\/\/$/, '')
    .split(/[\r\n]+/)
    .map((line) => line.trim().replace(END_LABELS, ''));
  const longest = longestSequence(lines);
  const written = lines.map((line, at) => {
    const [, name, letters] = line.match(NAMED) ?? line.match(NAMED_BY_WORD) ?? [];
    if (name && !RUN_OF_BASES.test(name) && !isTitle(letters, longest))
      return `>${name}\n${letters}`;
    return at < lines.length - 1 && isTitle(line, longest) ? `>${line}` : line;
  });
  return `${written[0].startsWith('>') ? '' : '>pasted\n'}${written.join('\n')}\n`;
}
