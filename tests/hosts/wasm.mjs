// Usage: node tests/hosts/wasm.mjs FOLDER LIBRARY
// Tests a copy of the WebAssembly build in FOLDER, in Node and in Chromium. The native LIBRARY, in
// the sqlite3 shell, gives the answers to compare with.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { randomBases } from './playground_inputs.mjs';

const [folder, library] = process.argv.slice(2);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'sqlite-pm-wasm-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
fs.cpSync(folder, scratch, { recursive: true });
const inScratch = (name) => path.join(scratch, name);

const globalsBefore = Object.keys(globalThis);
const { default: init } = await import(pathToFileURL(inScratch('sqlite3.mjs')));
console.warn = () => {}; // SQLite's API warns of each statement that fails

const tally = { passed: 0, failed: 0 };
async function test(name, body) {
  try {
    await body();
    tally.passed++;
  } catch (error) {
    tally.failed++;
    console.log(`FAILED ${name}\n${String(error.stack).slice(0, 2000)}`);
  }
}

const rows = (db, sql, bind) => db.exec({ sql, bind, returnValue: 'resultRows' });
const lines = (db, sql, bind) => rows(db, sql, bind).map((row) => row.join('|')).join('\n');

function native(file, sql) {
  const args = ['-bail', '-init', os.devNull, '-batch', '-cmd', `.load "${library}"`, file];
  return execFileSync('sqlite3', args, { input: sql, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
}

function openCopy(sqlite3, file) {
  sqlite3.FS.writeFile('/copy.db', fs.readFileSync(file));
  return new sqlite3.oo1.DB('/copy.db');
}

const sqlite3 = await init();
const db = new sqlite3.oo1.DB();
const lambda = fs.readFileSync('sql/data/lambda.fa');

// ---- The files of cases ----

const HIT = `strand || start || '..' || "end" || iif(distance, '~' || distance, '')`;

function casesIn(file) {
  const [, ...cases] = fs.readFileSync(file, 'utf8').split('\n').filter(Boolean);
  return cases.map((line) => line.split('\t'));
}

function checkCase(db, [, seq, pat, algo, hits], inTablesToo) {
  const expected = hits === 'none' ? [] : hits.split(' ').filter(Boolean);
  const hitsOf = (table, bind) => rows(db, `SELECT ${HIT} FROM ${table}`, bind).flat();
  assert.deepEqual(hitsOf('pm_matches(?, ?, ?)', [seq, pat, algo]), expected);
  assert.equal(db.selectValue('SELECT pm_count(?, ?, ?)', [seq, pat, algo]), expected.length);
  if (!inTablesToo) return;
  const alphabet = /\bdna\b/.test(algo) ? 'dna' : /prosite/.test(algo) ? 'protein' : '';
  db.exec(`DROP TABLE IF EXISTS pats; CREATE VIRTUAL TABLE pats USING pm_patterns('${algo}');
           DROP TABLE IF EXISTS ix; CREATE VIRTUAL TABLE ix USING pm_index(${alphabet})`);
  rows(db, 'INSERT INTO pats(pattern) VALUES (?)', [pat]);
  rows(db, 'INSERT INTO ix(seq) VALUES (?)', [seq]);
  assert.deepEqual(hitsOf('pats(?)', [seq]), expected);
  assert.deepEqual(hitsOf('ix(?, ?)', [pat, algo]), expected);
}

for (const [isa, env] of [['simd128', {}], ['portable', { PM_ISA: 'portable' }]]) {
  const db = new (await init({ env })).oo1.DB();
  await test(`${isa} is chosen`, () =>
    assert.equal(db.selectValue("SELECT detail FROM pm_features WHERE name = 'vectors'"), isa));
  for (const file of ['matches.tsv', 'additions.tsv']) {
    for (const row of casesIn(`tests/data/${file}`)) {
      await test(`${isa}: ${row[0]}`, () => checkCase(db, row, file === 'additions.tsv'));
    }
  }
}

// ---- The module ----

await test('no part is left out', () => assert.equal(
  lines(db, 'SELECT name FROM pm_features WHERE available'),
  'files\ngzip\nzstd\nxz\nbzip2\nregex\nvectors'));

await test('each library has its notice', () => assert.deepEqual(
  fs.readFileSync(inScratch('NOTICES'), 'utf8').match(/(?<=^======== )\S+/gm),
  ['libisal', 'libzstd', 'xz-utils', 'bzip2', 'pcre2', 'SQLite', 'Emscripten']));

await test('nothing global is set', () => assert.deepEqual(Object.keys(globalThis), globalsBefore));

await test('the binary may be given, or be elsewhere', async () => {
  const elsewhere = pathToFileURL(inScratch('elsewhere.wasm'));
  await assert.rejects(init({ locateFile: () => elsewhere }), /elsewhere\.wasm/);
  await assert.rejects(init({ wasmBinary: lambda }), WebAssembly.CompileError);
  const other = await init({ wasmBinary: fs.readFileSync(inScratch('sqlite3.wasm')) });
  assert.equal(new other.oo1.DB().selectValue("SELECT pm_find('abc', 'c')"), 3);
});

await test('a rowid keeps 64 bits', () => {
  const rowid = 2n ** 62n + 1n;
  db.exec('CREATE VIRTUAL TABLE wide USING pm_index(dna)');
  rows(db, "INSERT INTO wide(rowid, seq) VALUES (?, 'GATTACA')", [rowid]);
  assert.deepEqual(rows(db, "SELECT rowid, start FROM wide('TTAC')"), [[rowid, 3]]);
});

await test('a number is not cut to 32 bits', () => {
  assert.throws(() => db.exec("SELECT pm_find('A', 'A', 'flank=4294967297')"), /0 to 1000000000/);
  assert.equal(db.selectValue("SELECT pm_fasta('a', 'ACGT', 4294967297)"), '>a\nACGT');
});

// ---- Files ----

const SITES = "SELECT start, strand FROM pm_fastx(?), pm_matches(seq, 'GGTCTC', 'dna')";
for (const packer of ['cat', 'gzip', 'zstd', 'xz', 'bzip2']) {
  await test(`a BLOB and a file through ${packer}`, () => {
    const packed = new Uint8Array(execFileSync(packer, { input: lambda }));
    sqlite3.FS.writeFile(`/λ.${packer}`, packed);
    for (const source of [packed, `/λ.${packer}`, `/*.${packer}`]) {
      assert.equal(lines(db, SITES, [source]), '11424|-\n42715|-');
    }
    if (packer !== 'cat') assert.throws(() => rows(db, SITES, [packed.slice(0, -9)]), /pm_fastx: /);
  });
}

await test('GenBank, whose entries declare their length', () => {
  const read = (source) => `SELECT id, length(seq), pm_count(seq, 'A') FROM pm_fastx(${source})`;
  assert.equal(lines(db, read('?'), [new Uint8Array(fs.readFileSync('sql/data/plasmid.gb'))]),
               native(':memory:', read("'sql/data/plasmid.gb'")));
});

await test("the machine's files are out of reach", () =>
  assert.throws(() => rows(db, SITES, [path.resolve('sql/data/lambda.fa')]), /no such file/));

// ---- Stored tables ----

await test('format 1', () => {
  const db = openCopy(sqlite3, 'tests/data/format-1.db');
  for (const table of ['dna', 'protein', 'text']) {
    db.exec(`INSERT INTO ${table}(${table}) VALUES ('integrity-check')`);
  }
  assert.equal(lines(db, "SELECT id, start FROM dna('GGTTATCGAAATCAGCCACAGCGCC')"), 'lambda|7606');
  assert.equal(lines(db, "SELECT start FROM protein('LLAGDER', 'il')"), '3');
  assert.equal(lines(db, "SELECT start FROM text('café au')"), '7');
  assert.equal(lines(db, "SELECT label FROM sites('TTGAATTCGGATCC')"), 'EcoRI\nBamHI');
  db.close();
});

await test('a second connection waits its turn', () => {
  const [writer, other] = [1, 2].map(() => new sqlite3.oo1.DB('/shared.db'));
  writer.exec('CREATE VIRTUAL TABLE ix USING pm_index(dna); BEGIN');
  rows(writer, 'INSERT INTO ix(seq) SELECT seq FROM pm_fastx(?)', [new Uint8Array(lambda)]);
  assert.equal(other.selectValue('SELECT count(*) FROM ix'), 0);
  assert.throws(() => other.exec("INSERT INTO ix(seq) VALUES ('GGTCTC')"), /locked/);
  // What outgrows the cache is written to the file before the commit.
  writer.exec('PRAGMA cache_size = 5; CREATE TABLE large AS SELECT zeroblob(1000000)');
  assert.throws(() => other.exec('SELECT count(*) FROM ix'), /locked/);
  writer.exec('COMMIT');
  assert.equal(lines(other, "SELECT start FROM ix('GGTCTC')"), '11424\n42715');
  assert.equal(other.selectValue('PRAGMA integrity_check'), 'ok');
  writer.close();
  other.close();
});

// Matchers read a stored row through a pointer to where it would start. The row is longer than the
// addresses of a new instance are high, so that this pointer wraps around 0.
const genome = String(randomBases(30_000_000, 1));
const late = genome.slice(-5000, -4976);
const GUIDES = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 200)
                SELECT pm_region('genome', 'one', i * 149000, i * 149000 + 19) FROM n`;
const summary = (table) =>
  `SELECT count(*), sum(start), sum("end"), sum(distance), max(matched) FROM ${table}`;

await test('a database that is written here', () => {
  const db = new sqlite3.oo1.DB('/written.db');
  db.exec(`CREATE VIRTUAL TABLE genome USING pm_index(dna);
           CREATE VIRTUAL TABLE guides USING pm_patterns('dna mismatches=3')`);
  rows(db, "INSERT INTO genome(id, seq) VALUES ('one', ?)", [genome]);
  db.exec(`INSERT INTO guides(pattern) ${GUIDES}`);
  db.close();
  fs.writeFileSync(inScratch('written.db'), sqlite3.FS.readFile('/written.db'));
  assert.equal(native(inScratch('written.db'), `
    INSERT INTO genome(genome) VALUES ('integrity-check');
    SELECT start FROM genome('${late}'); SELECT count(*) FROM guides`), '29995001\n200');
});

const fresh = openCopy(await init(), inScratch('written.db'));
fresh.exec('PRAGMA cache_size = 50; PRAGMA threads = 4');
const SEARCHES = [
  ['GAATTC', ''], [late, ''], [late, 'mismatches=6'], [late, 'edits=5'],
  [late, 'mismatches=3 gaps=2 exact3=3'], [genome.slice(-900, -600), 'edits=20%'],
  [genome.slice(-9) + genome.slice(0, 9), 'circular'], ['GGWCCNNNRYGG', 'nooverlap'],
  ['TTGACA-x(15,19)-TATAAT', 'prosite'], ['GA(TC){3,}[AG]T', 'regex'], ['MKWH', 'translate'],
  ['A [9 0 0 0 9 0 9 1] C [0 9 0 0 0 0 0 8] G [0 0 9 0 0 9 0 0] T [0 0 0 9 0 0 0 0]'
    .replaceAll('] ', ']\n'), 'matrix'],
];
const QUERIES = [
  ...SEARCHES.map(([pat, algo]) => summary(`genome('${pat}', '${algo}')`)),
  summary("genome WHERE pm_pat IN (SELECT pattern FROM guides) AND pm_algo = 'mismatches=3'"),
  summary('guides((SELECT seq FROM genome))'),
  ...SEARCHES.map(([pat, algo]) =>
    summary(`pm_matches((SELECT seq FROM genome), '${pat}', 'dna ${algo}')`)),
  summary("pm_matches((SELECT seq FROM genome), 'GATTACAGAT', 'horspool')"),
  "SELECT count(*), sum(start) FROM pm_digest((SELECT seq FROM genome), 'EcoRI BsaI')",
];
for (const query of QUERIES) {
  await test(`as the native build: ${query.slice(0, 160)}`, () => {
    const expected = native(inScratch('written.db'), query);
    assert.match(expected, /^[1-9]/);
    assert.equal(lines(fresh, query), expected);
  });
}

// ---- Running short ----

await test('memory that runs out is an error', async () => {
  const db = new (await init()).oo1.DB();
  assert.throws(() => db.exec("SELECT pm_find(zeroblob(79000000), 'A', 'suffix_tree')"),
                /out of memory/);
  assert.equal(db.selectValue("SELECT pm_find('CA', 'A', 'suffix_tree')"), 2);
});

await test('the stack holds the deepest SQL and the deepest expression', () => {
  const pattern = `${'('.repeat(240)}A${')'.repeat(240)}`;
  assert.equal(db.selectValue(`SELECT pm_find('CA', ?, 'regex')${' + 1'.repeat(990)}`, [pattern]),
               992);
  assert.equal(db.selectValue("SELECT pm_count(printf('%.200000cC', 'A'), '^(A|G)+C', 'regex')"),
               1);
});

await test('a progress handler stops a statement', () => {
  const db = new sqlite3.oo1.DB();
  const handler = sqlite3.wasm.installFunction(() => 1, 'i(p)');
  sqlite3.wasm.exports.sqlite3_progress_handler(db.pointer, 10000, handler, 0);
  assert.throws(() => rows(db, "SELECT sum(start) FROM pm_matches(?, 'A')", [genome]), /interrupt/);
});

// ---- The manual's examples, in Node and in Chromium ----

const [example, printed, mounting] =
  fs.readFileSync('docs/browser.md', 'utf8').match(/(?<=^```(?:js|text)\n)[^]*?(?=^```)/gm);

await test('the example in Node', () => {
  fs.writeFileSync(inScratch('example.mjs'), example);
  assert.equal(execFileSync(process.execPath, [inScratch('example.mjs')]).toString(), printed);
});

// Gives what the page's script posts to /report.
async function reportOfPage(script) {
  const types = { '.html': 'text/html', '.mjs': 'text/javascript', '.wasm': 'application/wasm' };
  fs.writeFileSync(inScratch('page.html'), `<!doctype html><meta charset="utf-8">
    <script>const report = (body) => fetch('/report', { method: 'POST', body }); onerror = report;
    </script><script type="module">${script}</script>`);
  const server = http.createServer(async (request, response) => {
    const file = inScratch(path.basename(request.url)), type = types[path.extname(file)];
    if (type) response.setHeader('Content-Type', type).write(fs.readFileSync(file));
    if (request.method === 'POST') server.emit('report', (await request.toArray()).join(''));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = spawn('chromium', [
    '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
    '--disable-background-networking', '--disable-component-update',
    `--user-data-dir=${fs.mkdtempSync(inScratch('profile-'))}`,
    ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
    `http://127.0.0.1:${server.address().port}/page.html`,
  ], { stdio: 'ignore' });
  const ended = once(browser, 'exit');
  try {
    return (await once(server, 'report', { signal: AbortSignal.timeout(90_000) }))[0];
  } finally {
    browser.kill();
    server.close();
    await ended;
  }
}

await test('the example in a page', async () => assert.equal(await reportOfPage(`
  let printed = '';
  console.log = (line) => { printed += line + '\\n'; };
  ${example}
  report(printed);`), printed));

await test('a File that a worker mounts', async () => {
  fs.writeFileSync(inScratch('worker.mjs'), `
    import sqlite3InitModule from './sqlite3.mjs';
    const sqlite3 = await sqlite3InitModule(), db = new sqlite3.oo1.DB();
    const bytes = new Uint8Array([${execFileSync('gzip', { input: lambda }).join()}]);
    const file = new File([bytes], 'lambda.fa.gz');
    ${mounting}
    postMessage(db.selectValue("SELECT pm_find(seq, 'GGTCTC', 'dna') FROM genome"));`);
  assert.equal(await reportOfPage(`
    const worker = new Worker('worker.mjs', { type: 'module' });
    worker.onmessage = (event) => report(event.data);`), '11424');
});

console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = Number(tally.failed > 0);
