// Reads one file into a database in memory, where SQL sees it as `sequences`.
import { Reporter } from './progress.js';
import { Refusal, statementsOf } from './statements.js';

/** @import { Sqlite } from '../sqlite3.mjs' */
/** @import { Contents } from './messages.js' */

/**
 * @typedef {object} Sequence
 * @property {string} id
 * @property {number} length
 * @property {number} before The letters of the sequences before it.
 */

const MOST_MEGABYTES = 500;
const MOST_SEQUENCES = 2_000_000;
const PAGE_SIZE = 65536;
const TOO_LARGE = `The playground takes up to ${MOST_MEGABYTES} MB, unpacked, and ` +
  `${MOST_SEQUENCES.toLocaleString('en')} sequences. Use sqlite-pm in the sqlite3 shell for more.`;
const TOO_LONG = 'The page ran out of memory, as it may for a sequence of over 250 million ' +
  'letters. Use sqlite-pm in the sqlite3 shell for that.';

// The view lets any query report its progress. Reading a column costs a walk over those before it,
// so the long ones come last.
const LOAD = `
  PRAGMA page_size = ${PAGE_SIZE};
  PRAGMA max_page_count = ${Math.ceil(MOST_MEGABYTES * 1e6 / PAGE_SIZE)};
  CREATE TABLE stored(record INTEGER PRIMARY KEY, id, description, length, circular, seq, qual);
  INSERT INTO stored
    SELECT rowid, id, description, ifnull(length(seq), 0), pm_circular, seq, qual
    FROM pm_fastx('/input/file') LIMIT ${MOST_SEQUENCES + 1};
  CREATE VIEW sequences AS SELECT * FROM stored WHERE report_progress(record);
  PRAGMA max_page_count = ${Math.ceil(2 * MOST_MEGABYTES * 1e6 / PAGE_SIZE)};`;

const SOME_LETTERS = `
  SELECT ifnull(group_concat(substr(seq, 1, 2000), ''), '')
  FROM (SELECT seq FROM stored LIMIT 200)`;

/**
 * @param {string} sample
 * @returns {Contents['alphabet']}
 */
function guessAlphabet(sample) {
  const letters = sample.replace(/[^A-Z]/gi, '');
  return letters.replace(/[ACGTUN]/gi, '').length <= 0.2 * letters.length ? 'dna' : 'protein';
}

export class Store {
  /** @type {Sequence[]} In the file's order. */
  sequences = [];
  /** @type {Map<string, Sequence | null>} Null for an id that several have. */
  byId = new Map();
  letters = 0;
  reporter = new Reporter();

  /** @param {Sqlite} sqlite */
  constructor(sqlite) {
    this.sqlite = sqlite;
    this.database = new sqlite.oo1.DB(':memory:');
    this.database.createFunction('report_progress', (_, record) => {
      this.reporter.reach(this.shareBefore(this.sequences[record - 1], 1));
      return 1;
    });
  }

  /**
   * @param {Sequence | undefined} sequence
   * @param {number} position
   */
  shareBefore(sequence, position) {
    return sequence && this.letters ? (sequence.before + position - 1) / this.letters : 0;
  }

  /** @param {string} sql */
  statements(sql) {
    this.reporter = new Reporter();
    return statementsOf(this.sqlite, this.database, sql);
  }

  /**
   * @param {File} file
   * @returns {Contents}
   */
  open(file) {
    if (file.size > MOST_MEGABYTES * 1e6) throw new Refusal(TOO_LARGE);
    this.#mount(file);
    try {
      for (const statement of this.statements(LOAD)) while (statement.step());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { message } = error;
      if (message === 'database or disk is full') throw new Refusal(TOO_LARGE);
      if (/^(pm_fastx: )?out of memory/.test(message)) throw new Refusal(TOO_LONG);
      throw new Refusal(message.replace(/^pm_fastx: (\/input\/file[,:] )?/, ''));
    }
    this.#list();
    if (this.sequences.length === 0) throw new Refusal('It holds no sequences.');
    if (this.sequences.length > MOST_SEQUENCES) throw new Refusal(TOO_LARGE);
    const circles = this.database.selectValue('SELECT count(*) FROM stored WHERE circular');
    return {
      sequences: this.sequences.length,
      letters: this.letters,
      alphabet: guessAlphabet(String(this.database.selectValue(SOME_LETTERS))),
      circles: circles === this.sequences.length ? 'all' : circles ? 'some' : 'none',
      idsRepeat: this.byId.size < this.sequences.length,
    };
  }

  /**
   * pm_fastx reads the file piece by piece, so it is never in memory twice.
   * @param {File} file
   */
  #mount(file) {
    /** @type {(start: number, end: number) => Blob} */
    const slice = (start, end) => {
      this.reporter.reach(start / file.size);
      return file.slice(start, end);
    };
    const { FS } = this.sqlite;
    const blobs = [{ name: 'file', data: { size: file.size, slice } }];
    FS.mkdir('/input');
    FS.mount(FS.filesystems.WORKERFS, { blobs }, '/input');
  }

  #list() {
    for (const row of this.statements('SELECT id, length FROM stored')) {
      while (row.step()) {
        const sequence = { id: row.text(0), length: row.number(1), before: this.letters };
        this.sequences.push(sequence);
        this.byId.set(sequence.id, this.byId.has(sequence.id) ? null : sequence);
        this.letters += sequence.length;
      }
    }
  }
}
