/* For programs that link sqlite-pm in instead of loading it. */
#ifndef SQLITE_PM_H
#define SQLITE_PM_H

#include <sqlite3.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Adds the pm_ functions and tables to a connection. Pass it to sqlite3_auto_extension, or call it
 * yourself with NULL for `api`. On failure `*message` may be set; free it with sqlite3_free. */
int sqlite3_pm_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

/* Does the same, and also lets the connection's SQL write any file through pm_output. */
int sqlite3_pm_output_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
