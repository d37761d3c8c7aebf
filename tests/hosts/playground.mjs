// Usage: node playground.mjs FOLDER NATIVE_LIBRARY SCREENSHOTS [PART_OF_A_NAME]
// Uses a copy of the playground in Chromium, and compares its hits with the native build's.
import { deepEqual, equal, match, ok } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PLANTED, PRIMER, genome, randomBases, reads } from './playground_inputs.mjs';
import { Visitor, launchChromium, serve } from './playground_visitor.mjs';

const [built, library, screenshots, only = ''] = process.argv.slice(2);
const scratch = fs.mkdtempSync(join(tmpdir(), 'pm-playground-'));
const site = join(scratch, 'site');
const READY = /^The file is ready/;
const ENDLESS = 'WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT * FROM n';

function write(name, contents) {
  fs.writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

const sample = (name) => resolve('sql/data', name);
const genomeFile = write('genome.fa', genome());

function nativeRows(file, sql) {
  const view = `CREATE TABLE sequences AS SELECT * FROM pm_fastx('${file}')`;
  const json = execFileSync('sqlite3', ['-init', '/dev/null', '-json', ':memory:',
                                        `.load ${library}`, view, sql], { maxBuffer: 1 << 30 });
  return JSON.parse(String(json) || '[]').map((row) => Object.values(row).map(String));
}

async function expectNativeRows(visitor, file) {
  const expected = nativeRows(file, await visitor.editor.inputValue());
  ok(expected.length > 0);
  deepEqual(await visitor.rows(), expected.slice(0, 10));
  const tsv = (await visitor.download('TSV')).slice(1);
  deepEqual(tsv.map((row) => row.map((field) => field.replaceAll('\\n', '\n'))), expected);
}

function photograph({ page }, name) {
  return page.screenshot({ path: join(screenshots, `playground-${name}.png`), fullPage: true });
}

async function timed(what, work) {
  const began = performance.now();
  const answer = await work();
  console.log(`  ${what}: ${((performance.now() - began) / 1000).toFixed(1)} s`);
  return answer;
}

const tests = {
  async 'each example gives the native rows in one click'(visitor) {
    await photograph(visitor, 'start');
    for (const [title, file, outcome] of [
      ['A primer with mismatches', 'lambda.fa', '1 hit'],
      ['A CRISPR guide', 'lambda.fa', '3 hits'],
      ['A restriction site', 'lambda.fa', '24 hits'],
      ['A protein motif', 'proteins.fa', '9 hits in 9 of 145 sequences'],
      ['A peptide in a genome', 'lambda.fa', '1 hit'],
    ]) {
      equal(await visitor.press(title), outcome);
      await photograph(visitor, title.split(' ')[1].toLowerCase());
      await expectNativeRows(visitor, sample(file));
    }
  },

  async 'the keyboard alone will do, and a narrow window'(visitor) {
    const { page } = visitor;
    await page.setViewportSize({ width: 360, height: 740 });
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    equal(await visitor.outcome(), '1 hit');
    deepEqual(await page.locator('mark').allTextContents(), ['A']);
    await photograph(visitor, 'narrow');
    equal(await page.locator('html').evaluate((html) => html.scrollWidth), 360);
    for (let step = 0; step < 5; step++) await page.keyboard.press('Tab');
    await page.keyboard.type('GGTTATCGAAATCAGCCGGGGGCGCC\n');
    equal(await visitor.outcome(), 'No hits');
    ok(await page.locator('#advice').isVisible());
  },

  async 'FASTA, FASTQ, GenBank and gzip are read, and their alphabet guessed'(visitor) {
    const packed = write('lambda.fa.gz', gzipSync(fs.readFileSync(sample('lambda.fa'))));
    for (const [file, alphabet, pattern] of [
      [sample('proteins.fa'), 'protein', 'RGD'],
      [sample('reads_1.fq'), 'dna', 'ACGTACGT'],
      [sample('plasmid.gb'), 'dna', 'AAGCTT'],
      [packed, 'dna', 'GAATTC'],
    ]) {
      match(await visitor.drop(file), READY);
      equal(await visitor.page.getByLabel('Alphabet').inputValue(), alphabet);
      await visitor.search(pattern);
      await expectNativeRows(visitor, file);
    }
    equal(await visitor.search('GGTCTC'), '2 hits');
    equal(await visitor.search('GGTCTC', { alphabet: 'protein' }), 'No hits');
  },

  async 'a hit across the origin of a chosen GenBank circle is split in BED'(visitor) {
    const [[bases]] = nativeRows(sample('plasmid.gb'), 'SELECT seq FROM sequences');
    const [chooser] = await Promise.all([visitor.page.waitForEvent('filechooser'),
                                         visitor.button('Choose a file').click()]);
    await chooser.setFiles(sample('plasmid.gb'));
    match(await visitor.outcome(), READY);
    const pattern = bases.slice(-8) + bases.slice(0, 12);
    equal(await visitor.search(pattern), '1 hit');
    deepEqual(await visitor.download('BED'), [['pSample', '1149', '1157', pattern, '0', '+'],
                                              ['pSample', '0', '12', pattern, '0', '+']]);
    const bars = await visitor.bars('plus');
    deepEqual([bars[0], bars.at(-1)], [0, 0.998]);
  },

  async 'only the records that a file calls circular are circles'(visitor) {
    const circle = fs.readFileSync(sample('plasmid.gb'), 'utf8');
    const line = circle.replace('circular', 'linear  ').replaceAll('pSample', 'pLinear');
    await visitor.drop(write('mixed.gb', line + circle));
    equal(await visitor.search('ACACCTAGAATTCGAGCTCG'), '1 hit in 1 of 2 sequences');
    equal((await visitor.rows())[0][0], 'pSample');
  },

  async 'patterns are read as they are pasted'(visitor) {
    await visitor.drop(sample('lambda.fa'));
    for (const pattern of ["5'-GAATTC-3'", '5′ gaa\u00a0ttc 3′', '\u200bGAA–TTC']) {
      equal(await visitor.search(pattern), '5 hits');
    }
    await visitor.drop(sample('proteins.fa'));
    const outcome = await visitor.search('GKT');
    match(outcome, /^12 hits/);
    for (const pattern of ['Gly-Lys-Thr', 'G-K-T.']) equal(await visitor.search(pattern), outcome);
  },

  async 'a search that waits for a file keeps its choices, and hides no failure'(visitor) {
    const { page } = visitor;
    const packed = gzipSync(fs.readFileSync(genomeFile), { level: 1 });
    const searchWhileReading = async (file) => {
      await page.locator('#pattern').fill(PRIMER);
      await page.locator('#file').setInputFiles(file);
      await page.locator('#status', { hasText: /^Reading/ }).evaluate((status) => {
        status.ownerDocument.getElementById('circular').click();
        status.ownerDocument.getElementById('search').requestSubmit();
      });
      return visitor.outcome();
    };
    match(await searchWhileReading(write('late.fa.gz', packed.subarray(0, -99))), /cannot be read/);
    match(await visitor.text('#problem'), /truncated/);
    equal(await searchWhileReading(genomeFile), '2 hits');
    match(await visitor.editor.inputValue(), /'dna circular'/);
  },

  async 'a genome of 20 MB gives its planted hits'(visitor) {
    match(await timed('reading 20 MB', () => visitor.drop(genomeFile)), READY);
    match(await visitor.text('#file-facts'), /20,000,000 letters in 1 DNA sequence$/);
    await visitor.fill(PRIMER, { allowance: 2, errors: 'edits' });
    equal(await timed('a primer with 2 edits', () => visitor.press('Search')), '4 hits');
    await photograph(visitor, 'genome');
    await expectNativeRows(visitor, genomeFile);
    deepEqual(await visitor.download('BED'), PLANTED.map(([start, strand, edits, letters]) =>
      ['chromosome', start - 1, start - 1 + letters.length, letters, edits, strand].map(String)));
    deepEqual(await visitor.bars('plus'), [0, 0.5]);
    deepEqual(await visitor.bars('minus'), [0.25, 0.998]);
  },

  async 'the count, the map and the download cover millions of hits'(visitor) {
    const [[count]] = nativeRows(genomeFile, "SELECT pm_count(seq, 'GA', 'dna') FROM sequences");
    await visitor.drop(genomeFile);
    const progress = await visitor.watchProgress();
    const hits = `${Number(count).toLocaleString('en')} hits`;
    equal(await timed(hits, () => visitor.search('GA')), hits);
    const shares = await progress();
    ok(shares.length >= 3);
    deepEqual(shares, shares.toSorted((a, b) => a - b));
    match(await visitor.text('#table .notice'), /first 10,000 of 2,\d{3},\d{3} rows/);
    match(await visitor.text('figcaption'), new RegExp(hits));
    equal((await visitor.bars('minus')).length, 500);
    await visitor.button('Next').click();
    deepEqual(await visitor.rows(), nativeRows(
      genomeFile, (await visitor.editor.inputValue()).replace(';', ' LIMIT 10 OFFSET 10')));
    await photograph(visitor, 'millions');
    equal((await timed('their BED', () => visitor.download('BED'))).length, Number(count));
  },

  async '100,000 reads are mapped'(visitor) {
    const file = write('reads.fq.gz', gzipSync(reads(100_000), { level: 1 }));
    const progress = await visitor.watchProgress();
    match(await timed('reading 100,000 reads', () => visitor.drop(file)), READY);
    ok((await progress()).length > 0);
    equal(await timed('searching them', () => visitor.search(PRIMER, { allowance: 1 })),
          '50,000 hits in 50,000 of 100,000 sequences');
    match(await visitor.page.locator('figcaption').first().textContent(), /50,000 hits/);
    deepEqual(await visitor.bars('plus'), [...PRIMER].map((_, at) => (100 + at) / 150));
    match(await visitor.text('#map .notice'), /first 1,000 of those/);
    await photograph(visitor, 'reads');
    await expectNativeRows(visitor, file);
  },

  async 'progress shows without a hit, and a new file overtakes the search'(visitor) {
    const contigs = Array.from({ length: 400 }, (_, at) => `>c${at}\n${randomBases(2e4, at + 1)}`);
    await visitor.drop(write('contigs.fa', contigs.join('\n')));
    await visitor.fill(String(randomBases(15_000, 999)), { allowance: 5000, errors: 'edits' });
    await visitor.button('Search').click();
    await visitor.page.locator('#progress-detail', { hasText: /^[1-9]\d?% · [\d.]+ s/ }).waitFor();
    match(await visitor.drop(sample('lambda.fa')), READY);
    equal(await visitor.search('GAATTC'), '5 hits');
  },

  async 'Stop ends a search inside one long row, and the page works on'(visitor) {
    const { page } = visitor;
    await visitor.drop(genomeFile);
    await visitor.fill(String(randomBases(50_000, 7)), { allowance: 15_000, errors: 'edits' });
    await visitor.button('Search').click();
    await page.locator('#progress-detail', { hasText: /^[2-9]\.\d s$/ }).waitFor();
    await photograph(visitor, 'working');
    const closed = page.workers()[0].waitForEvent('close', { timeout: 10_000 });
    equal(await visitor.press('Stop'), 'Stopped.');
    await closed;
    equal(await visitor.search(PRIMER), '2 hits');

    await visitor.editor.fill(ENDLESS);
    await page.keyboard.press('Control+Enter');
    await page.locator('#progress-detail', { hasText: 'rows so far' }).waitFor();
    await page.keyboard.press('Escape');
    equal(await visitor.outcome(), 'Stopped.');
    equal(await visitor.search(PRIMER), '2 hits');
  },

  async 'a file that changed before it is read again is not searched'(visitor) {
    await visitor.drop(write('changing.fa', '>a\nGAATTC\n'));
    await visitor.editor.fill(ENDLESS);
    await visitor.button('Run this SQL').click();
    equal(await visitor.press('Stop'), 'Stopped.');
    const file = write('changing.fa', '>a\nGAATTCGAATTC\n');
    fs.utimesSync(file, 1e9, 1e9);
    await visitor.search('GAATTC');
    match(await visitor.text('#problem'), /may have changed/);
    await visitor.drop(file);
    equal(await visitor.search('GAATTC'), '2 hits');
  },

  async 'a damaged file is explained, and the page works on'(visitor) {
    const packed = gzipSync(fs.readFileSync(sample('lambda.fa')));
    const huge = write('huge.fa', '>x\n');
    fs.truncateSync(huge, 501e6);
    const member = gzipSync(`>x\n${'A'.repeat(1e7)}\n`);
    for (const [file, cause] of [
      [write('cut.fa.gz', packed.subarray(0, 5000)), /truncated/],
      [write('table.csv', 'a,b\n1,2\n'), /CSV/],
      [write('empty.fa', ''), /no sequences/],
      [site, /may be a folder|no sequences/],
      [huge, /up to 500 MB/],
      [write('huge.fa.gz', Buffer.concat(Array(51).fill(member))), /up to 500 MB/],
      [write('short.fq', '@r1\nACGT\n+\nII'), /^line 4: 4 bases but 2 quality values/],
    ]) {
      match(await visitor.drop(file), /cannot be read/);
      match(await visitor.text('#problem'), cause);
    }
    await photograph(visitor, 'damaged');
    match(await visitor.search('GAATTC'), /^Choose a file/);
    await visitor.drop(sample('lambda.fa'), sample('plasmid.gb'));
    match(await visitor.text('#problem'), /one file at a time/);
    await visitor.drop(sample('lambda.fa'));
    equal(await visitor.search('GAATTC'), '5 hits');
    equal(await visitor.text('#problem'), '');
  },

  async 'a bad pattern is explained, and stays inside its quotes'(visitor) {
    await visitor.drop(sample('lambda.fa'));
    for (const [pattern, allowance, cause] of [
      ['GAJTC', 0, /^'J' at position 3/],
      ['GA', 2, /would match anything/],
      ["A', 'dna'); DROP VIEW sequences; --", 0, /position 2/],
    ]) {
      equal(await visitor.search(pattern, { allowance }), 'That search did not work.');
      match(await visitor.text('#problem'), cause);
    }
    ok((await visitor.editor.inputValue()).includes("'A'', ''dna''); DROP VIEW sequences; --'"));
    equal(await visitor.search('GAATTC'), '5 hits');
  },

  async 'markup stays text, and formulas are guarded'(visitor) {
    const markup = '<img/src=x/onerror=alert(1)>';
    const formulas = ['=1+1', '+1+1', '-1+1', '@SUM(1)', '"=1+1"', '＝1+1'];
    const ids = [markup, ...formulas];
    const records = ids.map((id) => `>${id} a\t=2\nTTGAGACCTT\n`).join('');
    await visitor.drop(write('<img src=x>.fa', records));
    await visitor.search('GGTCTC');
    deepEqual((await visitor.rows()).map(([id]) => id), ids);
    equal(await visitor.page.locator('figcaption b').nth(1).textContent(), markup);
    equal(await visitor.page.locator('img').count(), 0);
    await photograph(visitor, 'markup');
    const guarded = [markup, ...formulas.map((id) => `'${id}`)];
    deepEqual(await visitor.download('BED'),
              guarded.map((id) => [id, '2', '8', 'GGTCTC', '0', '-']));

    await visitor.run(`SELECT id AS "=<img>", description, 'a' || char(13, 10, 8232) || '\\' AS b,
                       ' =1' AS c, -5 AS d, '-' AS e, NULL AS f FROM sequences`);
    equal(await visitor.page.locator('img').count(), 0);
    deepEqual(await visitor.download('TSV'), [
      ["'=<img>", 'description', 'b', 'c', 'd', 'e', 'f'],
      ...guarded.map((id) => [id, 'a\\t=2', 'a\\r\\n\\u2028\\\\', "' =1", '-5', '-', ''])]);
    await visitor.run('SELECT * FROM "<img src=x>"');
    equal(await visitor.text('#problem'), 'no such table: <img src=x>');
  },

  async 'sequences that share an id keep their own lines on the map'(visitor) {
    await visitor.drop(write('twins.fa', '>a\nGGTCTCAAAA\n>a\nAAAAAAAAAAAAAAGGTCTC\n'));
    equal(await visitor.search('GGTCTC'), '2 hits in 2 of 2 sequences');
    deepEqual([(await visitor.bars('plus', 0))[0], (await visitor.bars('plus', 1))[0]], [0, 0.7]);
    equal(await visitor.run((await visitor.editor.inputValue()).replace('record, ', '')), '2 rows');
    match(await visitor.text('#map .notice'), /Not on the map: 2 rows/);
    ok(await visitor.button('Download BED').isHidden());
  },

  async 'edited SQL runs, whatever its shape'(visitor) {
    await visitor.press('A CRISPR guide');
    await visitor.run((await visitor.editor.inputValue()).replace(';', ' ORDER BY distance;'));
    deepEqual((await visitor.rows()).map((row) => row[4]), ['0', '4', '5']);

    equal(await visitor.run(`CREATE TABLE t(a); INSERT INTO t VALUES (9007199254740993);
      SELECT a, 1.5 AS a, NULL, x'00ff', '', seq FROM t, sequences; -- done`), '1 row');
    const [row] = await visitor.rows();
    deepEqual(row.slice(0, 5), ['9007199254740993', '1.5', 'NULL', "x'00FF'", '']);
    match(row[5], /^GGGCGGCGACC[ACGT]+… \(48,502 bytes in all\)$/);
    ok(await visitor.page.locator('#map-part').isHidden());
    await photograph(visitor, 'sql');
    equal((await visitor.download('TSV'))[1][5].length, 48_502);

    equal(await visitor.run('INSERT INTO t VALUES (2) RETURNING a'), '1 row');
    ok(await visitor.button('Download TSV').isHidden());
    match(await visitor.run('DROP TABLE t'), /^Done/);
    equal(await visitor.run('SELECT 1 WHERE 0'), '0 rows');
    for (const [sql, cause] of [['SELEC 1', /syntax error/], [' -- nothing', /no SQL/]]) {
      await visitor.run(sql);
      match(await visitor.text('#problem'), cause);
    }
    equal(await visitor.press('Search'), '3 hits');
  },

  async 'the policy keeps the page and its worker from another address'(visitor) {
    await visitor.press('A restriction site');
    const other = await serve(script, site);
    const tryFetch = (url) => fetch(url, { mode: 'no-cors' }).then(() => 'sent', () => 'refused');
    try {
      for (const scope of [visitor.page, visitor.page.workers()[0]]) {
        equal(await scope.evaluate(tryFetch, server.address), 'sent');
        equal(await scope.evaluate(tryFetch, other.address), 'refused');
      }
    } finally {
      other.stop();
    }
    visitor.complaints = visitor.complaints.filter((line) => !/Content Security Policy/.test(line));
    visitor.requests = visitor.requests.filter((request) => request.url() !== other.address);
  },

  async 'the server gives out its folder and nothing beside it'() {
    match(server.address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    for (const [path, status] of [['NOTICES', 200], ['..%2fgenome.fa', 404], ['page/', 404]]) {
      equal((await fetch(server.address + path)).status, status);
    }
  },
};

/** After every test: the page asked for its own files alone, and sent nothing along. */
function expectNothingLeft({ requests, complaints }) {
  deepEqual(complaints, []);
  ok(requests.length > 0);
  for (const request of requests) {
    const url = request.url();
    ok(url.startsWith(server.address), url);
    ok(fs.existsSync(join(site, url.slice(server.address.length))), url);
    equal(request.method(), 'GET');
  }
}

fs.cpSync(built, site, { recursive: true });
fs.mkdirSync(screenshots, { recursive: true });
const script = write('serve.mjs', fs.readFileSync('ext/playground/serve.mjs'));
const server = await serve(script, site);
let [passed, failed] = [0, 0];
let browser;
try {
  browser = await launchChromium();
  for (const [name, test] of Object.entries(tests).filter(([name]) => name.includes(only))) {
    const visitor = await Visitor.arrive(browser, server.address);
    try {
      await test(visitor);
      expectNothingLeft(visitor);
      passed++;
    } catch (error) {
      console.log(`FAILED: ${name}\n${error.stack.slice(0, 2000)}`, visitor.complaints);
      failed++;
    }
    await visitor.leave();
  }
} finally {
  server.stop();
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
