/* What the tables that store their contents in shadow tables share. */
#ifndef PM_EXT_SHADOW_H
#define PM_EXT_SHADOW_H

#include "call.h"

struct pm_shadow;

/* In all SQL here, {suffix} stands for a shadow table. Each kind has {config}(key, value), in which
 * 'format' is the version of what is stored. */
struct pm_shadow_kind {
    const char *module;
    int format;
    const char *const *suffixes; /* beyond "config"; NULL after the last */
    const char *creation;        /* of those tables */
    const char *const *statements;
    size_t statement_count;

    size_t table_size;
    /* Prepares a cleared table, and calls pm_shadow_declare. */
    int (*set_up)(struct pm_shadow *table, bool create);
    int (*disconnect)(sqlite3_vtab *table);
};

/* The first member of such a table. */
struct pm_shadow {
    sqlite3_vtab base;
    struct pm_connection *connection;
    const struct pm_shadow_kind *kind;
    char *schema, *name;
    char *words;             /* the arguments of CREATE VIRTUAL TABLE, without their quotes */
    sqlite3_stmt **prepared; /* by the kind's statements, and one more for the format */
};

int pm_shadow_connect(struct pm_connection *connection, const struct pm_shadow_kind *kind,
                      bool create, int argc, const char *const *argv, sqlite3_vtab **connected,
                      char **message);

/* Defines an xCreate or an xConnect. */
#define PM_DEFINE_CONNECT(name, kind, create)                                                      \
    static int name(sqlite3 *db, void *connection, int argc, const char *const *argv,              \
                    sqlite3_vtab **table, char **message)                                          \
    {                                                                                              \
        (void)db;                                                                                  \
        return pm_shadow_connect(connection, &(kind), create, argc, argv, table, message);         \
    }

int pm_shadow_declare(struct pm_shadow *table, const char *columns, bool create);
void pm_shadow_close(struct pm_shadow *table);

int pm_shadow_drop(struct pm_shadow *table);
int pm_shadow_rename(sqlite3_vtab *table, const char *name);
bool pm_shadow_has_suffix(const struct pm_shadow_kind *kind, const char *suffix);

/* Refuses a newer format. Not for xConnect, which must succeed so that the table can be dropped. */
int pm_shadow_check_format(struct pm_shadow *table);

/* The table's own copy of one of the kind's statements. It must be reset before SQLite gets
 * control. */
int pm_shadow_statement(struct pm_shadow *table, size_t index, sqlite3_stmt **statement);

/* A new statement, for a cursor to keep. */
int pm_shadow_prepare(struct pm_shadow *table, const char *sql, sqlite3_stmt **statement);

/* Gives SQLITE_ROW, or resets the statement and gives SQLITE_DONE or a failure that it has worded.
 */
int pm_shadow_step(struct pm_shadow *table, sqlite3_stmt *statement);

/* Runs a statement that gives no rows. */
int pm_shadow_run(struct pm_shadow *table, sqlite3_stmt *statement);

/* Word a failure on behalf of the table, in the formats of sqlite3_mprintf, and return its code. */
int pm_shadow_error(struct pm_shadow *table, int rc, const char *format, ...);
int pm_shadow_damaged(struct pm_shadow *table, const char *what);

/* Plans for xBestIndex of a table that is searched if it is called, and listed otherwise. */
enum { PM_PLAN_LIST = PM_PLAN_LACKS_ARGUMENT, PM_PLAN_BY_ROWID = PM_PLAN_CALL + 1, PM_PLAN_BY_KEY };

/* `key_column` is one by which rows can be looked up, or PM_ROWID_COLUMN if there is no other. */
int pm_plan_stored(sqlite3_index_info *plan, const struct pm_signature *signature, int key_column);

/* For xUpdate: refuses values in the columns from `first` below `until`, which only searches fill.
 */
int pm_refuse_computed(struct pm_shadow *table, sqlite3_value **columns, int first, int until,
                       const char *writable);

/* Reads a rowid as an ordinary table would. */
int pm_read_rowid(struct pm_shadow *table, sqlite3_value *value, sqlite3_int64 *rowid);

#endif
