/** A connection that can load extensions, such as a `Database` of better-sqlite3. */
export interface Connection {
  loadExtension(path: string, entryPoint?: string): unknown;
}

/** The path of the extension. Throws if the package has none for this platform. */
export function getLoadablePath(): string;

export interface Options {
  /** Lets the connection's SQL write any file through `pm_output`. */
  output?: boolean;
}

/** Adds the `pm_` functions and tables to a connection. */
export function load(db: Connection, options?: Options): void;
