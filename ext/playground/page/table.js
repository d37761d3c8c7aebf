// Shows the rows of any result as a table, with the differences in alignments marked.
import { counted, grouped, make } from './dom.js';
import { pager } from './pager.js';

/** @import { Cell, Result } from '../worker/messages.js' */

const ROWS_A_PAGE = 10;
const LONGEST_EXCERPT = 120;
const ALIGNMENT = /^(pm_)?alignment$/i;

/**
 * @param {string} letters
 * @param {string} bars The middle line of the alignment.
 */
function markDifferences(letters, bars) {
  return [...letters].map((letter, at) => (bars[at] === '|' ? letter : make('mark', '', letter)));
}

/**
 * @param {Cell} cell
 * @param {string} column
 */
function tableCell(cell, column) {
  if (cell === null) return make('td', 'absent', 'NULL');
  if (typeof cell === 'object') {
    if (ALIGNMENT.test(column)) return make('td', 'absent', 'Too long to show; the TSV has it.');
    const size = make('span', 'absent', `… (${grouped(cell.bytes)} bytes in all)`);
    return make('td', '', make('div', 'text', cell.start.slice(0, LONGEST_EXCERPT), size));
  }
  if (typeof cell !== 'string') return make('td', 'number', String(cell));
  const lines = cell.split('\n');
  if (!ALIGNMENT.test(column) || lines.length !== 3) {
    return make('td', '', make('div', 'text', cell));
  }
  const [pattern, bars, text] = lines;
  const marked = markDifferences(text, bars);
  return make('td', '', make('div', 'alignment', `${pattern}\n${bars}\n`, ...marked));
}

/**
 * @param {Cell[]} row
 * @param {string[]} columns
 */
function tableRow(row, columns) {
  return make('tr', '', ...columns.map((name, column) => {
    const cell = tableCell(row[column], name);
    cell.dataset.column = name; // its label in a narrow window
    return cell;
  }));
}

/**
 * @param {Result} result
 * @returns {HTMLElement[]}
 */
export function tableOf({ columns, firstRows, rowCount }) {
  const headings = columns.map((name, column) =>
    make('th', ['number', 'bigint'].includes(typeof firstRows[0][column]) ? 'number' : '', name));
  const body = make('tbody', '');
  const head = make('thead', '', make('tr', '', ...headings));
  const frame = make('div', 'frame', make('table', '', head, body));
  Object.assign(frame, { tabIndex: 0, role: 'region', ariaLabel: 'Table', translate: false });

  const buttons = pager(firstRows, ROWS_A_PAGE, 'rows', (rows) =>
    body.replaceChildren(...rows.map((row) => tableRow(row, columns))));
  const note = make('p', 'notice', `The table holds the first ${grouped(firstRows.length)} of ` +
                    `${counted(rowCount, 'row')}. The count and the downloads cover them all.`);
  note.hidden = firstRows.length === rowCount;
  return [note, buttons, frame];
}
