// The playground's jobs against the command, its pictures and tables, and large input.
/* global DOMParser, document */
import { deepEqual, equal, match, ok } from 'node:assert/strict';
import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { PLANTED, PRIMER, genome, randomBases, reads } from './playground_inputs.mjs';
import { until } from './playground_visitor.mjs';

const READY = 'The sequences are ready.';

export function testsOfJobs({ program, write, sample, commandLines, photograph, serveAnother }) {
  const [lambda, plasmid, proteins] = ['lambda.fa', 'plasmid.gb', 'proteins.fa'].map(sample);
  const chromosome = write('genome.fa', genome());

  /** The page writes 20.2 where SQLite may write 20.20, and 5 for 5.0. */
  async function expectRowsOf(visitor, ...words) {
    const asValues = (lines) =>
      lines.map((line) => line.map((field) => Number(field || NaN) || field));
    const expected = commandLines(...words);
    ok(expected.length > 1);
    deepEqual(asValues(await visitor.download('tsv')), asValues(expected));
  }

  const examples = [
    [
      'find',
      'A primer',
      '1 hit for GGTTATCGAAATCAGCCTCAGCGCC in lambda.fa',
      [lambda, '-m', '2', '--alignment'],
    ],
    [
      'find',
      'A protein motif',
      '9 hits for [AG]-x(4)-G-K-[ST] in 9 of the 145 sequences of proteins.fa',
      [proteins, '--algo', 'prosite', '--alignment'],
    ],
    [
      'find',
      'A peptide',
      '1 hit for MSTKKPLTQEQLEDAKRL in lambda.fa',
      [lambda, '-e', '2', '--translate', '--alignment'],
    ],
    ['pcr', 'Three primer pairs', '2 products for control, cro, M13 in lambda.fa', [lambda]],
    ['digest', 'The HindIII ladder', '7 fragments for HindIII in lambda.fa', [lambda]],
    ['digest', 'A plasmid', '3 fragments for EcoRI, PstI, BglII in plasmid.gb', [plasmid]],
    [
      'offtargets',
      'A Cas9 guide',
      '2 sites for ATAAGTCGCAGATCAGCAGG in lambda.fa',
      [lambda, '-b', '1'],
    ],
    ['motifs', 'operators', '8 sites for operator in lambda.fa', [lambda, '--p', '1e-6']],
  ];

  return {
    async 'each example gives the rows of the command, at three widths'(visitor) {
      await photograph(visitor, 'start');
      for (const [job, title, outcome, words] of examples) {
        equal(await visitor.example(job, title), outcome);
        match(await visitor.text('#shows'), /^Example: .+\.$/);
        const typed = await visitor.value('#fields textarea');
        await expectRowsOf(
          visitor,
          job,
          ['pcr', 'motifs'].includes(job) ? write('typed', typed) : typed,
          ...words,
        );
        for (const width of [360, 768, 1280]) {
          await visitor.resize(width);
          await until(`the page to fit ${width}`, () =>
            visitor.page.$eval('html', (html) => html.scrollWidth <= html.clientWidth),
          );
          await photograph(visitor, `${title.split(' ').at(-1).toLowerCase()}-${width}`);
        }
      }
    },

    async 'a form has the parameters that its recipe declares'(visitor) {
      for (const job of ['find', 'pcr', 'digest', 'offtargets', 'motifs']) {
        await visitor.set({ job });
        const declared = commandLines(job, '--help')
          .flatMap(([line]) => line.match(/^ {2}(?:-\w, )?--(\w+)/)?.[1] ?? [])
          .filter(
            (name) => !/^(alignment|annotations|bed|fasta|output|threads|sql|help)$/.test(name),
          );
        deepEqual(
          await visitor.page.$$eval('.choices input', (all) => all.map(({ id }) => id.slice(6))),
          declared,
        );
      }
    },

    async 'sequences are pasted, with a header or without, and patterns come as a list or a sheet'(
      visitor,
    ) {
      await visitor.fill('#pasted', '  1 ttgaa ttcaa\n 11 ggatcc');
      equal(
        await visitor.search({ patterns: 'EcoRI\nGGATCC\nNotI' }),
        '2 hits for EcoRI, GGATCC, NotI in the pasted text',
      );
      deepEqual(await visitor.texts('#notices li'), ['Note: no hit for NotI.']);
      await visitor.fill('#pasted', '>a first one\nGAATTC\n>b\nAAGAATTC');
      equal(
        await visitor.search({ patterns: 'my site\tGAATTC' }),
        '2 hits for my site in 2 of the 2 sequences of the pasted text',
      );
      deepEqual(await visitor.texts('.description'), ['first one']);
      await visitor.choose(lambda);
      await visitor.set({ job: 'pcr' });
      await visitor.choose(
        write(
          'sheet.txt',
          Buffer.from(`\ufeff${fs.readFileSync(sample('primers.csv'), 'utf8')}`, 'utf16le'),
        ),
        '#sheet',
      );
      await until('the sheet', () => visitor.value('#field-sheet'));
      equal(await visitor.search(), '3 products for lambda 500, stf, cro and 1 more in lambda.fa');
      await expectRowsOf(visitor, 'pcr', sample('primers.csv'), lambda);
      const [forward, reverse] = ['CTATCACCGCAAGGGATAAA', 'ACTCGGGAAGGGCTTTACCTC'];
      for (const [sheet, outcome] of [
        [`${forward}\n${reverse}`, '1 product for pair 1'],
        [`Forward: ${forward}\nReverse: ${reverse}`, '1 product for pair 1'],
        [`>cro_F\n${forward}\n>cro_R\n${reverse}`, '1 product for cro'],
        [
          `aF\t${forward}\naR\t${reverse}\nb fwd ${forward}\nb rev ${reverse}`,
          '2 products for a, b',
        ],
      ]) {
        equal(await visitor.search({ sheet }), `${outcome} in lambda.fa`);
      }
    },

    async 'a PAM is a choice'(visitor) {
      await visitor.fill('#pasted', 'CCTTTAGATTACAGATTACAGGCCTAACCTTAAGATTACAGATTACAGGCCTATGGAA');
      await visitor.search({ job: 'offtargets', guides: 'GATTACAGATTACAGGCCTA' });
      deepEqual(
        (await visitor.rows()).map((row) => row[2]),
        ['34'],
      );
      match(await visitor.text('#status .small'), /NGG at the 3′ end/);
      await visitor.page.select('#preset', 'TTTV at the 5′ end (Cas12a)');
      await visitor.search();
      deepEqual(
        (await visitor.rows()).map((row) => row[2]),
        ['3'],
      );
      match(await visitor.text('#status .small'), /5′ PAM: TTTV/);
    },

    async 'a result is out of date once the form changes'(visitor) {
      await visitor.example('find', 'A primer');
      equal(await visitor.text('#status .small'), 'DNA, both strands · Mismatches: 2');
      for (const [mismatches, isStale] of [
        [1, true],
        [2, false],
      ]) {
        await visitor.set({ mismatches });
        equal(await visitor.isShown('#stale'), isStale);
      }
      await visitor.set({ job: 'digest' });
      ok(await visitor.isShown('#stale'));
    },

    async 'a circle is a plasmid map, a digest has a gel, and both can be saved'(visitor) {
      await visitor.example('digest', 'A plasmid');
      const files = await visitor.saved(2, async () => {
        await visitor.click('#pictures > figure button');
        await visitor.click('.maps button.chip');
      });
      deepEqual(Object.keys(files), ['plasmid.digest.gel.svg', 'plasmid.digest.map.svg']);
      const [gel, map] = await visitor.page.evaluate(
        (texts) =>
          texts.map((text) =>
            [
              ...new DOMParser()
                .parseFromString(text, 'image/svg+xml')
                .querySelectorAll('svg title'),
            ].map((title) => title.textContent),
          ),
        Object.values(files),
      );
      deepEqual(gel, ['pSample: 916 bp', 'pSample: 198 bp', 'pSample: 43 bp']);
      ok(
        map.some((title) => /^cI \(/.test(title)),
        map,
      );
      ok(map.includes('EcoRI cuts before 1,156; the fragment is 1,156 to 1,198'), map);
      const heights = await visitor.page.$$eval('.band', (bands) =>
        bands.map((band) => band.getBBox().y),
      );
      ok(heights[0] < heights[1] && heights[1] < heights[2]);
    },

    async 'a mark shows its hit and leads to its row, in any order of the table'(visitor) {
      await visitor.open('#job=find&patterns=BamHI&sample=lambda.fa');
      for (let times = 0; times < 2; times++) await visitor.click('th:nth-child(3) button');
      deepEqual(
        (await visitor.rows()).map((row) => row[2]),
        ['41732', '34499', '27972', '22346', '5505'],
      );
      deepEqual(
        (await visitor.download('bed')).map((row) => row[1]),
        ['41731', '34498', '27971', '22345', '5504'],
      );
      await visitor.page.hover('[data-row="1"] rect');
      equal(await visitor.text('figcaption span'), 'BamHI, 22,346 to 22,351, plus strand');
      await visitor.click('[data-row="1"] rect');
      equal((await visitor.texts('.chosen td'))[2], '22346');
    },

    async 'thousands of rows need few clicks'(visitor) {
      match(await visitor.open('#job=find&patterns=GGA&sample=lambda.fa'), /^1,440 hits/);
      const expected = commandLines('find', 'GGA', lambda).slice(1);
      equal((await visitor.rows()).length, 250);
      await visitor.fill('#table .pager input', 6);
      await visitor.keys('Enter');
      equal((await visitor.rows())[0][2], expected[1250][2]);
      await photograph(visitor, 'thousands');
    },

    async 'the keyboard alone will do, at the width of a phone'(visitor) {
      const tabTo = (selector) =>
        until(selector, async () => {
          await visitor.keys('Tab');
          return visitor.page.evaluate(
            (selector) => document.activeElement.matches(selector),
            selector,
          );
        });
      await visitor.resize(360);
      await tabTo('input[name=job]');
      await visitor.keys('ArrowRight', 'ArrowRight', 'Tab', 'Enter');
      match(await visitor.outcome(), /^7 fragments/);
      await tabTo('#field-enzymes');
      await visitor.keys('Control+a');
      await visitor.page.keyboard.type('EcoRI');
      await visitor.keys('Control+Enter');
      equal(await visitor.outcome(), '6 fragments for EcoRI in lambda.fa');
      await tabTo('.maps [data-row]');
      await visitor.keys('ArrowRight');
      match(await visitor.text('.maps figcaption span'), /^EcoRI cuts before 26,105/);
      await visitor.keys('Enter');
      ok(await visitor.isInView('.chosen:focus'));
      equal((await visitor.texts('.chosen td'))[1], '26105');
    },

    async 'the formats are read, and their alphabets told'(visitor) {
      const packed = write('lambda.fa.gz', gzipSync(fs.readFileSync(lambda)));
      for (const [file, facts, patterns] of [
        [proteins, /residues in 145 protein sequences/, 'RGD'],
        [sample('reads_1.fq'), /in 6 DNA sequences/, 'ACGTACGT'],
        [plasmid, /1,157 bases in 1 DNA sequence, circular.*A made-up circle/, 'AAGCTT'],
        [packed, /48,502 bases/, 'GAATTC'],
      ]) {
        equal(await visitor.drop(file), READY);
        match(await visitor.text('#file-facts'), facts);
        await visitor.search({ patterns });
        await expectRowsOf(visitor, 'find', patterns, file, '--alignment');
      }
      deepEqual(Object.keys(await visitor.saved(1, () => visitor.click('#download-fasta'))), [
        'lambda.find.fasta',
      ]);
    },

    async 'FASTA has the letters of each row'(visitor) {
      const sheet = 'p,CGGAATTCACTCGGGAAGGGCTTTACCTC,CTATCACCGCAAGGGATAAA';
      await visitor.open(`#job=pcr&sheet=${sheet}&anneal=20&sample=lambda.fa`);
      deepEqual(
        await visitor.download('fasta'),
        commandLines('pcr', write('p.csv', sheet), lambda, '--anneal', '20', '--fasta'),
      );
      await visitor.open('#job=digest&enzymes=EcoRI,PstI&sample=plasmid.gb');
      deepEqual((await visitor.download('fasta')).slice(-2).flat(), [
        '>pSample:1156-1198',
        'AATTCGAGCTCGGTACCCGGGGATCCTCTAGAGTCGACCTGCA',
      ]);
    },

    async 'a genome of 20 MB gives its planted hits, and says where it stops at a million'(
      visitor,
    ) {
      equal(await visitor.choose(chromosome), READY);
      match(await visitor.search({ patterns: PRIMER, edits: 2 }), /^4 hits/);
      await photograph(visitor, 'genome');
      deepEqual(
        await visitor.download('bed'),
        PLANTED.map(([start, strand, edits, letters]) =>
          ['chromosome', start - 1, start - 1 + letters.length, PRIMER, edits, strand].map(String),
        ),
      );
      equal(
        await visitor.search({ patterns: 'GA', edits: '' }),
        'The first 1,000,000 hits for GA in genome.fa',
      );
      match(await visitor.text('#notices'), /search was ended there/);
      await photograph(visitor, 'million');
      equal((await visitor.download('bed')).length, 1_000_000);
    },

    async '100,000 reads are mapped'(visitor) {
      const file = write('reads.fq.gz', gzipSync(reads(100_000), { level: 1 }));
      await visitor.choose(file);
      match(
        await visitor.search({ patterns: PRIMER, mismatches: 1 }),
        /^50,000 hits .* in 50,000 of the 100,000 sequences/,
      );
      equal(await visitor.text('figure [data-row] title'), '50,000 hits from 101 to 101');
      await photograph(visitor, 'reads');
      await expectRowsOf(visitor, 'find', PRIMER, file, '-m', '1', '--alignment');
    },

    async 'long work shows its progress, and Stop or a new file ends it'(visitor) {
      const detail = (pattern) =>
        until(pattern, async () => pattern.test(await visitor.text('#progress-detail')));
      const contigs = Array.from(
        { length: 400 },
        (_, at) => `>c${at}\n${randomBases(2e4, at + 1)}`,
      );
      await visitor.choose(write('contigs.fa', contigs.join('\n')));
      await visitor.set({ patterns: randomBases(15_000, 999), edits: 5000 });
      await visitor.click('#submit');
      await detail(/^[1-9]\d?% · [\d.]+ s/);
      await photograph(visitor, 'working');
      equal(await visitor.choose(chromosome), READY);
      await visitor.click('#submit');
      await detail(/^[1-9]\.\d s$/);
      equal(await visitor.press('#stop'), 'Stopped.');
      await visitor.fill(
        '#sql',
        'WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n',
      );
      await visitor.keys('Control+Enter');
      await detail(/^0\.[3-9] s$|^[1-9]/);
      await visitor.keys('Escape');
      equal(await visitor.outcome(), 'Stopped.');
      match(await visitor.search({ patterns: PRIMER, edits: '' }), /^2 hits/);
    },

    async 'markup stays text, and formulas are guarded'(visitor) {
      const markup = '<img/src=x/onerror=alert(1)>';
      const formulas = ['=1+1', '+1+1', '-1+1', '@SUM(1)', '"=1+1"', '＝1+1'];
      const ids = [markup, ...formulas];
      await visitor.choose(
        write('<img src=x>.fa', ids.map((id) => `>${id} a\t=2\nTTGAGACCTT\n`).join('')),
      );
      await visitor.search({ patterns: 'GGTCTC' });
      deepEqual(
        (await visitor.rows()).map(([id]) => id),
        ids,
      );
      const guarded = [markup, ...formulas.map((id) => `'${id}`)];
      deepEqual(
        await visitor.download('bed'),
        guarded.map((id) => [id, '2', '8', 'GGTCTC', '0', '-']),
      );
      await visitor.run(`SELECT id AS "=<img>", description, 'a' || char(13, 10, 8232) || '\\' AS b,
                         ' =1' AS c, -5 AS d, '-' AS e, NULL AS f FROM sequences`);
      equal((await visitor.texts('img')).length, 0);
      deepEqual(await visitor.download('tsv'), [
        ["'=<img>", 'description', 'b', 'c', 'd', 'e', 'f'],
        ...guarded.map((id) => [id, 'a\\t=2', 'a\\r\\n\\u2028\\\\', "' =1", '-5', '-', '']),
      ]);
    },

    async 'SQL of any shape runs'(visitor) {
      await visitor.example('offtargets', 'A Cas9 guide');
      await visitor.click('summary');
      await visitor.click('#copy-sql');
      equal(
        await visitor.run((await visitor.value('#sql')).replace(/;$/, ' ORDER BY distance;')),
        '2 rows from your SQL in lambda.fa',
      );
      deepEqual(
        (await visitor.rows()).map((row) => row[5]),
        ['0', '4'],
      );
      await photograph(visitor, 'sql');
      await visitor.run(`CREATE TABLE t(a); INSERT INTO t VALUES (9007199254740993);
                         SELECT a, 1.5 AS a, NULL, x'00ff', seq FROM t, sequences; -- done`);
      const [, row] = await visitor.download('tsv');
      deepEqual(
        [...row.slice(0, 4), row[4].length],
        ['9007199254740993', '1.5', '', "x'00FF'", 48_502],
      );
      match(await visitor.run('BEGIN; DROP TABLE t; COMMIT'), /^Done/);
      match(await visitor.run('SELECT 1 WHERE 0'), /^No rows/);
    },

    async 'the policy keeps the page and its worker from another address'(visitor) {
      await visitor.example('find', 'A primer');
      const other = await serveAnother();
      const tryFetch = (url) =>
        fetch(url, { mode: 'no-cors' }).then(
          () => 'sent',
          () => 'refused',
        );
      try {
        // Only Chromium lets a test into a worker.
        for (const scope of [
          visitor.page,
          ...(program === 'chromium' ? [visitor.page.workers()[0]] : []),
        ]) {
          equal(await scope.evaluate(tryFetch, visitor.address), 'sent');
          equal(await scope.evaluate(tryFetch, other.address), 'refused');
        }
      } finally {
        other.stop();
      }
      visitor.complaints = visitor.complaints.filter(
        (line) => !/Content.Security.Policy/.test(line),
      );
      visitor.requests = visitor.requests.filter((request) => request.url() !== other.address);
    },

    async 'the server gives out its folder and nothing beside it'({ address }) {
      match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
      for (const [path, status] of [
        ['NOTICES', 200],
        ['..%2fgenome.fa', 404],
        ['page/', 404],
      ]) {
        equal((await fetch(address + path)).status, status);
      }
    },
  };
}
