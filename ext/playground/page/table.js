// Shows the rows of any result as a table that sorts, with the differences in alignments marked.
import { button, grouped, make, shortened } from './dom.js';
import { Pager } from './pager.js';

/** @import { Cell, Result } from '../worker/messages.js' */
/** @import { Place } from './places.js' */

const ROWS_A_PAGE = 250;
const LONGEST_WORD = 12; // which is never broken
const LONGEST_TEXT = 120;
const LONGEST_ALIGNMENT = 1200;
const LETTERS_A_BLOCK = 30;
const ALIGNMENT = /^(pm_)?alignment$/i;

const collator = new Intl.Collator('en', { numeric: true });

/**
 * A long alignment is cut into blocks that wrap, so that no difference is out of view.
 * @param {string[]} lines The pattern, the marks and the sequence.
 */
function alignmentOf([pattern, marks, letters]) {
  const blocks = [];
  for (let from = 0; from < marks.length; from += LETTERS_A_BLOCK) {
    const part = (/** @type {string} */ line) => line.slice(from, from + LETTERS_A_BLOCK);
    const marked = part(letters)
      .split('')
      .map((letter, at) => (marks[from + at] === '|' ? letter : make('mark', '', letter)));
    blocks.push(make('span', '', `${part(pattern)}\n${part(marks)}\n`, ...marked));
  }
  return make('div', 'alignment', ...blocks);
}

/**
 * @param {Cell} cell
 * @param {string} column
 */
function tableCell(cell, column) {
  if (typeof cell !== 'string') return make('td', 'number', String(cell ?? ''));
  const lines = ALIGNMENT.test(column) ? cell.split(/[\n/]/) : [];
  if (lines.length === 3 && lines[1].length <= LONGEST_ALIGNMENT)
    return make('td', '', alignmentOf(lines));
  const size = cell.length > LONGEST_TEXT ? ` (${grouped(cell.length)} in all)` : '';
  return make(
    'td',
    '',
    make(
      'div',
      cell.length > LONGEST_WORD ? 'text' : 'text word',
      shortened(cell, LONGEST_TEXT),
      make('span', 'small', size),
    ),
  );
}

/**
 * Numbers come before texts, and chr2 before chr10. A p-value is a text that is a number.
 * @param {Cell} cell
 */
function sortKey(cell) {
  return typeof cell === 'string' && !/^-?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/.test(cell)
    ? cell
    : Number(cell ?? -Infinity);
}

/** @type {(a: string | number, b: string | number) => number} */
function compareKeys(a, b) {
  if (a === b) return 0;
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : collator.compare(a, b);
}

export class Table {
  #body = make('tbody', '');

  /**
   * @param {Result} result
   * @param {(Place | null)[] | null} places
   * @param {number[]} shown The columns' numbers.
   */
  constructor(result, places, shown) {
    this.result = result;
    this.places = places;
    this.shown = shown;
    /** The rows' numbers, in the order in which they are shown. */
    this.order = result.rows.map((_, row) => row);
    this.headings = shown.map((column, at) =>
      make(
        'th',
        typeof result.rows[0][column] === 'number' ? 'number' : '',
        button(result.columns[column].replaceAll('_', '_\u200b'), () => this.#sortBy(at)),
      ),
    );
    const head = make('thead', '', make('tr', '', ...this.headings));
    this.frame = make('div', 'frame', make('table', '', head, this.#body));
    Object.assign(this.frame, {
      tabIndex: 0,
      role: 'region',
      ariaLabel: 'Table',
      translate: false,
    });
    this.pager = new Pager(result.rows.length, ROWS_A_PAGE, 'rows', (first, end) => {
      this.#body.replaceChildren(
        ...this.order.slice(first, end).map((row, at, rows) => this.#tableRow(row, rows[at - 1])),
      );
      this.frame.scrollTop = 0;
    });
    this.pager.turnTo(0);
  }

  /**
   * A sequence's description is shown where its rows begin.
   * @param {number} row
   * @param {number | undefined} above
   */
  #tableRow(row, above) {
    const { columns, rows } = this.result;
    const sequence = this.places?.[row]?.sequence;
    const description = sequence !== this.places?.[above ?? -1]?.sequence && sequence?.description;
    return make(
      'tr',
      '',
      ...this.shown.map((column) => {
        const cell = tableCell(rows[row][column], columns[column]);
        cell.dataset.column = columns[column]; // its label in a narrow window
        if (columns[column] === 'id' && description && !columns.includes('description')) {
          cell.firstElementChild?.append(make('span', 'description', shortened(description, 60)));
        }
        return cell;
      }),
    );
  }

  /** @param {number} at Among the columns that are shown. */
  #sortBy(at) {
    const isDescending = this.headings[at].ariaSort === 'ascending';
    for (const heading of this.headings) heading.ariaSort = null;
    this.headings[at].ariaSort = isDescending ? 'descending' : 'ascending';
    const keys = this.result.rows.map((cells) => sortKey(cells[this.shown[at]]));
    this.order.sort((a, b) => (isDescending ? -1 : 1) * compareKeys(keys[a], keys[b]));
    this.pager.turnTo(0);
  }

  /**
   * Turns to a row, marks it and gives it the focus.
   * @param {number} row
   */
  lead(row) {
    const position = this.order.indexOf(row);
    this.pager.turnTo(Math.floor(position / ROWS_A_PAGE));
    const element = this.#body.rows[position % ROWS_A_PAGE];
    Object.assign(element, { className: 'chosen', tabIndex: -1 });
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: 'center' });
  }
}
