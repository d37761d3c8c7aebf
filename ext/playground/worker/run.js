// Runs a script as the command does: a column named `warning` gives warnings, and the last other
// statement gives the result.
import { Refusal } from './statements.js';

/** @import { Database } from '../sqlite3.mjs' */
/** @import { Cell, Result, Values } from './messages.js' */
/** @import { Session } from './session.js' */
/** @import { Statement } from './statements.js' */

const MOST_ROWS = 1_000_000;
const MOST_CHARACTERS = 200_000_000;
const CHARACTERS_OF_A_CELL = 8;
const LONG_TEXT = 100_000;

/** These cannot run inside our own transaction. */
const HAS_OWN_TRANSACTION = /(?:^|;)(?:\s|--.*)*(?:BEGIN|VACUUM|ATTACH|DETACH)\b/i;

/**
 * @param {Session} session
 * @param {Statement} statement
 * @returns {Pick<Result, 'columns' | 'rows' | 'isCut'>}
 */
function rowsOf(session, statement) {
  const { columns } = statement;
  /** @type {Cell[][]} */
  const rows = [];
  let size = 0;
  let hasWarned = false;
  while (statement.step()) {
    if (rows.length === MOST_ROWS || size > MOST_CHARACTERS) return { columns, rows, isCut: true };
    const above = rows.at(-1);
    rows.push(
      columns.map((name, column) => {
        const cell = statement.cell(column);
        const length = typeof cell === 'string' ? cell.length : 0;
        size += CHARACTERS_OF_A_CELL + length;
        if (length > LONG_TEXT && !hasWarned && cell === above?.[column]) {
          hasWarned = true;
          session.warnings.push(
            `the column ${name} repeats a whole sequence in every row, which ` +
              'is slow; name the columns that you need, rather than *',
          );
        }
        return cell === above?.[column] ? above[column] : cell; // equal texts share their memory
      }),
    );
    session.report({ rows: rows.length });
  }
  return { columns, rows, isCut: false };
}

/**
 * @param {Session} session
 * @param {Database} database
 * @param {string} sql
 * @param {Values} values
 * @returns {Result}
 */
export function run(session, database, sql, values) {
  let result;
  for (const statement of session.statements(database, sql, values)) {
    if (statement.columns.join() !== 'warning') {
      result = rowsOf(session, statement);
    } else if (!result?.isCut) {
      // after a cut, what seems to have no hit may yet have one
      while (statement.step()) session.warnings.push(statement.text(0));
    }
  }
  if (!result) throw new Refusal('There is no SQL to run.');
  return { ...result, warnings: session.warnings, labels: [] };
}

/**
 * The visitor's tables last from one script to the next, unless it fails.
 * @param {Session} session
 * @param {string} sql
 * @param {Values} values
 */
export function runOwn(session, sql, values) {
  const isWrapped = !session.isInTransaction && !HAS_OWN_TRANSACTION.test(sql);
  session.tell('view');
  if (isWrapped) session.tell('begin');
  try {
    const result = run(session, session.forVisitor, sql, values);
    if (isWrapped && session.isInTransaction) session.tell('commit');
    return result;
  } catch (error) {
    if (error instanceof Refusal && session.isInTransaction) session.tell('undo');
    throw error;
  }
}
