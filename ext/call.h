/* Tables that are called like functions: their arguments arrive as hidden columns. */
#ifndef PM_EXT_CALL_H
#define PM_EXT_CALL_H

#include "base/buffer.h"
#include "values.h"

enum { PM_MOST_ARGUMENTS = 3, PM_ROWID_COLUMN = -1 };

struct pm_signature {
    int first_column; /* of the arguments */
    int required, count;
    int sorted_by[4], sorted_count; /* the rising columns that order one call's rows */
    bool is_costly;                 /* so a join should call it once, in its outer loop */
};

enum { PM_PLAN_LACKS_ARGUMENT, PM_PLAN_CALL };

/* For xBestIndex: passes the arguments to xFilter in their order, and sets idxNum to PM_PLAN_CALL.
 * A plan that lacks one is made very costly rather than refused, since SQLite also asks about each
 * side of an OR on its own; it is for xFilter to complain. */
int pm_plan_call(sqlite3_index_info *plan, const struct pm_signature *signature);

/* An argument kept past xFilter, so that its hidden column can be read back. */
struct pm_kept_value {
    int type;
    union {
        sqlite3_int64 integer;
        double real;
    } number;
    struct pm_buffer bytes;
};

/* The first member of such a table's cursor. */
struct pm_cursor {
    sqlite3_vtab_cursor base;
    struct pm_connection *connection;
    bool at_end;
    uint64_t row_number; /* from 1 in each call */
    uint64_t call_hash;  /* 0 until a rowid needs it */
    struct pm_kept_value arguments[PM_MOST_ARGUMENTS];
};

/* For xOpen, with the size of the whole cursor, and for the end of xClose. */
int pm_cursor_open(struct pm_connection *connection, size_t size, sqlite3_vtab_cursor **opened);
int pm_cursor_close(sqlite3_vtab_cursor *base);

/* For xFilter: reads the arguments, of which the absent ones are NULL. No row is current yet. */
static inline pm_status pm_cursor_begin(struct pm_cursor *cursor, int argc, sqlite3_value **argv,
                                        struct pm_value values[PM_MOST_ARGUMENTS])
{
    cursor->at_end = true;
    cursor->row_number = cursor->call_hash = 0;
    for (int i = 0; i < PM_MOST_ARGUMENTS; i++)
        PM_TRY(pm_value_read_optional(argc, argv, i, &values[i]));
    return PM_OK;
}

/* Copies the arguments. Needed only for a call that has a row. */
pm_status pm_cursor_keep(struct pm_cursor *cursor, sqlite3_value **argv,
                         const struct pm_value *values);
void pm_result_argument(sqlite3_context *context, const struct pm_cursor *cursor, int argument);

/* Ends xFilter or xNext with the outcome of looking for a row, on behalf of the table `name`. */
static inline int pm_cursor_moved(struct pm_cursor *cursor, const char *name, pm_status status,
                                  const pm_error *error)
{
    cursor->at_end = status != PM_OK;
    cursor->row_number++;
    return status == PM_OK || status == PM_DONE
               ? SQLITE_OK
               : pm_table_outcome(cursor->base.pVtab, name, status, error);
}

int pm_cursor_eof(sqlite3_vtab_cursor *base);

/* SQLite drops repeated rowids among the sides of an OR, so these tell apart both the rows and the
 * calls. */
int pm_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

#endif
