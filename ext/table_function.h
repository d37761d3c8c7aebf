/* Table-valued functions: tables that are only ever called, and have no state of their own. */
#ifndef PM_EXT_TABLE_FUNCTION_H
#define PM_EXT_TABLE_FUNCTION_H

#include "call.h"

/* What `start` is given. */
struct pm_call {
    sqlite3_value **argv;
    struct pm_value values[PM_MOST_ARGUMENTS];
    unsigned columns_used; /* a bit each */
};

struct pm_table_function {
    const char *name;
    const char *schema;
    const char *usage; /* for the error when an argument is missing */
    int safety;        /* SQLITE_VTAB_INNOCUOUS or SQLITE_VTAB_DIRECTONLY */
    struct pm_signature signature;
    size_t cursor_size;
    bool numbers_rows; /* the rowid is the row's number, not that of pm_cursor_rowid */

    /* Both leave the cursor at a row and give PM_OK, or give PM_DONE or a failure. */
    pm_status (*start)(struct pm_cursor *, const struct pm_call *, pm_error *);
    pm_status (*advance)(struct pm_cursor *, pm_error *);

    /* Gives any column before the arguments. PM_DONE leaves it NULL. */
    pm_status (*column)(struct pm_cursor *, sqlite3_context *, int column, pm_error *);

    /* Optional: frees what the cursor holds. */
    void (*close)(struct pm_cursor *);
};

/* Serves every one of them, and tells which it is by its name. */
extern const sqlite3_module pm_table_function_module;

/* The function at each index from 0, and NULL after the last. */
const struct pm_table_function *pm_table_function_at(size_t index);

extern const struct pm_table_function pm_matches_table, pm_algorithms_table, pm_profile_table,
    pm_fastx_table;

#endif
