// Finds the library that this package carries for the platform. index.d.ts has the contract.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

/**
 * Node calls Alpine Linux `linux` too, but a library for glibc does not run there.
 * @returns {boolean}
 */
function runsOnMusl() {
  try {
    return fs.readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-');
  } catch {
    return false;
  }
}

/** @type {typeof import('./index.d.ts').getLoadablePath} */
function getLoadablePath() {
  const platform = `${process.platform}-${process.arch}${runsOnMusl() ? '-musl' : ''}`;
  const library = path.join(__dirname, platform, process.platform === 'win32' ? 'pm.dll' : 'pm.so');
  if (fs.existsSync(library)) return library;
  const carried = fs.readdirSync(__dirname).filter((name) => /^(linux|win32)-/.test(name));
  throw new Error(
    `sqlite-pm has no binary for ${platform}; this package has ${carried.join(' and ')}. ` +
      'Build the extension from its source, and give its path to loadExtension',
  );
}

/** @type {typeof import('./index.d.ts').load} */
function load(db, options) {
  if (typeof db?.loadExtension !== 'function') {
    throw new TypeError('sqlite-pm: load takes a connection that has loadExtension');
  }
  // After a failure SQLite adds the suffix and tries again, and reports only that second try.
  const library = getLoadablePath().replace(/\.(so|dll)$/, '');
  if (options?.output === true) db.loadExtension(library, 'sqlite3_pm_output_init');
  else db.loadExtension(library);
}

module.exports = { getLoadablePath, load };
