/* Opens a stored table whose name is an argument of a scalar function. */
#ifndef PM_VTAB_NAMED_H
#define PM_VTAB_NAMED_H

#include "vtab/listing.h"

/* What a function wants the table to be. */
struct pm_named_kind {
    const char *module;
    const char *own_column; /* a column that only this kind has */
    const char *advice;     /* ends the message about a table of another kind */
};

struct pm_named_table {
    sqlite3_stmt *listing;           /* stands at its first row, and so holds the table */
    struct pm_stored_cursor *cursor; /* the listing's; NULL if the table is empty */
};

/* `name` may start with a schema and a dot. Returns a result code, with any message in `error`.
 * Finalize the listing afterwards, even after a failure. */
int pm_named_table_open(sqlite3 *db, const char *name, const struct pm_named_kind *kind,
                        struct pm_named_table *table, pm_error *error);

/* Fails a call of `function` with the table's own message if it has one, or else with `error`. */
void pm_named_table_fail(const struct pm_named_table *table, sqlite3_context *context,
                         const char *function, int rc, pm_error *error);

#endif
