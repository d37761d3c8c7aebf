/* The entry point: lends SQLite's services to the core and registers every SQL name. */
#include "extension.h"
#include "base/common.h"
#include "cache.h"
#include "sqlite_pm.h"
#include "table_function.h"

SQLITE_EXTENSION_INIT1

enum { OLDEST_HOST = 3040000 };
enum { HARMLESS = SQLITE_UTF8 | SQLITE_INNOCUOUS, PURE = HARMLESS | SQLITE_DETERMINISTIC };

static void sql_version(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_result_text(context, PM_VERSION, -1, SQLITE_STATIC);
}

static const struct function {
    const char *name;
    int fewest_arguments, most_arguments;
    int flags;
    pm_sql_function *call;             /* of an aggregate: for each row */
    void (*finish)(sqlite3_context *); /* NULL unless it is an aggregate */
} functions[] = {
    {"pm_find", 2, 3, PURE, pm_sql_find, NULL},
    {"pm_count", 2, 3, PURE, pm_sql_count, NULL},
    {"pm_explain", 1, 2, HARMLESS, pm_sql_explain, NULL}, /* it depends on the CPU */
    {"pm_revcomp", 1, 1, PURE, pm_sql_revcomp, NULL},
    {"pm_ngrams", 1, 2, PURE, pm_sql_ngrams_step, pm_sql_ngrams_final},
    {"pm_scan_order", 3, 3, PURE, pm_sql_scan_order, NULL},
    {"pm_version", 0, 0, PURE, sql_version, NULL},
};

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

static void release_connection(void *data)
{
    struct pm_connection *connection = data;
    if (--connection->references == 0) {
        pm_cache_free(connection->cache);
        pm_buffer_free(&connection->pipes);
        sqlite3_free(connection);
    }
}

static int register_function(struct pm_connection *connection, const struct function *function)
{
    pm_sql_function *scalar = function->finish ? NULL : function->call;
    pm_sql_function *step = function->finish ? function->call : NULL;
    for (int argc = function->fewest_arguments; argc <= function->most_arguments; argc++) {
        connection->references++;
        int rc = sqlite3_create_function_v2(connection->db, function->name, argc, function->flags,
                                            connection, scalar, step, function->finish,
                                            release_connection);
        /* Busy: an earlier load registered it, and a running statement keeps it in place. */
        if (rc != SQLITE_OK && rc != SQLITE_BUSY)
            return rc;
    }
    return SQLITE_OK;
}

static int register_module(struct pm_connection *connection, const char *name,
                           const sqlite3_module *module)
{
    connection->references++;
    return sqlite3_create_module_v2(connection->db, name, module, connection, release_connection);
}

static int register_names(struct pm_connection *connection)
{
    for (size_t i = 0; i < PM_COUNT_OF(functions); i++)
        PM_SQL_TRY(register_function(connection, &functions[i]));
    for (size_t i = 0; pm_table_function_at(i); i++)
        PM_SQL_TRY(
            register_module(connection, pm_table_function_at(i)->name, &pm_table_function_module));
    PM_SQL_TRY(register_module(connection, "pm_index", pm_index_module));
    return register_module(connection, "pm_patterns", pm_patterns_module);
}

/* As SQLITE_EXTENSION_INIT2, which would write on every load while other threads read. */
static void adopt_api(const sqlite3_api_routines *api)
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

__attribute__((visibility("default"))) int sqlite3_pm_init(sqlite3 *db, char **message,
                                                           const sqlite3_api_routines *api)
{
    adopt_api(api);
    pm_host host;
    pm_error error;
    bool too_old = sqlite3_libversion_number() < OLDEST_HOST;
    if (too_old || pm_host_init(&host, &error) != PM_OK) {
        if (message && too_old)
            *message = sqlite3_mprintf("sqlite-pm needs SQLite 3.40 or later, and this is %s",
                                       sqlite3_libversion());
        else if (message)
            *message = sqlite3_mprintf("sqlite-pm: %s", error.message);
        return SQLITE_ERROR;
    }

    struct pm_connection *connection = sqlite3_malloc(sizeof *connection);
    if (!connection)
        return SQLITE_NOMEM;
    *connection = (struct pm_connection){.db = db, .host = host, .references = 1};
    connection->host.resize = resize_with_sqlite;
    connection->host.interrupted = is_interrupted;
    connection->host.context = connection;
    connection->pipes.host = &connection->host;
    connection->cache = pm_cache_new(&connection->host);
    int rc = connection->cache ? register_names(connection) : SQLITE_NOMEM;
    release_connection(connection);
    return rc;
}
