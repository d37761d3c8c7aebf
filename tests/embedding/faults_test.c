/* Fails each allocation, read and write in turn, once and from then on. A statement must give the
 * failure or the right answer, leak nothing, and leave what is stored either as before or as after.
 */
#include "support/hosted.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum fault { NO_FAULT, ALLOCATION, IO_ERROR, FULL_DISK };

/* In a pass, every other fault persists. The second pass swaps them; sanitizers are too slow for
 * it. */
#if defined(PM_SANITIZED)
enum { PASSES = 1 };
#else
enum { PASSES = 2 };
#endif

static struct {
    enum fault kind;
    long countdown;
    bool persists, struck;
} plan;

static bool strikes(enum fault kind)
{
    if (plan.kind != kind || (plan.struck ? !plan.persists : plan.countdown-- > 0))
        return false;
    errno = kind == FULL_DISK ? ENOSPC : EIO;
    return plan.struck = true;
}

static sqlite3_mem_methods real_memory;

static void *faulty_malloc(int size)
{
    return strikes(ALLOCATION) ? NULL : real_memory.xMalloc(size);
}

static void *faulty_realloc(void *block, int size)
{
    return strikes(ALLOCATION) ? NULL : real_memory.xRealloc(block, size);
}

static ssize_t faulty_pread(int file, void *bytes, size_t size, off_t offset)
{
    /* SQLite takes EIO from a read for a damaged file system, and reports that otherwise. */
    return strikes(IO_ERROR) ? (errno = EBADF, -1) : pread(file, bytes, size, offset);
}

static ssize_t faulty_pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    return strikes(IO_ERROR) || strikes(FULL_DISK) ? -1 : pwrite(file, bytes, size, offset);
}

static void install_faults(void)
{
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory);
    sqlite3_mem_methods faulty = real_memory;
    faulty.xMalloc = faulty_malloc;
    faulty.xRealloc = faulty_realloc;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &faulty);
    sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);
    sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    vfs->xSetSystemCall(vfs, "pread", (sqlite3_syscall_ptr)faulty_pread);
    vfs->xSetSystemCall(vfs, "pread64", (sqlite3_syscall_ptr)faulty_pread);
    vfs->xSetSystemCall(vfs, "pwrite", (sqlite3_syscall_ptr)faulty_pwrite);
    vfs->xSetSystemCall(vfs, "pwrite64", (sqlite3_syscall_ptr)faulty_pwrite);
}

#define LAMBDA "(SELECT seq FROM lambda)"

static const char stored[] =
    "CREATE TABLE lambda AS SELECT seq FROM pm_fastx('sql/data/lambda.fa');"
    "CREATE VIRTUAL TABLE g USING pm_index(dna);"
    "INSERT INTO g(id, seq) VALUES ('a', substr(" LAMBDA
    ", 1, 33000)), ('b', 'acgtNNNNGAATTCé'), ('c', x'474141545443');"
    "INSERT INTO g(id, seq) VALUES ('d', 'TTGAATTCAA');"
    "CREATE VIRTUAL TABLE s USING pm_patterns(dna, flank=2);"
    "INSERT INTO s(label, pattern) VALUES (1, 'GAATTC'), (2.5, 'GGATCC')";

static const char contents[] =
    "SELECT name FROM sqlite_schema WHERE name != 'sqlite_stat1' ORDER BY 1";
static const char table_contents[] =
    "INSERT INTO g(g) VALUES ('integrity-check'); SELECT rowid, id, seq FROM g;"
    "SELECT rowid, start FROM g('GGTTATCGAAATCAGCCACAGCGCC'); SELECT * FROM "
    "s('GAATTCGGATCCAAGCTT')";

#define SET(words, length, text)                                                                   \
    "CREATE VIRTUAL TABLE temp.t USING pm_patterns(" words ");"                                    \
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 9)"                  \
    "INSERT INTO t(pattern) SELECT substr(seq, 40 * i, " length ") FROM n, lambda;"                \
    "SELECT t.* FROM lambda, t(substr(seq, 1, 130) || '" text "')"

