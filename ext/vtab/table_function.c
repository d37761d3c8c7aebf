/* The one virtual table module behind all table-valued functions. */
#include "vtab/table_function.h"
#include "base/message.h"
#include "vtab/cursor.h"

struct table {
    struct pm_table base;
    struct pm_source source;
    const char *name;
    const struct pm_table_function *function;
};

static const char *name_of(const struct pm_table *table)
{
    return ((const struct table *)table)->name;
}

static const struct pm_table_function *function_of(const struct pm_cursor *cursor)
{
    return ((const struct table *)cursor->table)->function;
}

static int moved(struct pm_cursor *cursor, pm_status status, const pm_error *error)
{
    cursor->rowid = (int64_t)*pm_row_number(cursor);
    return pm_cursor_outcome(cursor, name_of(cursor->table), status, error);
}

static int source_open(struct pm_cursor *cursor)
{
    if (function_of(cursor)->open)
        function_of(cursor)->open(cursor);
    return SQLITE_OK;
}

static int source_start(struct pm_cursor *cursor, const struct pm_call *call)
{
    const struct pm_table_function *function = function_of(cursor);
    if (!call->plan->is_call)
        return pm_table_error(&cursor->table->base, SQLITE_ERROR,
                              "%s: an argument is missing; write %s", name_of(cursor->table),
                              function->usage);
    pm_error error;
    *pm_row_number(cursor) = 1;
    cursor->holds_arguments |= !function->start;
    pm_status status =
        function->start ? function->start(cursor, call, &error) : function->advance(cursor, &error);
    PM_ASSERT(status != PM_OK || cursor->holds_arguments);
    return moved(cursor, status, &error);
}

static int source_advance(struct pm_cursor *cursor)
{
    pm_error error;
    ++*pm_row_number(cursor);
    return moved(cursor, function_of(cursor)->advance(cursor, &error), &error);
}

static int source_column(struct pm_cursor *cursor, sqlite3_context *context, int column)
{
    const struct pm_table_function *function = function_of(cursor);
    pm_error error;
    pm_status status = pm_is_result(&function->signature, column)
                           ? function->column(cursor, context, column, &error)
                           : PM_DONE;
    return status == PM_OK
               ? SQLITE_OK
               : pm_table_outcome(&cursor->table->base, name_of(cursor->table), status, &error);
}

static int table_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **message)
{
    const struct pm_registration *registration = data;
    struct pm_connection *connection = registration->connection;
    const char *name = registration->function->name;
    const struct pm_table_function *function = registration->function->definition;
    (void)argc, (void)argv, (void)message;
    PM_SQL_TRY(pm_signature_declare(&function->signature, db, name));
    PM_SQL_TRY(sqlite3_vtab_config(db, function->safety));
    struct table *table = pm_allocate(&connection->host, 1, sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    *table = (struct table){.base = {.connection = connection,
                                     .signature = &function->signature,
                                     .source = &table->source},
                            .source = {.name = name_of,
                                       .cursor_size = function->cursor_size,
                                       .open = source_open,
                                       .close = function->close,
                                       .start = source_start,
                                       .advance = source_advance,
                                       .column = source_column},
                            .name = name,
                            .function = function};
    *connected = &table->base.base;
    return SQLITE_OK;
}

static int table_disconnect(sqlite3_vtab *table)
{
    pm_map_clear(&((struct pm_table *)table)->checked_statements);
    sqlite3_free(table->zErrMsg);
    sqlite3_free(table);
    return SQLITE_OK;
}

const sqlite3_module pm_table_function_module = {
    .xConnect = table_connect,
    .xBestIndex = pm_table_best_index,
    .xDisconnect = table_disconnect,
    .xOpen = pm_table_open,
    .xClose = pm_table_close,
    .xFilter = pm_table_filter,
    .xNext = pm_table_next,
    .xEof = pm_table_eof,
    .xColumn = pm_table_column,
    .xRowid = pm_table_rowid,
};

/* An entry of the connection's `pipes`. */
struct claim {
    pm_file_identity pipe;
    const struct pm_cursor *cursor;
};

pm_status pm_claim_pipe(struct pm_cursor *cursor, pm_file_identity pipe, const char *path,
                        pm_error *error)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    const struct claim *claims = (const struct claim *)pipes->bytes;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].pipe.device == pipe.device && claims[i].pipe.number == pipe.number)
            return PM_FAIL(error,
                           "%s: a pipe can be read only once, and the query needs it again; "
                           "load it into a table first",
                           pm_show_path(path).text);
    cursor->effort.is_unrepeatable = true;
    return pm_buffer_append(pipes, &(struct claim){pipe, cursor}, sizeof *claims);
}

void pm_forget_pipes(const struct pm_cursor *cursor)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    struct claim *claims = (struct claim *)pipes->bytes;
    size_t kept = 0;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].cursor != cursor)
            claims[kept++] = claims[i];
    pipes->size = kept * sizeof *claims;
}
