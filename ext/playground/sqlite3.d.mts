// What the playground uses of build/wasm/sqlite3.mjs, so that types are checked without that build.

export interface Database {
  pointer: number;
  createFunction(name: string, body: () => string): void;
}

export interface Sqlite {
  oo1: { DB: new (name: string) => Database };
  capi: { sqlite3_errmsg(database: number): string;
          sqlite3_bind_parameter_index(statement: number, name: string): number;
          sqlite3_column_name(statement: number, column: number): string };
  wasm: {
    exports: Record<string, (...values: number[]) => number> &
             { sqlite3_column_int64(statement: number, column: number): bigint };
    heap8u(): Uint8Array;
    alloc(size: number): number;
    dealloc(address: number): void;
    getPtrValue(address: number): number;
  };
  FS: { mkdir(path: string): void; filesystems: { WORKERFS: object };
        mount(kind: object, contents: object, path: string): void; unmount(path: string): void };
}

export default function sqlite3InitModule(options: { log(message: string): void }): Promise<Sqlite>;
