/* The virtual table module of a kind of stored table. */
#ifndef PM_VTAB_MODULE_H
#define PM_VTAB_MODULE_H

#include "glue/function.h"
#include "vtab/cursor.h"
#include "vtab/write.h"

int pm_stored_create(sqlite3 *db, void *registration, int argc, const char *const *argv,
                     sqlite3_vtab **table, char **message);
int pm_stored_connect(sqlite3 *db, void *registration, int argc, const char *const *argv,
                      sqlite3_vtab **table, char **message);
int pm_stored_disconnect(sqlite3_vtab *table);
int pm_stored_destroy(sqlite3_vtab *table);
int pm_stored_rename(sqlite3_vtab *table, const char *name);
int pm_stored_begin(sqlite3_vtab *table);
int pm_stored_commit(sqlite3_vtab *table);
int pm_stored_rollback(sqlite3_vtab *table);
int pm_stored_savepoint(sqlite3_vtab *table, int savepoint);
int pm_stored_rollback_to(sqlite3_vtab *table, int savepoint);
int pm_stored_integrity(sqlite3_vtab *table, const char *schema, const char *name, int is_quick,
                        char **problem);

/* A host from 3.44 on looks for xIntegrity right after the methods that older headers know. */
struct pm_stored_module {
    sqlite3_module methods;
#if SQLITE_VERSION_NUMBER < 3044000
    int (*xIntegrity)(sqlite3_vtab *, const char *, const char *, int, char **);
#define PM_INTEGRITY_METHOD xIntegrity
#else
#define PM_INTEGRITY_METHOD methods.xIntegrity
#endif
};

/* Initialises a pm_stored_module, for a pm_function whose definition is a pm_shadow_kind. Each kind
 * needs its own module only because xShadowName is not told the table. */
#define PM_STORED_MODULE(shadow_name)                                                              \
    {                                                                                              \
        .methods = {.iVersion = 4,                                                                 \
                    .xCreate = pm_stored_create,                                                   \
                    .xConnect = pm_stored_connect,                                                 \
                    .xBestIndex = pm_table_best_index,                                             \
                    .xDisconnect = pm_stored_disconnect,                                           \
                    .xDestroy = pm_stored_destroy,                                                 \
                    .xOpen = pm_table_open,                                                        \
                    .xClose = pm_table_close,                                                      \
                    .xFilter = pm_stored_filter,                                                   \
                    .xNext = pm_table_next,                                                        \
                    .xEof = pm_table_eof,                                                          \
                    .xColumn = pm_table_column,                                                    \
                    .xRowid = pm_stored_rowid,                                                     \
                    .xUpdate = pm_stored_update,                                                   \
                    .xBegin = pm_stored_begin,                                                     \
                    .xSync = pm_stored_sync,                                                       \
                    .xCommit = pm_stored_commit,                                                   \
                    .xRollback = pm_stored_rollback,                                               \
                    .xRename = pm_stored_rename,                                                   \
                    .xSavepoint = pm_stored_savepoint,                                             \
                    .xRollbackTo = pm_stored_rollback_to,                                          \
                    .xShadowName = (shadow_name)},                                                 \
        .PM_INTEGRITY_METHOD = pm_stored_integrity                                                 \
    }

#endif
