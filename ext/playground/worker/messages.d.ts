// What the page and its worker say to each other. A request gets any number of reports of progress,
// and then one answer or one error. Each names the file of sequences that it is about.

/** By the parameter's name, without its colon. Bytes are bound as a BLOB. */
export type Values = Record<string, string | number | Uint8Array | null>;

/** A file's contents, and the statement of file.sql that lists the names in it. */
export interface Listing { statement: string; contents: Uint8Array }

export type Request = { file: File } & (
  | { task: 'open' }
  | { task: 'job'; sql: string; values: Values; listing: Listing | null }
  | { task: 'own'; sql: string; values: Values }
  | { task: 'fasta'; regions: Region[] });

export interface Answers { open: Contents; job: Result; own: Result; fasta: Blob }

export type Reply =
  | { progress: Progress }
  | { answer: Answers[keyof Answers] }
  | { error: string; offset?: number; crashed: boolean };

export interface Progress {
  /** How much of the file has been read, from 0 to 1. */
  share: number;
  rows: number;
}

export interface Contents {
  sequences: Sequence[];
  alphabet: 'dna' | 'protein';
  features: Feature[];
  warnings: string[];
}

export interface Sequence {
  /** Its number in the file, from 1. */
  record: number;
  id: string;
  description: string;
  length: number;
  isCircular: boolean;
}

export interface Feature {
  id: string;
  name: string;
  type: string;
  start: number;
  end: number;
  strand: string;
}

export type Cell = null | number | bigint | string;

export interface Result {
  columns: string[];
  rows: Cell[][];
  /** The search was ended before its last row, since the page can hold no more. */
  isCut: boolean;
  warnings: string[];
  /** Of the request's listing. */
  labels: string[];
}

/** A record to be written as FASTA. Its stretches count from 0, and exclude their ends. */
export interface Region {
  record: number;
  header: string;
  stretches: [number, number][];
  isReversed: boolean;
}
