// Reads a job's file of sql/recipes as the command does; docs/command.md has the format.

/**
 * @typedef {object} Parameter
 * @property {string} name As in SQL, without the colon.
 * @property {string} spelling As on the command line.
 * @property {'operand' | 'switch' | 'whole' | 'number' | 'file' | 'text'} type
 * @property {string} help
 * @property {string} fallback The default, or ''.
 */

/**
 * @typedef {object} Recipe
 * @property {string} summary
 * @property {Parameter[]} parameters
 * @property {string[]} statements Each with the comments above it.
 */

/** @type {Record<string, Parameter['type'] | undefined>} */
const TYPES = { '': 'switch', 'N': 'whole', 'P': 'number', 'FILE': 'file' };

const DECLARATION = /^-- {3}(?:-\w, )?\[?(--[\w-]+|\w+)\S*(?: (\S+))? {2,}(.*(?:\n-- {4}.*)*)/gm;
const CONDITION = /^-- (?:With (\S+?)[ :]|Otherwise)/;

/** @param {string} spelling */
function nameOf(spelling) {
  return spelling.replace(/^--/, '').replaceAll('-', '_').toLowerCase();
}

/**
 * @param {string} text
 * @returns {Recipe}
 */
export function parseRecipe(text) {
  const [comment] = text.match(/^(?:--.*\n)+/) ?? [''];
  const declared = comment.slice(comment.indexOf('-- Parameters:')).split('\n--\n')[0];
  const parameters = [...declared.matchAll(DECLARATION)].map(([, spelling, value = '', lines]) => {
    const [help, fallback = ''] = lines.replace(/\n--\s+/g, ' ').split(/ ?\[default: (.*)\]/);
    const type = spelling.startsWith('--') ? (TYPES[value] ?? 'text') : 'operand';
    return { name: nameOf(spelling), spelling, type, help, fallback };
  });
  return {
    summary: comment.split('\n')[0].replace(/^-- /, ''),
    parameters,
    statements: text
      .slice(comment.length)
      .trim()
      .split(/(?<=;)\n+/),
  };
}

/**
 * Whether the switch chooses another format than a table, which on the page is a download.
 * @param {Recipe} recipe
 * @param {Parameter} parameter
 */
export function choosesFormat({ statements }, { spelling }) {
  return statements.some((sql) => sql.startsWith(`-- With ${spelling} (no heading)`));
}

/**
 * The statements that run with these values: of alternatives, the first whose parameter is given.
 * @param {Recipe} recipe
 * @param {Record<string, unknown>} values
 */
export function scriptOf({ statements }, values) {
  let hasChosen = false;
  return statements
    .filter((sql) => {
      const [isAlternative, spelling] = sql.match(CONDITION) ?? [];
      const runs =
        !isAlternative || (!hasChosen && (!spelling || Boolean(values[nameOf(spelling)])));
      hasChosen = Boolean(spelling) && (hasChosen || runs);
      return runs;
    })
    .join('\n\n');
}
