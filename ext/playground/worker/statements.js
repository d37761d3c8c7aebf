// Steps through SQL. It calls SQLite's C functions itself, since the wrappers of the JavaScript API
// are slow for a million rows.

/** @import { Database, Sqlite } from '../sqlite3.mjs' */
/** @import { Cell, Values } from './messages.js' */

const [INTEGER, FLOAT, TEXT, BLOB] = [1, 2, 3, 4];
const [ROW, DONE] = [100, 101];
const POINTER_SIZE = 4;
const TRANSIENT = -1;
const LEADING_COMMENTS = /^(?:\s|--.*|\/\*[^]*?\*\/)*/;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** A failure that was foreseen, and leaves the database fit for use. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} [offset] The place of the fault in the SQL.
   */
  constructor(message, offset) {
    super(message);
    this.offset = offset;
  }
}

/**
 * @param {Sqlite} sqlite
 * @param {Uint8Array} bytes
 * @returns {number} The address of a copy with a NUL after it.
 */
function copyIn({ wasm }, bytes) {
  const address = wasm.alloc(bytes.length + 1);
  wasm.heap8u().set(bytes, address);
  wasm.heap8u()[address + bytes.length] = 0;
  return address;
}

export class Statement {
  /**
   * @param {Sqlite} sqlite
   * @param {Database} database
   * @param {number} pointer
   * @param {number} offset Where it starts in its script.
   */
  constructor(sqlite, database, pointer, offset) {
    this.sqlite = sqlite;
    this.c = sqlite.wasm.exports;
    this.database = database;
    this.pointer = pointer;
    this.offset = offset;
    this.columns = Array.from({ length: this.c.sqlite3_column_count(pointer) }, (_, column) =>
      sqlite.capi.sqlite3_column_name(pointer, column),
    );
  }

  #refusal() {
    return new Refusal(this.sqlite.capi.sqlite3_errmsg(this.database.pointer), this.offset);
  }

  /** @param {Values} values */
  bind(values) {
    let unbound = this.c.sqlite3_bind_parameter_count(this.pointer);
    for (const [name, value] of Object.entries(values)) {
      const index = this.sqlite.capi.sqlite3_bind_parameter_index(this.pointer, `:${name}`);
      if (index) unbound--;
      if (index && value !== null && this.#bindOne(index, value)) throw this.#refusal();
    }
    const known = Object.keys(values).map((name) => `:${name}`);
    if (unbound) throw new Refusal(`the form has only ${known.join(', ')}`, this.offset);
  }

  /**
   * @param {number} index
   * @param {string | number | Uint8Array} value
   */
  #bindOne(index, value) {
    if (typeof value === 'number') {
      const bind = value === (value | 0) ? this.c.sqlite3_bind_int : this.c.sqlite3_bind_double;
      return bind(this.pointer, index, value);
    }
    const bytes = typeof value === 'string' ? encoder.encode(value) : value;
    const bind = typeof value === 'string' ? this.c.sqlite3_bind_text : this.c.sqlite3_bind_blob;
    const address = copyIn(this.sqlite, bytes);
    const status = bind(this.pointer, index, address, bytes.length, TRANSIENT);
    this.sqlite.wasm.dealloc(address);
    return status;
  }

  /** @returns {boolean} Whether there is another row. */
  step() {
    const status = this.c.sqlite3_step(this.pointer);
    if (status === ROW || status === DONE) return status === ROW;
    throw this.#refusal();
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
   * @returns {Cell} A BLOB is written as in SQL.
   */
  cell(column) {
    const type = this.c.sqlite3_column_type(this.pointer, column);
    if (type === INTEGER || type === FLOAT) {
      const number = this.c.sqlite3_column_double(this.pointer, column);
      const isExact = type === FLOAT || Number.isSafeInteger(number);
      return isExact ? number : this.c.sqlite3_column_int64(this.pointer, column);
    }
    if (type === BLOB) return `x'${hexadecimal(this.bytes(column))}'`;
    return type === TEXT ? this.text(column) : null;
  }
}

/** @param {Uint8Array} bytes */
function hexadecimal(bytes) {
  const digits = new Uint8Array(2 * bytes.length).map((_, index) =>
    '0123456789ABCDEF'.charCodeAt((bytes[index >> 1] >> (index % 2 ? 0 : 4)) & 15),
  );
  return decoder.decode(digits);
}

/**
 * Prepares and binds each statement of `sql` when the one before it has been used.
 * @param {Sqlite} sqlite
 * @param {Database} database
 * @param {string} sql
 * @param {Values} values
 * @returns {Generator<Statement>}
 */
export function* statementsOf(sqlite, database, sql, values) {
  const { wasm, capi } = sqlite;
  const bytes = encoder.encode(sql);
  const text = copyIn(sqlite, bytes);
  const made = wasm.alloc(2 * POINTER_SIZE);
  const tail = made + POINTER_SIZE;
  /** @type {(from: number, until: number) => string} SQLite counts bytes, and a page characters. */
  const between = (from, until) => decoder.decode(bytes.subarray(from - text, until - text));
  try {
    for (let rest = text, offset = 0; wasm.heap8u()[rest]; rest = wasm.getPtrValue(tail)) {
      const start = offset + (sql.slice(offset).match(LEADING_COMMENTS)?.[0].length ?? 0);
      if (wasm.exports.sqlite3_prepare_v2(database.pointer, rest, -1, made, tail)) {
        const fault = wasm.exports.sqlite3_error_offset(database.pointer);
        throw new Refusal(
          capi.sqlite3_errmsg(database.pointer),
          fault < 0 ? start : offset + between(rest, rest + fault).length,
        );
      }
      offset += between(rest, wasm.getPtrValue(tail)).length;
      const pointer = wasm.getPtrValue(made);
      if (!pointer) continue; // a comment
      try {
        const statement = new Statement(sqlite, database, pointer, start);
        statement.bind(values);
        yield statement;
      } finally {
        wasm.exports.sqlite3_finalize(pointer);
      }
    }
  } finally {
    wasm.dealloc(made);
    wasm.dealloc(text);
  }
}
