// Steps through SQL. It calls SQLite's C functions itself, since the wrappers of the JavaScript API
// are slow for millions of rows, and would copy a whole genome to show its first letters.

/** @import { Database, Sqlite } from '../sqlite3.mjs' */
/** @import { Cell } from './messages.js' */

const [INTEGER, FLOAT, TEXT, BLOB] = [1, 2, 3, 4];
const [ROW, DONE] = [100, 101];
const POINTER_SIZE = 4;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A failure that was foreseen, and leaves the database fit for use. */
export class Refusal extends Error {}

export class Statement {
  /**
   * @param {Sqlite} sqlite
   * @param {Database} database
   * @param {number} pointer
   */
  constructor(sqlite, database, pointer) {
    this.sqlite = sqlite;
    this.c = sqlite.wasm.exports;
    this.database = database;
    this.pointer = pointer;
    this.sql = sqlite.capi.sqlite3_sql(pointer);
    this.onlyReads = this.c.sqlite3_stmt_readonly(pointer) !== 0;
    this.columns = Array.from({ length: this.c.sqlite3_column_count(pointer) },
                              (_, column) => sqlite.capi.sqlite3_column_name(pointer, column));
  }

  /** @returns {boolean} Whether there is another row. */
  step() {
    const status = this.c.sqlite3_step(this.pointer);
    if (status === ROW || status === DONE) return status === ROW;
    throw new Refusal(this.sqlite.capi.sqlite3_errmsg(this.database.pointer));
  }

  /**
   * @param {number} column
   * @returns {number} NaN unless the value is a number.
   */
  number(column) {
    const type = this.c.sqlite3_column_type(this.pointer, column);
    const isNumber = type === INTEGER || type === FLOAT;
    return isNumber ? this.c.sqlite3_column_double(this.pointer, column) : NaN;
  }

  /**
   * @param {number} column
   * @returns {Uint8Array} A view, which lasts until SQLite is next called.
   */
  bytes(column) {
    const address = this.c.sqlite3_column_blob(this.pointer, column);
    const size = this.c.sqlite3_column_bytes(this.pointer, column);
    return this.sqlite.wasm.heap8u().subarray(address, address + size);
  }

  /** @param {number} column */
  text(column) {
    return decoder.decode(this.bytes(column));
  }

  /**
   * @param {number} column
   * @param {number} longest A text of more bytes gives an excerpt. A BLOB is written as in SQL.
   * @returns {Cell}
   */
  cell(column, longest = Infinity) {
    const type = this.c.sqlite3_column_type(this.pointer, column);
    if (type === INTEGER || type === FLOAT) {
      const number = this.c.sqlite3_column_double(this.pointer, column);
      const isExact = type === FLOAT || Number.isSafeInteger(number);
      return isExact ? number : this.c.sqlite3_column_int64(this.pointer, column);
    }
    if (type !== TEXT && type !== BLOB) return null;
    const bytes = this.bytes(column);
    const shown = bytes.subarray(0, longest);
    const start = type === TEXT ? decoder.decode(shown) : `x'${hexadecimal(shown)}'`;
    return shown.length === bytes.length ? start : { start, bytes: bytes.length };
  }
}

/** @param {Uint8Array} bytes */
function hexadecimal(bytes) {
  const digits = new Uint8Array(2 * bytes.length).map((_, index) =>
    '0123456789ABCDEF'.charCodeAt((bytes[index >> 1] >> (index % 2 ? 0 : 4)) & 15));
  return decoder.decode(digits);
}

/**
 * Prepares each statement of `sql` when the one before it has been used.
 * @param {Sqlite} sqlite
 * @param {Database} database
 * @param {string} sql
 * @returns {Generator<Statement>}
 */
export function* statementsOf(sqlite, database, sql) {
  const { wasm, capi } = sqlite;
  const text = wasm.allocCString(sql);
  const made = wasm.alloc(2 * POINTER_SIZE);
  const tail = made + POINTER_SIZE;
  try {
    for (let rest = text; wasm.heap8u()[rest]; rest = wasm.getPtrValue(tail)) {
      if (wasm.exports.sqlite3_prepare_v2(database.pointer, rest, -1, made, tail)) {
        throw new Refusal(capi.sqlite3_errmsg(database.pointer));
      }
      const pointer = wasm.getPtrValue(made);
      if (!pointer) continue; // a comment
      try {
        yield new Statement(sqlite, database, pointer);
      } finally {
        wasm.exports.sqlite3_finalize(pointer);
      }
    }
  } finally {
    wasm.dealloc(made);
    wasm.dealloc(text);
  }
}
