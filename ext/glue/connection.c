/* Gives the core SQLite's allocator, interrupt flag and limit on threads. */
#include "glue/connection.h"
#include "base/message.h"
#include "base/workers.h"
#include "glue/cache.h"

SQLITE_EXTENSION_INIT1

/* Replaces SQLITE_EXTENSION_INIT2, which would write on every load while other threads read. */
void pm_adopt_api(const sqlite3_api_routines *api)
{
#if defined(SQLITE_CORE)
    (void)api;
#else
    const sqlite3_api_routines *known = __atomic_load_n(&sqlite3_api, __ATOMIC_ACQUIRE);
    if (known != api)
        __atomic_compare_exchange_n(&sqlite3_api, &known, api, false, __ATOMIC_ACQ_REL,
                                    __ATOMIC_ACQUIRE);
#endif
}

static void *resize_with_sqlite(void *context, void *block, size_t size)
{
    (void)context;
    return sqlite3_realloc64(block, size);
}

/* sqlite3_is_interrupted needs 3.41. The tokenizer reads the same flag, and a blank statement
 * reaches neither the authorizer nor the trace. */
static bool is_interrupted(void *context)
{
    const struct pm_connection *connection = context;
    sqlite3_stmt *none = NULL;
    return (connection->watcher && connection->watcher->poll(connection->watcher)) ||
           sqlite3_prepare_v2(connection->db, " ", -1, &none, NULL) == SQLITE_INTERRUPT;
}

/* The value of PRAGMA threads. */
static size_t allowed_workers(void *context)
{
    const struct pm_connection *connection = context;
    int limit = sqlite3_limit(connection->db, SQLITE_LIMIT_WORKER_THREADS, -1);
    return limit > 0 ? (size_t)limit : 0;
}

bool pm_connection_is_writing(const struct pm_connection *connection)
{
    for (sqlite3_stmt *statement = NULL;
         (statement = sqlite3_next_stmt(connection->db, statement));)
        if (sqlite3_stmt_busy(statement) && !sqlite3_stmt_readonly(statement))
            return true;
    return false;
}

pm_status pm_sql_status(sqlite3 *db, int rc, pm_error *error)
{
    switch (rc & 0xff) {
    case SQLITE_OK:
    case SQLITE_ROW:
        return PM_OK;
    case SQLITE_DONE:
        return PM_DONE;
    case SQLITE_NOMEM:
        return PM_NO_MEMORY;
    case SQLITE_INTERRUPT:
        return PM_INTERRUPTED;
    case SQLITE_TOOBIG:
        return PM_REFUSE(error, "%s", sqlite3_errmsg(db));
    default:
        return PM_FAIL(error, "%s", sqlite3_errmsg(db));
    }
}

/* The statements are only prepared, which also lets the host's authorizer deny them. */
pm_status pm_check_may_write_files(const struct pm_connection *connection, pm_error *error)
{
    static const char *const signs[] = {"SELECT writefile('', '')", "SELECT pm_output_allowed()"};
    for (size_t i = 0; i < PM_COUNT_OF(signs); i++) {
        sqlite3_stmt *statement;
        int rc = sqlite3_prepare_v2(connection->db, signs[i], -1, &statement, NULL);
        sqlite3_finalize(statement);
        if (rc != SQLITE_ERROR && rc != SQLITE_AUTH)
            return pm_sql_status(connection->db, rc, error);
    }
    return PM_FAIL(error, "this connection may not write files; to allow it, load the extension "
                          "with the entry point sqlite3_pm_output_init, or pass output=True to "
                          "Python's load or {output: true} to Node's");
}

void pm_connection_release(void *data)
{
    struct pm_connection *connection = data;
    if (--connection->references == 0) {
        pm_cache_free(connection->cache);
        pm_workers_free(connection->host.workers);
        pm_buffer_free(&connection->pipes);
        pm_names_free(&connection->tallied);
        pm_buffer_free(&connection->tallies);
        sqlite3_free(connection);
    }
}

int pm_connection_new(sqlite3 *db, const pm_host *host, struct pm_connection **made)
{
    struct pm_connection *connection = sqlite3_malloc(sizeof *connection);
    if (!connection)
        return SQLITE_NOMEM;
    *connection = (struct pm_connection){.db = db, .host = *host, .references = 1};
    connection->host.resize = resize_with_sqlite;
    connection->host.interrupted = is_interrupted;
    connection->host.context = connection;
    connection->pipes.host = connection->tallies.host = &connection->host;
    connection->tallied = pm_names_new(&connection->host);
    connection->cache = pm_cache_new(&connection->host);
    connection->host.workers = pm_workers_new(&connection->host, allowed_workers);
    if (!connection->cache || !connection->host.workers) {
        pm_connection_release(connection);
        return SQLITE_NOMEM;
    }
    *made = connection;
    return SQLITE_OK;
}
