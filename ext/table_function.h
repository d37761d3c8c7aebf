/* What all table-valued functions share: connecting, and passing arguments as hidden columns. */
#ifndef PM_EXT_TABLE_FUNCTION_H
#define PM_EXT_TABLE_FUNCTION_H

#include "base/buffer.h"
#include "values.h"

/* A table that has no state of its own. */
struct pm_table_function {
    sqlite3_vtab base;
    struct pm_connection *connection;
};

/* For xConnect. `safety` is SQLITE_VTAB_INNOCUOUS or SQLITE_VTAB_DIRECTONLY. */
int pm_table_function_connect(struct pm_connection *connection, const char *schema, int safety,
                              sqlite3_vtab **table);
int pm_table_function_disconnect(sqlite3_vtab *table);

/* For xOpen: a cleared cursor of `size` bytes, or NULL. */
void *pm_cursor_new(size_t size);

/* The hidden columns that are a table's arguments. */
struct pm_signature {
    int first_column;
    int required, count;
};

enum { PM_PLAN_LACKS_ARGUMENT, PM_PLAN_CALL };

/* For xBestIndex: passes the arguments to xFilter in their order, and sets idxNum to PM_PLAN_CALL.
 * A plan that lacks one is made very costly rather than refused, since SQLite also asks about each
 * side of an OR on its own; it is for xFilter to complain. */
int pm_plan_arguments(sqlite3_index_info *plan, const struct pm_signature *signature);

/* Tells SQLite that it need not sort, if the ORDER BY is a beginning of these rising columns. */
void pm_plan_order(sqlite3_index_info *plan, const int *columns, int count);

/* An argument kept past xFilter, so that its hidden column can be read back. */
struct pm_kept_value {
    int type;
    union {
        sqlite3_int64 integer;
        double real;
    } number;
    struct pm_buffer bytes;
};

/* Keeps `source`, which was read as `value`; it may be NULL if that says SQLITE_NULL. */
pm_status pm_keep_value(struct pm_kept_value *kept, const pm_host *host, sqlite3_value *source,
                        const struct pm_value *value);
void pm_result_kept_value(sqlite3_context *context, const struct pm_kept_value *kept);

/* The rowid of a call's `row`th row. SQLite drops repeated rowids among the sides of an OR, so it
 * has to tell apart both the rows and the calls. `*call_hash` is 0 at first and saves work. */
sqlite3_int64 pm_call_rowid(const struct pm_kept_value *arguments, size_t count,
                            uint64_t *call_hash, uint64_t row);

#endif
