/* The one virtual table module behind all table-valued functions. */
#include "table_function.h"

static const struct pm_table_function *const functions[] = {
    &pm_matches_table,
    &pm_algorithms_table,
    &pm_profile_table,
#if !defined(PM_OMIT_FASTX)
    &pm_fastx_table,
#endif

    NULL,
};

struct table {
    sqlite3_vtab base;
    struct pm_connection *connection;
    const struct pm_table_function *function;
};

enum { PLAN_BITS = 1, COLUMN_BITS = 16 }; /* idxNum holds the plan, then the columns used */

const struct pm_table_function *pm_table_function_at(size_t index)
{
    return functions[index];
}

static const struct pm_table_function *function_of(const sqlite3_vtab_cursor *cursor)
{
    return ((const struct table *)cursor->pVtab)->function;
}

static int table_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **message)
{
    struct pm_connection *connection = data;
    const struct pm_table_function *const *function = functions;
    (void)argc, (void)message;
    while (function[1] && sqlite3_stricmp((*function)->name, argv[0]) != 0)
        function++;
    PM_SQL_TRY(sqlite3_declare_vtab(db, (*function)->schema));
    PM_SQL_TRY(sqlite3_vtab_config(db, (*function)->safety));
    struct table *table = pm_allocate(&connection->host, 1, sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    table->connection = connection;
    table->function = *function;
    *connected = &table->base;
    return SQLITE_OK;
}

static int table_disconnect(sqlite3_vtab *table)
{
    sqlite3_free(table);
    return SQLITE_OK;
}

static int table_best_index(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    PM_SQL_TRY(pm_plan_call(plan, &((struct table *)table)->function->signature));
    plan->idxNum |= (int)(plan->colUsed & pm_low_bits(COLUMN_BITS)) << PLAN_BITS;
    return SQLITE_OK;
}

static int cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened)
{
    struct table *table = (struct table *)base;
    return pm_cursor_open(table->connection, table->function->cursor_size, opened);
}

static int cursor_close(sqlite3_vtab_cursor *base)
{
    if (function_of(base)->close)
        function_of(base)->close((struct pm_cursor *)base);
    return pm_cursor_close(base);
}

static int cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                         sqlite3_value **argv)
{
    const struct pm_table_function *function = function_of(base);
    struct pm_cursor *cursor = (struct pm_cursor *)base;
    (void)plan_text;
    if (!(plan & PM_PLAN_CALL))
        return pm_table_error(base->pVtab, SQLITE_ERROR, "%s: an argument is missing; write %s",
                              function->name, function->usage);
    pm_error error;
    struct pm_call call;
    call.argv = argv;
    call.columns_used = (unsigned)plan >> PLAN_BITS;
    pm_status status = pm_cursor_begin(cursor, argc, argv, call.values);
    if (status == PM_OK)
        status = function->start(cursor, &call, &error);
    return pm_cursor_moved(cursor, function->name, status, &error);
}

static int cursor_next(sqlite3_vtab_cursor *base)
{
    const struct pm_table_function *function = function_of(base);
    struct pm_cursor *cursor = (struct pm_cursor *)base;
    pm_error error;
    return pm_cursor_moved(cursor, function->name, function->advance(cursor, &error), &error);
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    const struct pm_table_function *function = function_of(base);
    struct pm_cursor *cursor = (struct pm_cursor *)base;
    if (column >= function->signature.first_column) {
        pm_result_argument(context, cursor, column - function->signature.first_column);
        return SQLITE_OK;
    }
    pm_error error;
    pm_status status = function->column(cursor, context, column, &error);
    return pm_table_outcome(base->pVtab, function->name, status, &error);
}

static int cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    if (!function_of(base)->numbers_rows)
        return pm_cursor_rowid(base, rowid);
    *rowid = (sqlite3_int64)((struct pm_cursor *)base)->row_number;
    return SQLITE_OK;
}

const sqlite3_module pm_table_function_module = {
    .xConnect = table_connect,
    .xBestIndex = table_best_index,
    .xDisconnect = table_disconnect,
    .xOpen = cursor_open,
    .xClose = cursor_close,
    .xFilter = cursor_filter,
    .xNext = cursor_next,
    .xEof = pm_cursor_eof,
    .xColumn = cursor_column,
    .xRowid = cursor_rowid,
};
