// What the page and its worker say to each other. A request gets any number of reports of progress,
// and then one answer or one error.

export type Format = 'tsv' | 'bed';

export type Request =
  | { job: 'open'; file: File }
  | { job: 'run'; sql: string }
  | { job: 'download'; sql: string; format: Format };

export interface Answers { open: Contents; run: Result; download: Blob }

export type Reply =
  | { progress: Progress }
  | { answer: Answers[keyof Answers] }
  | { error: string; crashed: boolean };

export interface Progress {
  /** How much of the file lies behind, from 0 to 1. */
  share: number;
  rows: number;
}

export interface Contents {
  sequences: number;
  letters: number;
  alphabet: 'dna' | 'protein';
  /** How many of the sequences the file calls circular. */
  circles: 'none' | 'some' | 'all';
  idsRepeat: boolean;
}

/** The start of a text that is too long to show, or the size of a BLOB. */
export interface Excerpt { start: string; bytes: number }
export type Cell = null | number | bigint | string | Excerpt;

export interface Result {
  columns: string[];
  firstRows: Cell[][];
  rowCount: number;
  /** Null unless the columns give places in the sequences. */
  map: HitMap | null;
  /** The statement that gave the rows, or null if running it again would change something. */
  repeatableSql: string | null;
}

export interface HitMap {
  /** The first sequences with hits. */
  tracks: Track[];
  /** Every hit, by its position in its own sequence. */
  pooled: Track;
  sequencesHit: number;
  /** Rows that name no place in the file. */
  unplaced: number;
}

export interface Track {
  id: string;
  length: number;
  plus: Strand;
  minus: Strand;
}

export interface Strand {
  hits: number;
  /** How many hits touch each of the equal stretches of the sequence. */
  bins: Int32Array;
}
