/* Enzymes, primers, adapters and regions: three lines of arguments, then a text. Fragments must add
 * up to the text, and products and regions must be as long as they say. */
#include "fuzz/fuzz.h"
#include "support/hosted.h"

static const char *const claims[] = {
    "SELECT sum(size) = length(?4) AND min(size = length(fragment) AND size = \"end\" - start + 1) "
    "FROM pm_digest(?4, ?1, length(?4) % 2)",
    "SELECT size = length(product) AND \"end\" - start < length(?4) "
    "FROM pm_amplicons(?4, ?1, ?2, ?3) LIMIT 200",
    "SELECT ifnull(length(pm_left_overhang || pm_right_overhang) > 6, 1) FROM pm_digest(?4, ?1, "
    "length(?4) % 2)",
    "SELECT ifnull(length(pm_amplified || pm_forward_alignment || pm_reverse_alignment) > 0, 1) "
    "FROM pm_amplicons(?4, ?1, ?2, ?3) LIMIT 20",
    "SELECT size = length(kept) AND \"end\" <= length(?4) FROM pm_trim(?4, ?4, 'adapter5=' || ?1 "
    "|| ' adapter3=' || ?2 || ' ' || iif(?3 LIKE '%dna%', 'errors=30%', ?3))",
    "SELECT ifnull(length(pm_region('g', ?1)) <= 2000, 1) AND "
    "ifnull(length(pm_region('g', 'chr7', ?2, ?3, ?4)) <= 2000, 1)",
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static sqlite3 *db;
    if (!db) {
        register_extension();
        db = must_open(":memory:");
        must_run(db, "CREATE VIRTUAL TABLE g USING pm_index(dna);"
                     "INSERT INTO g(id, seq) VALUES ('chr7', hex(zeroblob(999)) || 'éA')");
    }
    pm_bytes arguments[4] = {[3] = {data, size}};
    for (size_t i = 0; i < 3; i++)
        arguments[i] = take_line(&arguments[3]);
    for (size_t i = 0; i < PM_COUNT_OF(claims); i++) {
        sqlite3_stmt *claim;
        insist(sqlite3_prepare_v2(db, claims[i], -1, &claim, NULL) == SQLITE_OK);
        for (int j = 0; j < 4; j++)
            sqlite3_bind_blob(claim, j + 1, arguments[j].data, (int)arguments[j].size,
                              SQLITE_STATIC);
        while (sqlite3_step(claim) == SQLITE_ROW)
            insist(sqlite3_column_int(claim, 0) || arguments[3].size == 0);
        insist_on_utf8(pm_string_bytes(sqlite3_errmsg(db)));
        sqlite3_finalize(claim);
    }
    return 0;
}
