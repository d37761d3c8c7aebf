/* Creates, connects and drops stored tables, and handles transactions. Every write goes straight to
 * the shadow tables, so SQLite undoes it, and a rollback only invalidates what is in memory. */
#include "vtab/module.h"
#include "vtab/directory.h"
#include "vtab/listing.h"

static char *join_words(int argc, const char *const *argv)
{
    sqlite3_str *words = sqlite3_str_new(NULL);
    for (int i = 0; i < argc; i++) {
        size_t size = strlen(argv[i]);
        size_t quote = size >= 2 && strchr("'\"", argv[i][0]) && argv[i][size - 1] == argv[i][0];
        sqlite3_str_append(words, argv[i] + quote, (int)(size - 2 * quote));
        sqlite3_str_appendchar(words, 1, ' ');
    }
    sqlite3_str_appendchar(words, 1, ' '); /* an empty string would come out as NULL */
    return sqlite3_str_finish(words);
}

static int set_up(struct pm_shadow *table, bool create, int argc, const char *const *argv)
{
    const struct pm_shadow_kind *kind = table->kind;
    sqlite3 *db = pm_shadow_db(table);
    PM_SQL_TRY(pm_shared_hold(table->table.connection, argv[1], argv[2], &table->shared));
    table->words = join_words(argc - 3, argv + 3);
    table->prepared =
        pm_allocate(pm_shadow_host(table), kind->statement_count, sizeof(sqlite3_stmt *));
    if (!table->words || !table->prepared)
        return SQLITE_NOMEM;
    PM_SQL_TRY(kind->set_up(table, create));
    PM_SQL_TRY(pm_signature_declare(&kind->signature, db, argv[2]));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1));
    if (!create)
        return SQLITE_OK;
    /* SQLite enters a new table in the transaction without calling xBegin. */
    PM_SQL_TRY(pm_stored_begin(&table->table.base));
    return pm_shadow_create(table);
}

static int connect_table(const struct pm_registration *registration, bool create, int argc,
                         const char *const *argv, sqlite3_vtab **connected, char **message)
{
    struct pm_connection *connection = registration->connection;
    const struct pm_shadow_kind *kind = registration->function->definition;
    struct pm_shadow *table = pm_allocate(&connection->host, 1, kind->table_size);
    if (!table)
        return SQLITE_NOMEM;
    *table = (struct pm_shadow){.table = {.connection = connection,
                                          .signature = &kind->signature,
                                          .source = &table->source},
                                .kind = kind,
                                .source = pm_stored_source(kind)};
    /* If a second load replaces the module, SQLite destroys the old one before its tables. */
    connection->references++;
    sqlite3_vtab *base = &table->table.base;
    int rc = set_up(table, create, argc, argv);
    if (rc == SQLITE_OK) {
        *connected = base;
    } else {
        *message = base->zErrMsg;
        base->zErrMsg = NULL;
        pm_stored_disconnect(base);
    }
    return rc;
}

int pm_stored_create(sqlite3 *db, void *registration, int argc, const char *const *argv,
                     sqlite3_vtab **table, char **message)
{
    (void)db;
    return connect_table(registration, true, argc, argv, table, message);
}

int pm_stored_connect(sqlite3 *db, void *registration, int argc, const char *const *argv,
                      sqlite3_vtab **table, char **message)
{
    (void)db;
    return connect_table(registration, false, argc, argv, table, message);
}

int pm_stored_disconnect(sqlite3_vtab *base)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    struct pm_connection *connection = table->table.connection;
    table->kind->tear_down(table);
    pm_directory_drop(table);
    pm_map_clear(&table->table.checked_statements);
    pm_shadow_forget_statements(table);
    pm_shared_release(connection, table->shared);
    sqlite3_free(table->prepared);
    sqlite3_free(table->words);
    sqlite3_free(base->zErrMsg);
    sqlite3_free(table);
    pm_connection_release(connection);
    return SQLITE_OK;
}

int pm_stored_destroy(sqlite3_vtab *base)
{
    PM_SQL_TRY(pm_refuse_broken((struct pm_shadow *)base));
    PM_SQL_TRY(pm_shadow_drop((struct pm_shadow *)base));
    return pm_stored_disconnect(base);
}

int pm_stored_rename(sqlite3_vtab *base, const char *name)
{
    PM_SQL_TRY(pm_refuse_broken((struct pm_shadow *)base));
    return pm_shadow_rename((struct pm_shadow *)base, name);
}

/* ---- Transactions ---- */

static void invalidate_caches(struct pm_shadow *table)
{
    table->epoch++;
    table->shared->changes++;
}

int pm_stored_begin(sqlite3_vtab *base)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    table->is_in_transaction = true;
    invalidate_caches(table);
    return SQLITE_OK;
}

int pm_stored_commit(sqlite3_vtab *base)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    table->is_in_transaction = false;
    if (table->shared->cursors == 0) {
        pm_map_clear(&table->shared->found);
        pm_map_clear(&table->shared->moves);
    }
    return SQLITE_OK;
}

int pm_stored_rollback(sqlite3_vtab *base)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    table->shared->is_broken = false;
    invalidate_caches(table);
    return pm_stored_commit(base);
}

/* No savepoint may open after a write has failed half-way, so any ROLLBACK TO undoes that write. */
int pm_stored_savepoint(sqlite3_vtab *base, int savepoint)
{
    (void)savepoint;
    return pm_refuse_broken((struct pm_shadow *)base);
}

int pm_stored_rollback_to(sqlite3_vtab *base, int savepoint)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    (void)savepoint;
    if (!table->shared->is_busy) {
        table->shared->is_broken = false;
        invalidate_caches(table);
    }
    return SQLITE_OK;
}

static bool is_checking(sqlite3 *db)
{
    sqlite3_stmt *statement = NULL;
    while ((statement = sqlite3_next_stmt(db, statement)) &&
           !(sqlite3_stmt_busy(statement) && sqlite3_sql(statement) &&
             sqlite3_strlike("%pragma%check%", sqlite3_sql(statement), 0) == 0))
        continue;
    return statement != NULL;
}

/* In a shared cache, SQLite calls xIntegrity on the object that was connected last, even if that is
 * another connection's. Running a statement there would wait for a lock that this thread holds. */
static bool is_asked_by_own_connection(sqlite3 *db)
{
    /* A SQLite built without threads has no mutexes, nor the functions for them. */
#if !defined(SQLITE_THREADSAFE) || SQLITE_THREADSAFE
    sqlite3_mutex *mutex = sqlite3_db_mutex(db);
    if (mutex) {
        if (sqlite3_mutex_try(mutex) != SQLITE_OK)
            return false;
        bool is_own = is_checking(db);
        sqlite3_mutex_leave(mutex);
        return is_own;
    }
#endif
    return is_checking(db);
}

/* Reports damage in `*problem`. Fails only if the check itself could not run. */
int pm_stored_integrity(sqlite3_vtab *base, const char *schema, const char *name, int is_quick,
                        char **problem)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    (void)schema, (void)name;
    if (!is_asked_by_own_connection(pm_shadow_db(table)))
        return SQLITE_OK;
    int rc = is_quick ? pm_shadow_check_format(table) : table->kind->check(table);
    if ((rc & 0xff) != SQLITE_CORRUPT && rc != SQLITE_ERROR)
        return rc;
    *problem = base->zErrMsg;
    base->zErrMsg = NULL;
    return SQLITE_OK;
}
