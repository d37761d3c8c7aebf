/* Gives the core SQLite's allocator, interrupt flag and limit on threads. */
#include "glue/connection.h"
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
    return sqlite3_prepare_v2(connection->db, " ", -1, &none, NULL) == SQLITE_INTERRUPT;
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

void pm_connection_release(void *data)
{
    struct pm_connection *connection = data;
    if (--connection->references == 0) {
        pm_cache_free(connection->cache);
        pm_workers_free(connection->host.workers);
        pm_buffer_free(&connection->pipes);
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
    connection->pipes.host = &connection->host;
    connection->cache = pm_cache_new(&connection->host);
    connection->host.workers = pm_workers_new(&connection->host, allowed_workers);
    if (!connection->cache || !connection->host.workers) {
        pm_connection_release(connection);
        return SQLITE_NOMEM;
    }
    *made = connection;
    return SQLITE_OK;
}