static const char *const in_memory[] = {
    "SELECT pm_find('naïve café', 'CAFÉ', 'nocase'), pm_count('aXa', 'a'), pm_explain('GANTC', "
    "'dna'), pm_revcomp('ACGé')",
    "SELECT pm_count(zeroblob(999), zeroblob(300)), pm_find(12345, 34), pm_find('GGTCTC', "
    "'GAGACC', 'dna')",
    "SELECT rowid, *, pm_seq, pm_algo FROM pm_matches('éGAGACCTTNGGTCAC', 'GGTCTC', 'dna "
    "mismatches=1 circular flank=3')",
    "SELECT * FROM pm_matches('CTCAAAAGGT', 'GGYCTC', 'dna circular') a, pm_matches('un café', "
    "'cafè', 'edits=1')",
    "SELECT * FROM pm_matches('CCAAGGTT', 'C-x(2,4)-G', 'prosite all dna') a, pm_matches('ACGTT', "
    "'AGTT', 'dna edits=1')",
    "SELECT pm_cigar, pm_alignment FROM pm_matches('TTACAéGATCACCAGGTGA', 'GATTACAGG', 'dna "
    "mismatches=1 gaps=1 partial5=3 partial3=2')",
    "CREATE VIRTUAL TABLE temp.b USING pm_patterns(dna edits=1 at=start); INSERT INTO b(pattern) "
    "VALUES ('GATTACAG'), ('CCGGTTAA'); SELECT pm_alignment FROM b('GATACAGTTAACCGG')",
    "CREATE VIRTUAL TABLE temp.r USING pm_patterns(dna edits=1 at=start best); INSERT INTO "
    "r(label, pattern) VALUES (1, 'GATTACAG'), (NULL, 'GATTACTG'); SELECT pm_ties, pm_length FROM "
    "r('GATTACCGTT')",
    "CREATE VIRTUAL TABLE temp.l USING pm_patterns(dna edits=1 circular best=locus); INSERT INTO "
    "l(pattern) VALUES ('GATTACAG'), ('GATTACTG'); SELECT pm_ties, matched FROM l('ACCGéTTGATT')",
    "SELECT * FROM pm_matches('AAATAAccATG', 'M[^*]*.', 'translate regex circular best')",
    "SELECT *, pm_quality(kept_qual) FROM pm_trim('ACGTTTTTGGATCC', 'IIIIIIIIIIIII#', "
    "'adapter5=ACGT adapter3=GGATCCAAGGTT adapter3=CCC quality=9')",
    "SELECT pm_left_overhang FROM pm_digest('GAATTC', 'EcoRI')",
    "SELECT pm_amplified, pm_reverse_alignment FROM pm_amplicons('GACCTAGCAT', 'GAGCT', 'ATGCT', "
    "'edits=1')",
    "SELECT pm_translate('éATG', 2), *, pm_alignment FROM pm_matches('éATGAAATGGTTTCAT', 'MKF', "
    "'translate edits=1')",
    "SELECT * FROM pm_matches('éATGAAATAATTTCAT', '[AR]T(N)+?\\1', 'dna regex all') a, "
    "pm_matches('é', '.', 'regex')",
    "SELECT pm_count('GAAT', 'GA+' || char(160), 'dna regex'), "
    "pm_count('AC', 'A 9 C 0 G 0 T 0' || char(8203), 'matrix')",
    "SELECT pm_count('ATG' || printf('%.40000c', 'C') || 'TAA', 'ATG(NNN)*TAA', 'dna regex')",
    "SELECT id, pm_pvalue FROM pm_matrices('sql/data/*.jaspar'), pm_matches('TTGCGTTTGTTTGC', "
    "matrix, 'matrix')",
    "CREATE VIRTUAL TABLE temp.m USING pm_patterns(matrix p=0.3); INSERT INTO m(pattern) VALUES "
    "('A 3 C 0 G 1 T 0'), ('A 0 C 9 G 1 T 0'); SELECT pm_pvalue FROM m('ACGT')",
    "SELECT name, comparisons FROM pm_algorithms, pm_profile('abaababa', 'aba', name)",
    "SELECT pm_find('abc', 'bc', pm_scan_order('bc', 'markov', pm_ngrams('abcabc', 2))), "
    "pm_scan_order('ab', 'ms', NULL)",
    "SELECT * FROM pm_fastx(CAST('>a b' || x'e9' || char(10) || '1 AC GT' AS BLOB))",
    "SELECT * FROM pm_fastx(x'fffe400061000a0041000a002b000a004900')",
    "SELECT * FROM pm_fastx(x'1f8b0800000000000003b34be47274e60200c86b840e06000000')",
    "SELECT * FROM "
    "pm_fastx(x'"
    "fd377a585a000004e6d6b446020021010c0000008f98419c0100053e610a41430a000000bac8944065e3b72e00011e"
    "06c12fa41d1fb6f37d010000000004595a') a, pm_fastx(x'"
    "425a6831314159265359fab0f9120000014d00001000012800200020002183419a0c541c5dc914e14243eac3e448'"
    ")",
    "SELECT length(seq) FROM pm_fastx('sql/data/lambda.fa')",
    "SELECT * FROM pm_fastx('tests/data/files/*.gf?'); SELECT * FROM pm_fastx(CAST('ACGT' AS "
    "BLOB))",
    "SELECT * FROM "
    "pm_fastx(x'4327411a0000000001000000000000000161160000000200000000000000000000000000000010')",
    "SELECT *, pm_oligo(pattern) FROM pm_sheet('tests/data/files/primers.csv') LIMIT 2; "
    "SELECT * FROM pm_sheet('sql/data/barcodes.fa')",
    "SELECT * FROM pm_annotations('sql/data/plasmid.gb'); SELECT * FROM "
    "pm_annotations('tests/data/files/sci.bed')",
    "SELECT a.* FROM json_each('[1,50]'), pm_annotations_at('tests/data/files/prokka.gff', 'c1', "
    "value, value, "
    "'type=CDS nearest') a",
    "SELECT *, pm_file, pm_header FROM pm_fastx('sql/data/pl*', 'cp1251')",
    "SELECT pm_fasta('a', 'ACGT', 3), pm_fastq(1, 'A', 'I'), * FROM pm_digest('éAATTCGGATCCG', "
    "'EcoRI, G^GATCC', 1)",
    "SELECT * FROM pm_amplicons('AGGTéCATTTGG', 'ccATTT', 'ggACCT', 'circular anneal=4')",
    "SELECT a.key, f.id FROM json_each('[0,0,0,0,0,0,0,0,0,0,0,0,7,\"b\"]') a "
    "LEFT JOIN pm_fastx(x'3e3030370a3e620a') f ON f.id = a.value",
    "SELECT *, pm_cigar FROM pm_search('{\"a\": \"EcoRI\", \"b\": null, \"c\": \"ac gt\"}', "
    "'[\"sql/data/plasmid.gb\", \"tests/data/jobs-1.db\"]'); SELECT * FROM "
    "pm_search(CAST('PstI' AS BLOB), CAST('CTGCAG' AS BLOB))",
    "SELECT * FROM pm_list('EcoRI,GATC'), pm_reads('sql/data/reads_1.fq', 'sql/data/reads_2.fq')",
    "SELECT * FROM pm_sequences('tests/data/jobs-1.db')",
    "SELECT pm_tally('t', column1) FROM (VALUES (1), ('a'), (1)); SELECT * FROM pm_tallies('t')",
    "PRAGMA encoding = 'UTF-16le'; SELECT pm_find('éa', 'a', 'kmp'), pm_revcomp('A'), "
    "pm_explain('a', 'dna'), "
    "pm_scan_order('ab', 'om', pm_ngrams('a')), * FROM pm_matches('éa', 'a', 'flank=1')",
};

