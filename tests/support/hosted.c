/* See hosted.h. */
#include "support/hosted.h"
#include "base/hash.h"
#include "sqlite_pm.h"

#include <stdio.h>
#include <stdlib.h>

void register_extension(void)
{
    require(sqlite3_auto_extension((void (*)(void))sqlite3_pm_output_init) == SQLITE_OK,
            "registering");
}

static int digest_rows(sqlite3_stmt *statement, uint64_t *digest)
{
    while (sqlite3_step(statement) == SQLITE_ROW) {
        for (int i = 0; i < sqlite3_column_count(statement); i++) {
            int type = sqlite3_column_type(statement, i);
            const void *bytes = sqlite3_column_blob(statement, i);
            if (!bytes && sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_NOMEM) {
                sqlite3_finalize(statement);
                return SQLITE_NOMEM;
            }
            *digest = pm_hash_bytes(
                *digest + (uint64_t)type,
                (pm_bytes){bytes, bytes ? (size_t)sqlite3_column_bytes(statement, i) : 0});
        }
    }
    return sqlite3_finalize(statement);
}

int run_sql(sqlite3 *db, const char *sql, uint64_t *digest)
{
    int rc = SQLITE_OK;
    *digest = 0;
    while (rc == SQLITE_OK && *sql) {
        sqlite3_stmt *statement;
        rc = sqlite3_prepare_v2(db, sql, -1, &statement, &sql);
        if (rc == SQLITE_OK && statement)
            rc = digest_rows(statement, digest);
    }
    return rc & 0xff;
}

uint64_t must_run(sqlite3 *db, const char *sql)
{
    uint64_t digest;
    if (run_sql(db, sql, &digest) != SQLITE_OK) {
        printf("%s: %s\n", sql, sqlite3_errmsg(db));
        give_up("running SQL");
    }
    return digest;
}

sqlite3 *must_open(const char *path)
{
    sqlite3 *db;
    require(sqlite3_open(path, &db) == SQLITE_OK, "opening a database");
    return db;
}

const char *scratch_path(const char *name)
{
    static char path[4096];
    const char *build = getenv("PM_BUILD");
    (void)snprintf(path, sizeof path, "%s/test/%s", build ? build : "build", name);
    return path;
}
