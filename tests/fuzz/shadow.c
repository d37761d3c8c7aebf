/* The shadow tables: the input is a list of edits to a sound index, with checksums mended so that
 * the parsers are reached. Every statement must then work or report damage. */
#include "fuzz/fuzz.h"
#include "packed/checksum.h"
#include "support/hosted.h"

enum { EDIT_SIZE = 6 };

/* patched(data, seal, offset, byte) */
static void patched(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    uint8_t bytes[8192];
    size_t size = pm_min((size_t)sqlite3_value_bytes(argv[0]), sizeof bytes);
    size_t offset = (size_t)sqlite3_value_int(argv[2]);
    (void)argc;
    if (size <= PM_CHECKSUM_SIZE)
        return;
    memcpy(bytes, sqlite3_value_blob(argv[0]), size);
    /* Headers, directories and runs are at the ends. */
    bytes[offset % 2 ? offset / 2 % size : size - 1 - offset / 2 % size] =
        (uint8_t)sqlite3_value_int(argv[3]);
    size -= offset > 60000 ? offset % (size - PM_CHECKSUM_SIZE) : 0;
    pm_put_checksum((uint64_t)sqlite3_value_int64(argv[1]), bytes, size);
    sqlite3_result_blob(context, bytes, (int)size, SQLITE_TRANSIENT);
}

static sqlite3 *sound_index(void)
{
    register_extension();
    sqlite3 *db = must_open(":memory:");
    sqlite3_create_function(db, "patched", 4, SQLITE_UTF8, NULL, patched, NULL, NULL);
    must_run(db,
             "CREATE VIRTUAL TABLE g USING pm_index(dna);"
             "INSERT INTO g(seq) SELECT substr(seq, 1, 15900) FROM pm_fastx('sql/data/lambda.fa');"
             "INSERT INTO g(seq) VALUES ('acgtNNNGAATTC'), (printf('%.200c', 'A')), ('éGAATTC'), "
             "(x'474141545443');"
             "INSERT INTO g(g) VALUES ('optimize'); INSERT INTO g(seq) VALUES ('TTGAATTC')");
    return db;
}

static void apply(sqlite3 *db, const uint8_t *edit)
{
    static const char *const edits[] = {
        "UPDATE g_blocks SET data = patched(data, id, ?2, ?3) WHERE id = ?1 % 2",
        "UPDATE g_pages SET data = patched(data, id, ?2, ?3) WHERE id % (1 << 20) = ?1 % 6",
        "UPDATE g_rows SET position = ?4 WHERE number = ?1 % 7",
        "UPDATE g_rows SET size = ?4 % 100000, kind = ?3 % 5 WHERE number = ?1 % 7",
        "UPDATE g_config SET value = ?4 WHERE (unicode(key) + length(key)) % 11 = ?1 % 11",
        "REPLACE INTO g_segments VALUES (?1 % 2 * 16127, ?4, ?3)",
        "UPDATE OR REPLACE g_blocks SET id = ?4, data = patched(data, ?4, 1, 0) WHERE id = ?1 % 2",
        "DELETE FROM g_pages WHERE id % (1 << 20) = ?1",
    };
    sqlite3_stmt *statement;
    insist(sqlite3_prepare_v2(db, edits[edit[0] % PM_COUNT_OF(edits)], -1, &statement, NULL) ==
           SQLITE_OK);
    uint64_t small = (uint64_t)edit[2] << 8 | edit[3];
    const uint64_t numbers[] = {edit[1], small, edit[4], small << edit[5] % 64};
    for (int i = 0; i < 4; i++)
        sqlite3_bind_int64(statement, i + 1, (sqlite3_int64)numbers[i]);
    sqlite3_step(statement);
    sqlite3_finalize(statement);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const statements[] = {
        "SELECT * FROM g('GGTTATCGAAATCAGCCACAGCGCC', 'flank=50'); SELECT * FROM "
        "g('AAAAAAAAAAAAAAAAAA', 'circular flank=9')",
        "SELECT * FROM g('GAATTC', 'flank=9')",
        "SELECT length, seq FROM g",
        "INSERT INTO g(g) VALUES ('integrity-check')",
        "DELETE FROM g WHERE rowid = 3; UPDATE g SET rowid = 0 WHERE rowid = 2; SELECT * FROM "
        "g('GAATTC')",
        "INSERT INTO g(seq) VALUES ('ACGT'); INSERT INTO g(g) VALUES ('optimize')",
    };
    static sqlite3 *db;
    db = db ? db : sound_index();
    must_run(db, "BEGIN");
    for (size_t at = 0; at + EDIT_SIZE <= pm_min(size, 8 * EDIT_SIZE); at += EDIT_SIZE)
        apply(db, data + at);
    for (size_t i = 0; i < PM_COUNT_OF(statements); i++) {
        uint64_t digest;
        int rc = run_sql(db, statements[i], &digest);
        insist(rc == SQLITE_OK || rc == SQLITE_CORRUPT || rc == SQLITE_ERROR);
    }
    must_run(db, "ROLLBACK");
    return 0;
}
