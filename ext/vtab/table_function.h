/* Table-valued functions: tables that are only ever called, and have no state of their own. */
#ifndef PM_VTAB_TABLE_FUNCTION_H
#define PM_VTAB_TABLE_FUNCTION_H

#include "glue/function.h"
#include "vtab/source.h"

/* The first member of their cursors. */
struct pm_function_cursor {
    struct pm_cursor base;
    uint64_t row_number; /* of the present row, from 1 in each call */
};

struct pm_table_function {
    const char *usage; /* for the error when an argument is missing */
    int safety;        /* SQLITE_VTAB_INNOCUOUS or SQLITE_VTAB_DIRECTONLY */
    struct pm_signature signature;
    size_t cursor_size;

    /* Both move to a row and return PM_OK, or return PM_DONE or a failure. `row_number` is already
     * that of the coming row, and they may raise it. `start` must call pm_cursor_keep before it
     * gives a row. A table without arguments may leave `start` out, and `advance` is called
     * instead. */
    pm_status (*start)(struct pm_cursor *, const struct pm_call *, pm_error *);
    pm_status (*advance)(struct pm_cursor *, pm_error *);

    /* Gives any result column. PM_DONE leaves it NULL. */
    pm_status (*column)(struct pm_cursor *, sqlite3_context *, int column, pm_error *);

    /* Optional: `open` prepares a cleared cursor, and `close` frees what it holds. */
    void (*open)(struct pm_cursor *);
    void (*close)(struct pm_cursor *);
};

static inline uint64_t *pm_row_number(struct pm_cursor *cursor)
{
    return &((struct pm_function_cursor *)cursor)->row_number;
}

extern const sqlite3_module pm_table_function_module;

/* The initialiser of the pm_function for a pm_table_function. */
#define PM_TABLE_FUNCTION(sql_name, table)                                                         \
    {                                                                                              \
        .name = (sql_name), .module = &pm_table_function_module, .definition = (table),            \
        .belongs_after_from = true                                                                 \
    }

/* A pipe can be read only once. This fails if any open cursor of the connection has claimed it. */
pm_status pm_claim_pipe(struct pm_cursor *cursor, pm_file_identity pipe, const char *path,
                        pm_error *error);

/* Drops the claims of a cursor that is closing. */
void pm_forget_pipes(const struct pm_cursor *cursor);

#endif
