// Runs a script as the command does: a column named `warning` gives warnings, and the last other
// statement gives the result.
import { Refusal } from './statements.js';

/** @import { Cell, Result, Values } from './messages.js' */
/** @import { Session } from './session.js' */
/** @import { Statement } from './statements.js' */

const MOST_ROWS = 1_000_000;
const MOST_CHARACTERS = 200_000_000;
const CHARACTERS_OF_A_CELL = 8;
const LONG_TEXT = 100_000;

/** These cannot run inside our own transaction. */
const HAS_OWN_TRANSACTION = /(?:^|;)(?:\s|--.*|\/\*[^]*?\*\/)*(?:BEGIN|VACUUM|ATTACH|DETACH)\b/i;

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
 * @param {string} sql
 * @param {Values} values
 * @returns {Result}
 */
export function run(session, sql, values) {
  let result;
  for (const statement of session.statements(sql, values)) {
    if (statement.columns.join() !== 'warning') {
      result = rowsOf(session, statement);
    } else if (!result?.isCut) {
      // after a cut, what seems to have no hit may yet have one
      while (statement.step()) session.warnings.push(statement.text(0));
    }
  }
  if (!result && !session.warnings.length) throw new Refusal('There is no SQL to run.');
  return { columns: [], rows: [], isCut: false, ...result, warnings: session.warnings, labels: [] };
}

/**
 * A script's own COMMIT or ROLLBACK takes our savepoint away.
 * @param {Session} session
 * @param {'commit' | 'undo'} how
 * @returns {boolean} Whether it was still there.
 */
function leaveSavepoint(session, how) {
  try {
    session.tell(how);
    return true;
  } catch (error) {
    if (error instanceof Refusal && /no such savepoint/.test(error.message)) return false;
    throw error;
  }
}

/**
 * The visitor's tables and open transaction last from one script to the next. One that fails undoes
 * only its own work.
 * @param {Session} session
 * @param {string} sql
 * @param {Values} values
 */
export function runOwn(session, sql, values) {
  session.tell('view');
  if (session.isInTransaction || !HAS_OWN_TRANSACTION.test(sql)) session.tell('begin');
  try {
    const result = run(session, sql, values);
    leaveSavepoint(session, 'commit');
    return result;
  } catch (error) {
    const isLeftOpen =
      error instanceof Refusal && !leaveSavepoint(session, 'undo') && session.isInTransaction;
    if (isLeftOpen) session.tell('abandon');
    throw error;
  }
}