static const char *const reads[] = {
    "SELECT * FROM s('TTGAATTCGGATCC'); SELECT * FROM s; SELECT * FROM s WHERE rowid = 1",
    "SELECT * FROM s('TTGAATTCGGATCC', 'mismatches=1')",
    "SELECT *, pm_pat, pm_cigar FROM g('GGTTATCGAAATCAGCCACAGCGCCGAT', 'mismatches=1 flank=3')",
    "SELECT * FROM g('GAATTC', 'flank=2'); SELECT count(*) FROM g('GAAT', 'nooverlap')",
    "SELECT id, length, seq FROM g; SELECT seq FROM g WHERE id = 'b'",
    "SELECT pm_region('main.g', id, 2, 17000, '-'), pm_region('g', 'd:2-3') FROM g WHERE id < 'c'",
    "INSERT INTO g(g) VALUES ('integrity-check')",
    "SELECT * FROM s('GAATTCGGATCC') WHERE label IN (1, 'x'); SELECT * FROM g('GAATTC') WHERE id = "
    "4",
    "SELECT upper(pm_pat) FROM g; SELECT pm_algo FROM g('GAATTC') WHERE id > 'a'",
    "SELECT *, rowid FROM g WHERE (pm_pat = 'GAATTC' AND id > 'a') OR (pm_pat = 'TT' AND id = 'd')",
    "SELECT pm_pat, start FROM g WHERE pm_pat IN ('GAATTCA', 'GGATCCA', 'AAGCTTA') AND rowid IN "
    "(1, 4)",
    "SELECT start FROM g('GAATTCAGGCAT', 'edits=2') WHERE start BETWEEN 9000 AND 25000",
    SET("dna, nooverlap", "20", ""),
    "SELECT start FROM g('MKW', 'translate nooverlap') WHERE start < 9000",
    SET("translate, edits=1", "9", ""),
    SET("aho_corasick", "9", ""),
    SET("dna, edits=1", "24", "é"),
    SET("dna, prosite, wild", "12", "N"),
};

