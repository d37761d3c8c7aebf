/* For C programs that link the extension in and talk to it in SQL. */
#ifndef TESTS_SUPPORT_HOSTED_H
#define TESTS_SUPPORT_HOSTED_H

#include "support/check.h"

#include <sqlite3.h>

/* Makes every later connection load the extension. Call sqlite3_config before this. */
void register_extension(void);

/* Runs statements, and folds all that they return into `*digest`. Gives the primary result code. */
int run_sql(sqlite3 *db, const char *sql, uint64_t *digest);

/* For set-up. Gives the digest. */
uint64_t must_run(sqlite3 *db, const char *sql);
sqlite3 *must_open(const char *path);

/* A path in the build folder. The result lasts until the next call. */
const char *scratch_path(const char *name);

#endif
