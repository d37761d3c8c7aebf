// SQLite with one file of sequences in reach. The file is read piece by piece for each statement,
// and is never held in memory.
import sqlite3InitModule from '../sqlite3.mjs';
import { statementsOf } from './statements.js';

/** @import { Sqlite } from '../sqlite3.mjs' */
/** @import { Values } from './messages.js' */

const FOLDER = '/input';
const WARNING_PREFIX = 'sqlite-pm: ';
const PAUSE_MS = 80;

export class Session {
  /** @type {string[]} Of the present request. */
  warnings = [];
  #path = '';
  #progress = { share: 0, rows: 0 };
  #lastReport = 0;

  static async start() {
    /** @type {Session | undefined} */
    let session = undefined;
    const log = (/** @type {string} */ message) => {
      if (!message.startsWith(WARNING_PREFIX)) return;
      session?.warnings.push(message.slice(WARNING_PREFIX.length));
    };
    const [sqlite, response] = await Promise.all([sqlite3InitModule({ log }), fetch('file.sql')]);
    const named = (await response.text()).matchAll(/^-- (\w+):.*\n([^]*?;)$/gm);
    return (session = new Session(sqlite, new Map([...named].map(([, name, sql]) => [name, sql]))));
  }

  /**
   * @param {Sqlite} sqlite
   * @param {Map<string, string>} questions The statements of file.sql.
   */
  constructor(sqlite, questions) {
    this.sqlite = sqlite;
    this.questions = questions;
    sqlite.FS.mkdir(FOLDER);
    this.database = new sqlite.oo1.DB(':memory:');
    this.database.createFunction('sequences_path', () => this.#path);
  }

  /**
   * Begins a request. The file keeps its name, which is the id of a sequence that has none.
   * @param {File} file
   */
  use(file) {
    const { FS } = this.sqlite;
    /** @type {(start: number, end: number) => Blob} */
    const slice = (start, end) => {
      this.report({ share: start / file.size });
      return file.slice(start, end);
    };
    if (this.#path) FS.unmount(FOLDER);
    FS.mount(
      FS.filesystems.WORKERFS,
      { blobs: [{ name: file.name, data: { size: file.size, slice } }] },
      FOLDER,
    );
    this.#path = `${FOLDER}/${file.name}`;
    this.warnings = [];
    this.#progress = { share: 0, rows: 0 };
  }

  /**
   * Tells the page how far the work has come, a few times a second.
   * @param {{share?: number, rows?: number}} news
   */
  report(news) {
    Object.assign(this.#progress, news);
    if (Date.now() - this.#lastReport < PAUSE_MS) return;
    this.#lastReport = Date.now();
    postMessage({ progress: this.#progress });
  }

  /**
   * @param {string} sql
   * @param {Values} values
   */
  statements(sql, values) {
    return statementsOf(this.sqlite, this.database, sql, { ...values, sequences: this.#path });
  }

  /**
   * Gives a statement of file.sql at each of its rows.
   * @param {string} name
   * @param {Values} values
   */
  *rows(name, values = {}) {
    for (const statement of this.statements(this.questions.get(name) ?? '', values)) {
      while (statement.step()) yield statement;
    }
  }

  /**
   * Runs a statement of file.sql that has no rows.
   * @param {string} name
   */
  tell(name) {
    this.rows(name).next();
  }

  get isInTransaction() {
    return !this.sqlite.wasm.exports.sqlite3_get_autocommit(this.database.pointer);
  }

  /** @param {string} message */
  withoutPath(message) {
    return message.replaceAll(`${FOLDER}/`, '');
  }
}
