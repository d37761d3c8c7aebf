// The end of sqlite3.mjs: finds sqlite3.wasm, starts it, and puts SQLite's JavaScript API on it.
// It stands in for the loader of SQLite 3.40, which is no ES module and does not run in Node.

/**
 * @typedef {object} Options
 * @property {BufferSource} [wasmBinary] The contents of sqlite3.wasm, if you have read them.
 * @property {(name: string) => string | URL} [locateFile] Where it is, if not beside this module.
 * @property {Record<string, string>} [env] Environment variables, such as PM_ISA.
 * @property {(message: string, code: number) => void} [log] Gets SQLite's error log.
 */

/** @typedef {{ENV: Record<string, string>, FS: object}} Runtime What is used of Emscripten's. */

/**
 * @param {URL} url
 * @returns {Promise<BufferSource>}
 */
async function readWasm(url) {
  if (url.protocol === 'file:' && 'process' in globalThis) {
    const files = 'node:fs/promises'; // not a literal, which a bundler for pages would follow
    return (await import(files)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`sqlite-pm: cannot fetch ${url} (status ${response.status}); ` +
                    'serve it beside sqlite3.mjs, or pass locateFile');
  }
  return response.arrayBuffer();
}

/**
 * What SQLite's scripts get as `self`. They keep their state in it, so each instance has its own,
 * and nothing global is changed.
 * @returns {Record<string, any>}
 */
function privateScope() {
  return {
    BigInt,
    BigInt64Array,
    BigUint64Array,
    // Merely reading these throws where a page may not store anything.
    get localStorage() { return globalThis.localStorage; },
    get sessionStorage() { return globalThis.sessionStorage; },
  };
}

/**
 * @param {(settings: object) => Promise<Runtime>} startRuntime Emscripten's output.
 * @param {(self: object) => void} runScripts SQLite's scripts.
 * @returns {(options?: Options) => Promise<any>} Each call makes an instance with its own memory.
 */
export function makeLoader(startRuntime, runScripts) {
  return async function sqlite3InitModule({ wasmBinary, locateFile, env, log } = {}) {
    const url = () => new URL(locateFile?.('sqlite3.wasm') ?? 'sqlite3.wasm', import.meta.url);
    const compiled = await WebAssembly.compile(wasmBinary ?? await readWasm(url()));

    /** @type {WebAssembly.Exports} */
    let exports = {};
    /** @type {Runtime} */
    const runtime = await new Promise((resolve, reject) => {
      startRuntime({
        log,
        preRun: [(/** @type {Runtime} */ starting) => Object.assign(starting.ENV, env)],
        /**
         * @param {WebAssembly.Imports} imports
         * @param {(instance: WebAssembly.Instance) => void} receive
         */
        instantiateWasm(imports, receive) {
          WebAssembly.instantiate(compiled, imports).then((instance) => {
            exports = instance.exports;
            receive(instance);
          }).catch(reject);
          return {};
        },
      }).then(resolve, reject);
    });

    const scope = privateScope();
    runScripts(scope);
    const sqlite3 = scope.sqlite3ApiBootstrap({ exports });
    const { SQLITE_VERSION, SQLITE_VERSION_NUMBER, SQLITE_SOURCE_ID } = sqlite3.capi;
    sqlite3.version = {
      libVersion: SQLITE_VERSION,
      libVersionNumber: SQLITE_VERSION_NUMBER,
      sourceId: SQLITE_SOURCE_ID,
    };
    sqlite3.FS = runtime.FS;
    return sqlite3;
  };
}
