/* pm_output: a table that writes the rows inserted into it to files.
 *
 * It is a table because only a table is told whether a statement failed and whether a transaction
 * commits. A connection may have several objects for it, and SQLite tells each of them the same. So
 * the files belong to the connection, and every method below may be called twice. */
#include "io/output.h"
#include "functions/output_row.h"
#include "glue/cache.h"
#include "glue/function.h"

#define NAME "pm_output"

struct table {
    sqlite3_vtab base;
    struct pm_connection *connection;
    char *no_op;  /* a statement that inserts nothing into this table */
    bool is_told; /* of this transaction's savepoints; see ask_to_be_told */
    struct pm_output_row row;
};

static struct pm_connection *connection_of(sqlite3_vtab *base)
{
    return ((struct table *)base)->connection;
}

static int outcome(sqlite3_vtab *base, pm_status status, const pm_error *error)
{
    if (status == PM_OK || status == PM_NO_MEMORY || status == PM_INTERRUPTED)
        return pm_result_code(status);
    int rc = status == PM_DONE                                  ? SQLITE_CONSTRAINT
             : status == PM_TOO_BIG                             ? SQLITE_FULL
             : pm_output_is_broken(connection_of(base)->output) ? SQLITE_IOERR_WRITE
                                                                : SQLITE_ERROR;
    return pm_table_error(base, rc, NAME ": %s", error->message);
}

/* ---- Permission ---- */

static void say_yes(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_result_int(context, 1);
}

/* The second entry point adds this. SQL cannot define a function, and one outlives later loads. */
const struct pm_function pm_output_allowed_function = {
    .name = "pm_output_allowed",
    .flags = SQLITE_UTF8,
    .call = say_yes,
};

/* ---- The transaction ---- */

/* The first row of a transaction begins its output. */
static int begin_output(struct table *table)
{
    struct pm_connection *connection = table->connection;
    pm_error error;
    pm_status permission = pm_check_may_write_files(connection, &error);
    PM_SQL_TRY(pm_table_outcome(&table->base, NAME, permission, &error));
    pm_bytes inputs = connection->watcher ? connection->watcher->inputs : (pm_bytes){NULL, 0};
    if (!(connection->output = pm_output_new(&connection->host, connection->db, inputs)))
        return SQLITE_NOMEM;
    pm_cache_enter(connection->cache); /* keeps the workers until the files are done */
    return SQLITE_OK;
}

static void end_output(struct pm_connection *connection)
{
    if (!connection->output)
        return;
    pm_output_free(connection->output);
    connection->output = NULL;
    pm_cache_leave(connection->cache);
}

/* If any savepoints are open, xSavepoint follows for the latest. */
static int table_begin(sqlite3_vtab *base)
{
    struct table *table = (struct table *)base;
    table->is_told = true;
    if (!table->connection->output)
        table->connection->savepoints_before_output = 0;
    return SQLITE_OK;
}

static int table_sync(sqlite3_vtab *base)
{
    pm_error error;
    struct pm_output *output = connection_of(base)->output;
    return output ? outcome(base, pm_output_prepare(output, &error), &error) : SQLITE_OK;
}

static int table_rollback(sqlite3_vtab *base)
{
    struct table *table = (struct table *)base;
    table->is_told = table->connection->can_undo_statement = false;
    pm_output_row_free(&table->row);
    end_output(table->connection);
    return SQLITE_OK;
}

/* SQLite ignores a failure here, so table_sync has checked all that it could. */
static int table_commit(sqlite3_vtab *base)
{
    pm_error error = {""};
    struct pm_output *output = connection_of(base)->output;
    if (output && pm_output_commit(output, &error) != PM_OK)
        sqlite3_log(SQLITE_IOERR, NAME ": %s", error.message);
    return table_rollback(base);
}

static int table_savepoint(sqlite3_vtab *base, int savepoint)
{
    struct pm_connection *connection = connection_of(base);
    pm_error error;
    ((struct table *)base)->is_told = true;
    connection->can_undo_statement = pm_connection_is_writing(connection);
    if (!connection->output)
        connection->savepoints_before_output = savepoint + 1;
    int own = savepoint - connection->savepoints_before_output;
    return own < 0 || (size_t)own < pm_output_savepoint_count(connection->output)
               ? SQLITE_OK
               : outcome(base, pm_output_open_savepoint(connection->output, &error), &error);
}

static int table_release(sqlite3_vtab *base, int savepoint)
{
    struct pm_connection *connection = connection_of(base);
    connection->can_undo_statement = false;
    if (savepoint < connection->savepoints_before_output)
        connection->savepoints_before_output = savepoint;
    if (connection->output)
        pm_output_release(connection->output,
                          (size_t)(savepoint - connection->savepoints_before_output));
    return SQLITE_OK;
}

