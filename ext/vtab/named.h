/* A stored table that a scalar function is given by its name. */
#ifndef PM_VTAB_NAMED_H
#define PM_VTAB_NAMED_H

#include "vtab/listing.h"

/* What a function wants the table to be. */
struct pm_named_kind {
    const char *module;
    const char *own_column; /* that the other kind lacks */
    const char *advice;     /* for a table that is something else */
};

struct pm_named_table {
    sqlite3_stmt *listing;           /* stands at its first row, and so holds the table */
    struct pm_stored_cursor *cursor; /* of that; NULL if the table has no rows */
};

/* `name` may start with a schema and a dot. Gives a result code, and words a failure in `error`.
 * Finalize the listing afterwards, in either case. */
int pm_named_table_open(sqlite3 *db, const char *name, const struct pm_named_kind *kind,
                        struct pm_named_table *table, pm_error *error);

/* Fails a call of `function` with the table's own message if it has one, or else with `error`. */
void pm_named_table_fail(const struct pm_named_table *table, sqlite3_context *context,
                         const char *function, int rc, pm_error *error);

#endif