static const char *const writes[] = {
    "INSERT INTO s(label, pattern) VALUES ('x', 'AAGCTT'), ('y', 'GATC')",
    "BEGIN; DELETE FROM s WHERE label = 'x'; INSERT INTO s(label, pattern) VALUES ('x', 'AAGCTT');"
    "UPDATE s SET label = 'y' WHERE label = 'x'; SELECT * FROM s WHERE label = 'y'; COMMIT",
    "BEGIN; UPDATE OR REPLACE s SET rowid = 2, pattern = 'AAGCTT' WHERE rowid = 1; SELECT * FROM "
    "s('AAGCTT'); COMMIT",
    "INSERT INTO g(id, seq) VALUES ('e', 'ACGT'), ('f', substr(" LAMBDA ", 5000, 34000))",
    "BEGIN; INSERT INTO g(seq) VALUES ('ACGT'); SAVEPOINT p; DELETE FROM g WHERE id = 'a'; "
    "ROLLBACK TO p;"
    "UPDATE g SET id = 'z' WHERE rowid = 2; UPDATE g SET rowid = 9 WHERE rowid = 3; SELECT * FROM "
    "g('GAATTC'); COMMIT",
    "DELETE FROM g WHERE id = 'a'",
    "DELETE FROM g WHERE pm_pat = 'GAATTC' AND length < 20",
    "UPDATE OR REPLACE g SET rowid = rowid + 1 WHERE rowid > 1",
    "INSERT INTO g(g) VALUES ('optimize')",
    "INSERT INTO g(g) VALUES ('rebuild')",
    "BEGIN; CREATE VIRTUAL TABLE h USING pm_index; INSERT INTO h(seq) SELECT id FROM "
    "pm_fastx('sql/data/lambda.fa');"
    "DROP TABLE h; COMMIT",
};

/* Not for failed allocations: SQLite makes tens of thousands of its own here. */
static const char renaming[] =
    "BEGIN; ALTER TABLE g RENAME TO h; ALTER TABLE h RENAME TO g; COMMIT";

static unsigned char *image;
static sqlite3_int64 image_size;

static sqlite3 *open_fresh(bool in_file)
{
    if (!in_file)
        return must_open(":memory:");
    (void)remove(scratch_path("faults.db-journal"));
    FILE *file = fopen(scratch_path("faults.db"), "wb");
    require(file && fwrite(image, (size_t)image_size, 1, file) == 1 && fclose(file) == 0,
            "writing the database");
    sqlite3 *db = must_open(scratch_path("faults.db"));
    must_run(db, "PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY");
    return db;
}

