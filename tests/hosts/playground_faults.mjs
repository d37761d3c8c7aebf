// Ordinary input that must not get a wrong answer, and work that the playground must not lose.
/* global document, history, location */
import { deepEqual, equal, match, ok } from 'node:assert/strict';
import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { PRIMER, genome } from './playground_inputs.mjs';
import { until } from './playground_visitor.mjs';

export function testsOfFaults({ write, sample, commandLines, photograph }) {
  const [lambda, plasmid, proteins] = ['lambda.fa', 'plasmid.gb', 'proteins.fa'].map(sample);
  const count = async (outcome) => (await outcome).split(' for ')[0];
  const inAddress = (visitor, text) =>
    until(`${text} in the address`, () =>
      visitor.page.evaluate((text) => decodeURIComponent(location.hash).includes(text), text),
    );

  return {
    async 'patterns are read as they are pasted'(visitor) {
      await visitor.choose(lambda);
      for (const [patterns, hits] of [
        ['BamHI', '5 hits'],
        ['EcoRI BamHI', '10 hits'],
        ["5'-GAATTC-3'", '5 hits'],
        ['5′ gaa\u00a0ttc 3′', '5 hits'],
        ['\u200bGAA–TTC', '5 hits'],
        ['GA[AT]TTC', `${commandLines('find', 'GAWTTC', lambda).length - 1} hits`],
        ['/56-FAM/CTATCACCGCAAGGGATAAA', '1 hit'],
        ['[FAM]-CTATCACCGCAAGGGATAAA-[TAMRA]', '1 hit'],
        ['GATGAGTTCGTGTCCGTACAACTGG GGTTATCGAAATCAGCCACAGCGCC', '2 hits'],
        ['GATGAGTTCG TGTCCGTACA ACTGG', '1 hit'],
        ['GAT GAG TTC GTG TCC GTA', '1 hit'],
        ['GA[AT]TTC\nBamHI', '61 hits'],
        ['GAATTC, GATC', '121 hits'],
        ['GAATTC GATC', '121 hits'],
        ['A GAATTC\nC,GGATCC', '10 hits'],
        ['GAATTC: GGATCC', '5 hits'],
        ['Name Sequence\na GAATTC', '5 hits'],
        ['DAM GATC', '116 hits'],
        ['hinf GA[AT]TC', '87 hits'],
        ['EcoRI\tGAATTC', '5 hits'],
        ['EcoRI+BamHI', '10 hits'],
        ['Hind III', '6 hits'],
        ['p1 GATGAGTTCGTGTCCGTACAACTGG\nGGTTATCGAAATCAGCCACAGCGCC', '2 hits'],
        ['p GATGAGTTCGTGTCCGTACAACTGG\np GGTTATCGAAATCAGCCACAGCGCC', '2 hits'],
        ["my primer: 5' GAT GAG TTC GTG TCC GTA 3'", '1 hit'],
        ['name,sequence\na,GAATTC\nb,BamHI', '10 hits'],
        ['F1 GATGAGTTCGTGTCCGTACAACTGG\nR1 GGTTATCGAAATCAGCCACAGCGCC', '2 hits'],
      ]) {
        equal(await count(visitor.search({ patterns })), hits, patterns);
      }
      await visitor.choose(proteins);
      for (const [short, ...others] of [
        [
          'GKT',
          'Gly-Lys-Thr',
          'Gly Lys Thr',
          'G-K-T.',
          '[G]K[T]',
          'H-Gly-Lys-Thr-OH',
          'p1,GlyLysThr',
          'p1 Gly Lys Thr',
          'name,peptide\np1,GlyLysThr',
        ],
        ['RGD', 'ArgGlyAsp', 'rgd'],
        ['RGD\nKDEL', 'RGD KDEL', 'RGD, KDEL', 'rgd kdel'],
        ['[AG]-x(4)-G-K-[ST]', 'Ploop [AG]-x(4)-G-K-[ST]', 'P-loop,[AG]-x(4,4)-G-K-[ST]'],
        ['[AG]-x(4)-G-K-[ST]\nRGD', '[AG]-x(4)-G-K-[ST]\nArgGlyAsp'],
        ['GxxxxGKT', 'Walker GxxxxGKT'],
      ]) {
        const hits = await count(visitor.search({ patterns: short }));
        match(hits, /^\d+ hits/);
        for (const patterns of others)
          equal(await count(visitor.search({ patterns })), hits, patterns);
      }
    },

    async 'a title above pasted letters is not among them'(visitor) {
      const [dna, protein] = ['TTTTTTTTTTGAATTCAAAA', 'MSTKKPLTQEGAATTCEQLEDA'];
      for (const [text, ...places] of [
        [`pUC19\n${dna}`, 'pUC19 11'],
        [`my plasmid\n${dna}\nAAC`, 'my 11'],
        [`seq1\t${dna}\nseq2\tA${dna}`, 'seq1 11', 'seq2 12'],
        [`seq1 ${dna}`, 'seq1 11'],
        [`one\n${dna}\ntwo\n${dna}`, 'one 11', 'two 11'],
        [`5'-${dna}-3'`, 'pasted 11'],
        [`NRYN\n${dna}`, 'pasted 15'],
        [`Repressor protein cI of phage lambda\n${protein}`, 'Repressor 11'],
        [`MSTK\n${protein}`, 'pasted 15'],
      ]) {
        await visitor.fill('#pasted', text);
        await visitor.search({ patterns: 'GAATTC' });
        deepEqual(
          (await visitor.rows()).map(([id, , start]) => `${id} ${start}`),
          places,
          text,
        );
      }
    },

    async 'a search that can hardly have a hit says why'(visitor) {
      await visitor.example('find', 'A peptide');
      await visitor.search({ patterns: PRIMER });
      match(await visitor.text('#notices'), /looks like DNA.*“Peptides in DNA” is ticked/);
      const matrices = '>Arnt\n0 9 0 0 0 0\n9 0 9 0 0 0\n0 0 0 9 0 9\n0 0 0 0 9 0';
      equal(await visitor.search({ job: 'motifs', matrices }), 'No sites for Arnt in lambda.fa');
      match(await visitor.text('#notices'), /about 0.00024; raise “Largest p-value”/);
    },

    async 'a guide that ends in NGG has only sites with a PAM'(visitor) {
      await visitor.choose(lambda);
      for (const fields of [
        { patterns: 'CTCGGACGTTTTTGCCGCCC NGG' },
        { patterns: "g1 5'-CTCGGACGTTTTTGCCGCCCNGG-3'" },
        { patterns: 'name,sequence\ng1,CTCGGACGTTTTTGCCGCCCNGG' },
        { job: 'offtargets', guides: 'CTCGGACGTTTTTGCCGCCCNGG' },
      ]) {
        await visitor.search({ ...fields, mismatches: 7 });
        const sites = (await visitor.download('tsv')).slice(1).map((row) => row[6]);
        ok(sites.length > 5 && sites.every((site) => /^[ACGT]{21}GG$/.test(site)), sites);
        match(await visitor.text('#status .small'), /NGG/);
      }
    },

    async 'an example leaves no settings behind, but a tick of the visitor stays'(visitor) {
      await visitor.example('find', 'A peptide');
      await visitor.set({ circular: true });
      await inAddress(visitor, 'circular');
      await visitor.reload();
      await visitor.choose(write('mine.fa', `>mine\nTT${PRIMER}AA\n`));
      equal(await visitor.search({ patterns: PRIMER }), `1 hit for ${PRIMER} in mine.fa`);
      equal(await visitor.text('#status .small'), 'DNA, both strands · No mismatches · Circular');
      await visitor.example('find', 'A peptide');
      await visitor.example('digest', 'The HindIII ladder');
      await visitor.set({ job: 'find' });
      equal(await visitor.value('#field-translate'), false);
      await visitor.example('find', 'A peptide');
      await visitor.fill('#pasted', PRIMER);
      equal(await count(visitor.search({ patterns: PRIMER })), '1 hit');
    },

    async 'a hit with an edit crosses the origin of a circle, and of no line'(visitor) {
      const circle = fs.readFileSync(plasmid, 'utf8');
      const line = circle.replace('circular', 'linear  ').replaceAll('pSample', 'pLinear');
      await visitor.choose(write('mixed.gb', line + circle));
      equal(await count(visitor.search({ patterns: 'CCTAGAATTCGAGCTCGG', edits: 1 })), '1 hit');
      deepEqual(
        (await visitor.download('bed')).map((row) => row.slice(0, 3)),
        [
          ['pSample', '1150', '1157'],
          ['pSample', '0', '11'],
        ],
      );
    },

    async 'a reload and Back keep the form and the SQL'(visitor) {
      const first = await visitor.open('#job=digest&enzymes=EcoRI&sample=lambda.fa');
      equal(first, '6 fragments for EcoRI in lambda.fa');
      await visitor.fill('#pasted', 'AAGAATTCAA');
      await visitor.fill('#sql', 'SELECT 1 + 1');
      const second = await visitor.search({
        job: 'find',
        patterns: 'GAATTG',
        mismatches: 1,
        algo: 'strand=+',
      });
      equal(await visitor.reload(), second);
      deepEqual(
        [await visitor.value('#sql'), await visitor.value('#field-algo')],
        ['SELECT 1 + 1', 'strand=+'],
      );
      for (const [step, outcome] of [
        [-1, first],
        [1, second],
      ]) {
        await visitor.page.evaluate((step) => history.go(step), step);
        await until(outcome, async () => (await visitor.outcome()) === outcome);
      }
      await visitor.choose(plasmid);
      await inAddress(visitor, 'plasmid.gb');
      await visitor.reload();
      match(await visitor.text('#file-problem'), /^Choose plasmid.gb again/);
      equal(await visitor.value('#field-patterns'), 'GAATTG');
      await visitor.set({ patterns: 'GGATCC' });
      await inAddress(visitor, 'GGATCC');
      await inAddress(visitor, 'file=plasmid.gb');
    },

    async 'Back returns to a file, and to a paste that is too long for a link'(visitor) {
      for (const give of [
        () => visitor.choose(plasmid),
        () => visitor.fill('#pasted', `${'ACGT'.repeat(30_000)}GAATTC`),
      ]) {
        await give();
        const outcome = await visitor.search({ patterns: 'GAATTC', mismatches: '' });
        match(outcome, /^1 hit/);
        await visitor.example('find', 'A primer');
        await visitor.page.evaluate(() => history.back());
        await until(outcome, async () => (await visitor.outcome()) === outcome);
      }
    },

    async 'tables outlast a double click and a stopped search, and their loss is told'(visitor) {
      const counting = (
        last,
      ) => `WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${last})
                                  SELECT count(*) FROM n, mine`;
      await visitor.choose(write('genome.fa', genome()));
      await visitor.run('CREATE TABLE mine AS SELECT 1');
      await visitor.set({ patterns: PRIMER, edits: 4 });
      await visitor.click('#submit', { count: 2 });
      await visitor.keys('Escape');
      await visitor.fill('#sql', counting(2e6));
      await visitor.keys('Control+Enter', 'Control+Enter');
      match(await visitor.outcome(), /^1 row/);
      ok(!(await visitor.isShown('#tables-lost')));
      await visitor.fill('#sql', counting(1e12));
      await visitor.keys('Control+Enter');
      equal(await visitor.press('#stop'), 'Stopped.');
      ok(await visitor.isShown('#tables-lost'));
    },

    async 'a script that fails undoes only its own work'(visitor) {
      await visitor.example('find', 'A primer');
      await visitor.run('/* mine */ BEGIN; CREATE TABLE k(x); INSERT INTO k VALUES (1)');
      await visitor.run('INSERT INTO k VALUES (2); SELEC 1');
      await visitor.run('COMMIT; BEGIN; INSERT INTO k VALUES (3); SELECT :mismatch');
      match(await visitor.text('#sql-problem'), /the form has only :patterns, .*:mismatches/);
      await visitor.run('SELECT x, :mismatches FROM k');
      deepEqual(await visitor.rows(), [['1', '2']]);
    },

    async 'the SQL of a link waits for a click'(visitor) {
      match(
        await visitor.open('#sample=lambda.fa&sql=SELECT%20length%20FROM%20sequences'),
        /SQL of its own/,
      );
      deepEqual(await visitor.rows(), []);
      await visitor.press('#run');
      deepEqual(await visitor.rows(), [['48502']]);
    },

    async 'the SQL of the visitor survives a search, an example and a copy'(visitor) {
      await visitor.example('find', 'A primer');
      await visitor.click('#sql');
      await visitor.page.keyboard.type('SELECT 7');
      await visitor.search();
      await visitor.example('digest', 'A plasmid');
      equal(await visitor.value('#sql'), 'SELECT 7');
      await visitor.click('summary');
      await visitor.click('#copy-sql');
      match(await visitor.value('#sql'), /pm_digest/);
      await visitor.keys('Control+z');
      equal(await visitor.value('#sql'), 'SELECT 7');
    },

    async 'downloads do not get in the way of each other, nor drop tables'(visitor) {
      await visitor.example('find', 'A primer');
      await visitor.run(`CREATE TABLE h AS SELECT id, start, "end", random() % 1000 AS chance
                         FROM sequences, pm_matches(seq, 'GAATTC');
                         SELECT *, random() % 1000 FROM h`);
      const files = await visitor.saved(3, () =>
        visitor.page.evaluate(() => {
          for (const format of ['fasta', 'tsv', 'bed'])
            document.getElementById(`download-${format}`).click();
        }),
      );
      deepEqual(Object.keys(files), ['lambda.query.bed', 'lambda.query.fasta', 'lambda.query.tsv']);
      deepEqual(
        files['lambda.query.tsv']
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => line.split('\t')),
        await visitor.rows(),
      );
      equal(
        Object.keys(await visitor.saved(1, () => visitor.click('#download-fasta', { count: 2 })))
          .length,
        1,
      );
      await visitor.search();
      match(await visitor.run('SELECT * FROM h'), /^5 rows/);
    },

    async 'a row that passes the end of a line is clipped, and goes round a circle'(visitor) {
      await visitor.fill('#pasted', '>a\nGAATTCAAAAAAAAGAATTC');
      const flanks = `SELECT id, start - 3 AS start, "end" + 3 AS "end"
                      FROM sequences, pm_matches(seq, 'GAATTC')`;
      const stretches = async () =>
        (await visitor.download('bed')).map((row) => row.slice(1, 3).join('-'));
      await visitor.run(flanks);
      deepEqual(await stretches(), ['0-9', '11-20']);
      await visitor.set({ circular: true });
      await visitor.run(flanks);
      deepEqual(await stretches(), ['17-20', '0-9', '11-20', '0-3']);
    },

    async 'a damaged file is explained in view, and the good one stays'(visitor) {
      const packed = gzipSync(fs.readFileSync(lambda));
      await visitor.resize(360);
      await visitor.example('digest', 'The HindIII ladder');
      for (const [file, cause] of [
        [write('cut.fa.gz', packed.subarray(0, 5000)), /truncated/],
        [write('table.csv', 'a,b\n1,2\n'), /CSV/],
        [write('empty.fa', ''), /no sequences/],
        [
          write('short.fq', '@r1\nACGT\n+\nII'),
          /^Cannot read short.fq: line 4: 4 bases but 2 quality values.* lambda.fa\.$/,
        ],
      ]) {
        await visitor.drop(file);
        match(await visitor.text('#file-problem'), cause);
        ok(await visitor.isInView('#file-problem'));
      }
      await photograph(visitor, 'damaged');
      equal(await visitor.search(), '7 fragments for HindIII in lambda.fa');
      match(await visitor.text('#file-problem'), /short.fq/);
      await visitor.drop(lambda, plasmid);
      match(await visitor.text('#file-problem'), /one file at a time/);
      await visitor.drop(plasmid);
      equal(await visitor.text('#file-problem'), '');
    },

    async 'a search that waits for a damaged file does not search another'(visitor) {
      await visitor.example('find', 'A primer');
      const late = write('late.fa.gz', gzipSync(genome(), { level: 1 }).subarray(0, -99));
      await visitor.page.$eval('#file', (input) =>
        input.addEventListener('change', () => document.getElementById('search').requestSubmit()),
      );
      match(await visitor.choose(late), /did not work/);
      match(await visitor.text('#file-problem'), /truncated/);
    },

    async 'a script that fails shows where, and runs once it is mended'(visitor) {
      await visitor.example('find', 'A primer');
      const script = "CREATE TABLE h AS SELECT id, 'é' FROM sequences;\n-- next\nSELECT id FORM h;";
      await visitor.run(script);
      equal(
        await visitor.text('#sql-problem'),
        'Line 3, column 16: near "h": syntax error\nSELECT id FORM h;\n               ^',
      );
      ok(await visitor.isInView('#sql-problem'));
      match(await visitor.run(script.replace('FORM', 'FROM')), /^1 row/);
      await visitor.run("SELECT 1;\n\n  SELECT pm_find('a', 'a', 'nonsense');");
      match(await visitor.text('#sql-problem'), /^Line 3, column 3: pm_find: unknown option/);
    },

    async 'errors speak of the fields of the form'(visitor) {
      await visitor.choose(lambda);
      for (const [fields, cause] of [
        [{ patterns: 'GAJTC' }, /'J'/],
        [
          { patterns: "A', 'dna'); DROP VIEW sequences; --" },
          /is not an IUPAC|cannot tell|no patterns/i,
        ],
        [{ patterns: 'MSTKKPLTQ' }, /tick “Peptides in DNA”/],
        [{ patterns: 'ecori,bamhi' }, /put one on each line/],
        [{ patterns: 'Nt.BspQI' }, /nicking enzyme/],
        [{ patterns: 'BamH1' }, /did you mean 'BamHI'/],
        [{ patterns: 'GA', mismatches: 2 }, /“Mismatches: 2”/],
        [{ patterns: `${PRIMER}\nCTCGGACGTTTTTGCCGCCCNGG` }, /guides on their own/],
        [{ patterns: 'GAATTC', edits: 1 }, /^Give “Mismatches” or “Edits”, but not both/],
        [{ job: 'pcr', sheet: 'GAATTCGAATTC' }, /two primers/],
        [{ job: 'digest', enzymes: 'Qqqq' }, /an enzyme’s name/],
        [{ job: 'motifs', matrices: 'TATAWAW' }, /matri/],
      ]) {
        await visitor.search(fields);
        const problem = await visitor.text('#problem');
        match(problem, cause);
        ok(!/pm_|BLOB|--[a-z]|algo|usage/.test(problem), problem);
        ok(await visitor.isInView('#problem'));
      }
    },

    async 'a mismatch is in view at any width'(visitor) {
      for (const width of [768, 360]) {
        await visitor.resize(width);
        for (const [job, title] of [
          ['find', 'A primer'],
          ['offtargets', 'A Cas9 guide'],
        ]) {
          await visitor.example(job, title);
          ok(await visitor.isInView('mark', false), `${title} at ${width}`);
        }
      }
      await visitor.example('find', 'A primer');
      deepEqual(await visitor.texts('mark'), ['A']);
    },

    async 'the labels of a crowded plasmid map stay in the picture'(visitor) {
      await visitor.open('#job=find&patterns=AAT&sample=plasmid.gb');
      const heights = await visitor.page.$$eval('figure text', (all) =>
        all.map((text) => text.getBBox().y),
      );
      ok(heights.length > 30 && heights.every((y) => y >= 0), heights);
    },

    async 'a whole chromosome in every row is warned of'(visitor) {
      await visitor.choose(write('genome.fa', genome()));
      match(
        await visitor.run("SELECT * FROM sequences, pm_matches(seq, 'GAATTC')"),
        /^The first \d+ rows/,
      );
      match(await visitor.text('#notices'), /the column seq repeats a whole sequence/);
    },

    async 'sequences that share an id are not mixed up on the map'(visitor) {
      await visitor.fill('#pasted', '>a\nGGTCTCAAAA\n>a\nAAAAAAAAAAAAAAGGTCTC\n');
      equal(await count(visitor.search({ patterns: 'GGTCTC' })), '2 hits');
      match(await visitor.text('#notices'), /Not on the map: 2 rows/);
      ok(!(await visitor.isShown('#download-bed')));
      await visitor.run('SELECT record, start, "end" FROM sequences, pm_matches(seq, \'GGTCTC\')');
      equal((await visitor.texts('figure')).length, 2);
    },
  };
}