/* The savepoint is -1 if it began the transaction. It may also be one that failed to open. */
static int table_rollback_to(sqlite3_vtab *base, int savepoint)
{
    struct pm_connection *connection = connection_of(base);
    int own = savepoint - connection->savepoints_before_output;
    if (own < 0) {
        end_output(connection);
        connection->savepoints_before_output = savepoint + 1;
    } else if (connection->output && (size_t)own < pm_output_savepoint_count(connection->output)) {
        pm_output_roll_back(connection->output, (size_t)own);
    }
    return SQLITE_OK;
}

/* CREATE VIRTUAL TABLE adds a table to the transaction without xBegin, and SQLite then tells it of
 * no ROLLBACK TO until it has opened a savepoint for it. An INSERT ... SELECT opens one. */
static int ask_to_be_told(struct table *table)
{
    return table->is_told ? SQLITE_OK
                          : sqlite3_exec(table->connection->db, table->no_op, NULL, NULL, NULL);
}

static int table_update(sqlite3_vtab *base, int argc, sqlite3_value **argv, sqlite3_int64 *rowid)
{
    struct table *table = (struct table *)base;
    struct pm_connection *connection = table->connection;
    int on_conflict = sqlite3_vtab_on_conflict(connection->db);
    pm_error error;
    (void)argc;
    *rowid = sqlite3_last_insert_rowid(connection->db); /* so that it stays as it is */
    PM_SQL_TRY(ask_to_be_told(table));
    if (!connection->output)
        PM_SQL_TRY(begin_output(table));
    connection->can_undo_statement = false;

    pm_status status = pm_output_row_read(&table->row, argv + 2, &error);
    if (status == PM_OK)
        status = pm_output_add(connection->output, table->row.entries, table->row.count,
                               on_conflict == SQLITE_REPLACE, &error);
    /* After a constraint error, OR FAIL would commit the part that is written. */
    if (status == PM_DONE && on_conflict == SQLITE_FAIL)
        status = PM_INVALID;
    return status == PM_DONE && on_conflict == SQLITE_IGNORE ? SQLITE_CONSTRAINT
                                                             : outcome(base, status, &error);
}

/* ---- The table ---- */

static int table_connect(sqlite3 *db, void *registration, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **message)
{
    enum { SCHEMA = 1, TABLE_NAME, FIRST_ARGUMENT };
    struct pm_connection *connection = ((const struct pm_registration *)registration)->connection;
    if (argc > FIRST_ARGUMENT) {
        *message = sqlite3_mprintf(NAME ": it takes no arguments; each row names its file");
        return SQLITE_ERROR;
    }
    PM_SQL_TRY(sqlite3_declare_vtab(db, "CREATE TABLE x(" PM_OUTPUT_COLUMNS ")"));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1));
    struct table *table = pm_allocate(&connection->host, 1, sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    table->connection = connection;
    table->row = pm_output_row_new(&connection->host);
    table->no_op = sqlite3_mprintf("INSERT INTO \"%w\".\"%w\"(path) SELECT NULL WHERE 0",
                                   argv[SCHEMA], argv[TABLE_NAME]);
    if (!table->no_op) {
        sqlite3_free(table);
        return SQLITE_NOMEM;
    }
    /* If a second load replaces the module, SQLite destroys the old one before its tables. */
    connection->references++;
    *connected = &table->base;
    return SQLITE_OK;
}

static int table_disconnect(sqlite3_vtab *base)
{
    struct table *table = (struct table *)base;
    pm_output_row_free(&table->row);
    pm_connection_release(table->connection);
    sqlite3_free(table->no_op);
    sqlite3_free(base->zErrMsg);
    sqlite3_free(table);
    return SQLITE_OK;
}

/* A dropped table would not hear of the commit. */
static int table_destroy(sqlite3_vtab *base)
{
    struct table *table = (struct table *)base;
    return table->is_told && table->connection->output ? SQLITE_LOCKED : table_disconnect(base);
}

static int table_best_index(sqlite3_vtab *base, sqlite3_index_info *info)
{
    (void)info;
    return pm_table_error(base, SQLITE_ERROR,
                          NAME ": rows can only be inserted into it; read files with pm_fastx");
}

static int table_open(sqlite3_vtab *base, sqlite3_vtab_cursor **cursor)
{
    (void)cursor;
    return table_best_index(base, NULL);
}

static const sqlite3_module module = {
    .iVersion = 2,
    .xCreate = table_connect,
    .xConnect = table_connect,
    .xBestIndex = table_best_index,
    .xDisconnect = table_disconnect,
    .xDestroy = table_destroy,
    .xOpen = table_open,
    .xUpdate = table_update,
    .xBegin = table_begin,
    .xSync = table_sync,
    .xCommit = table_commit,
    .xRollback = table_rollback,
    .xSavepoint = table_savepoint,
    .xRelease = table_release,
    .xRollbackTo = table_rollback_to,
};

const struct pm_function pm_output_function = {.name = NAME, .module = &module};