static uint64_t state_of(sqlite3 *db)
{
    if (!sqlite3_get_autocommit(db))
        must_run(db, "ROLLBACK");
    return must_run(db, contents) ^ must_run(db, table_contents);
}

static bool survives(const char *sql, bool in_file, bool is_write, enum fault kind, int pass)
{
    static const int codes[] = {
        [ALLOCATION] = SQLITE_NOMEM, [IO_ERROR] = SQLITE_IOERR, [FULL_DISK] = SQLITE_FULL};
    sqlite3 *db = open_fresh(in_file);
    uint64_t before = is_write ? state_of(db) : 0, right = must_run(db, sql),
             after = is_write ? state_of(db) : 0;
    sqlite3_close(db);
    sqlite3_int64 memory = sqlite3_memory_used();
    for (long turn = 0;; turn++) {
        uint64_t answer;
        db = open_fresh(in_file);
        plan.kind = kind, plan.countdown = turn, plan.persists = (turn + pass) % 2,
        plan.struck = false;
        int rc = run_sql(db, sql, &answer);
        plan.kind = NO_FAULT;
        bool is_right = rc == SQLITE_OK ? answer == right : rc == codes[kind];
        if (!is_right)
            printf("  at turn %ld: code %d, %s\n", turn, rc, sqlite3_errmsg(db));
        uint64_t state = is_write ? state_of(db) : 0;
        is_right &= state == after || (state == before && rc != SQLITE_OK);
        if (sqlite3_close(db) != SQLITE_OK || !is_right || sqlite3_memory_used() != memory) {
            printf("  at turn %ld: code %d, %lld bytes left\n", turn, rc,
                   sqlite3_memory_used() - memory);
            return false;
        }
        if (!plan.struck)
            return turn > 0;
    }
}

/* Opening a connection is what loads the extension. */
static bool loading_survives(void)
{
    sqlite3_int64 memory = sqlite3_memory_used();
    for (long turn = 0;; turn++) {
        sqlite3 *db;
        plan.kind = ALLOCATION, plan.countdown = turn, plan.persists = plan.struck = false;
        int rc = sqlite3_open(":memory:", &db);
        plan.kind = NO_FAULT;
        if (rc == SQLITE_OK)
            must_run(db, "SELECT pm_find('a', 'a')");
        if (sqlite3_close(db) != SQLITE_OK || (rc != SQLITE_OK && rc != SQLITE_NOMEM) ||
            sqlite3_memory_used() != memory)
            return false;
        if (!plan.struck)
            return true;
    }
}

int main(void)
{
    install_faults();
    register_extension();
    sqlite3 *db = must_open(":memory:");
    must_run(db, stored);
    image = sqlite3_serialize(db, "main", &image_size, 0);
    sqlite3_close(db);

    check(loading_survives(), "loading");
    char *indexing = sqlite3_mprintf("SELECT * FROM pm_make_index('sql/data/plasmid.gb', %Q)",
                                     scratch_path("made.db"));
    (void)remove(scratch_path("made.db"));
    check(survives(indexing, false, false, ALLOCATION, 0), "%s", indexing);
    sqlite3_free(indexing);
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t i = 0; i < PM_COUNT_OF(in_memory); i++)
            check(survives(in_memory[i], false, false, ALLOCATION, pass), "%s", in_memory[i]);
        for (enum fault kind = ALLOCATION; kind <= FULL_DISK; kind++) {
            for (size_t i = 0; i < PM_COUNT_OF(reads) && kind != FULL_DISK; i++)
                check(survives(reads[i], true, false, kind, pass), "fault %d: %s", kind, reads[i]);
            for (size_t i = 0; i < PM_COUNT_OF(writes); i++)
                check(survives(writes[i], true, true, kind, pass), "fault %d: %s", kind, writes[i]);
            if (kind != ALLOCATION)
                check(survives(renaming, true, true, kind, pass), "fault %d: renaming", kind);
        }
    }
    sqlite3_free(image);
    return finish_checks();
}
