/* A stored table keeps its contents in shadow tables. Each kind (pm_index, pm_patterns) describes
 * them here, and how it searches and writes them. module.h makes a virtual table of that. */
#ifndef PM_VTAB_SHADOW_H
#define PM_VTAB_SHADOW_H

#include "base/message.h"
#include "vtab/shared.h"
#include "vtab/source.h"

struct pm_shadow;
struct pm_write;

/* The statements that every kind has. A kind's own statements follow them. */
enum {
    /* The rowid and the listed columns of the rows from ?1 to ?2, in order. */
    PM_LIST_ROWS,
    /* The rowids of the rows whose first column is ?1. NULL if no index is stored for that; the
     * fingerprint must then change with that column too. */
    PM_FIND_BY_KEY,
    /* The rowid and the first column of all rows; with an index, only where it may be a number. */
    PM_SCAN_KEYS,
    /* One row of numbers, of which at least one changes with the sequences or patterns. */
    PM_READ_FINGERPRINT,
    PM_READ_FORMAT,
    PM_FIRST_OWN_STATEMENT
};

#define PM_READ_FORMAT_SQL "SELECT value FROM {config} WHERE key = 'format'"

/* In all SQL here, {suffix} stands for a shadow table. Each kind has {config}(key, value), in which
 * 'format' is the version of what is stored. */
struct pm_shadow_kind {
    const char *module;
    int format;
    const char *const *suffixes; /* beyond "config"; NULL after the last */
    const char *creation;        /* SQL that creates those tables */
    const char *const *statements;
    size_t statement_count;

    struct pm_signature signature;
    size_t table_size;
    int (*set_up)(struct pm_shadow *, bool create); /* prepares a cleared table */
    void (*tear_down)(struct pm_shadow *);          /* also follows a failed `set_up` */

    /* Runs calls, and gives a listing's hidden columns. Its cursor starts with pm_stored_cursor. */
    const struct pm_source *search;

    /* Writes pm_plan's line, through the cursor of a listing. */
    int (*explain)(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo, struct pm_line *);

    /* Leaves the shadow tables whole, or sets `is_broken` and fails. */
    int (*write)(struct pm_shadow *, const struct pm_write *, sqlite3_int64 *inserted);
    int (*sync)(struct pm_shadow *); /* optional: comes before a commit */

    /* Gives SQLITE_CORRUPT_VTAB, with a message, if what is stored is damaged. */
    int (*check)(struct pm_shadow *);
};

/* The first member of each kind's table. */
struct pm_shadow {
    struct pm_table table;
    const struct pm_shadow_kind *kind;
    struct pm_shared *shared;
    struct pm_source source; /* of listings and searches */
    char *words;             /* the arguments of CREATE VIRTUAL TABLE, without their quotes */
    sqlite3_stmt **prepared; /* parallel to the kind's `statements` */
    uint64_t renames;        /* shared->renames when they were prepared */
    bool is_in_transaction;
    struct pm_directory *directory; /* of directory.c; may be NULL */
    uint64_t epoch; /* rises whenever a transaction begins, or any part of one is undone */
};

static inline const pm_host *pm_shadow_host(const struct pm_shadow *table)
{
    return &table->table.connection->host;
}

static inline sqlite3 *pm_shadow_db(const struct pm_shadow *table)
{
    return table->table.connection->db;
}

/* ---- The shadow tables as a whole ---- */

int pm_shadow_create(struct pm_shadow *table);
int pm_shadow_drop(struct pm_shadow *table);
int pm_shadow_rename(struct pm_shadow *table, const char *name);
bool pm_shadow_has_suffix(const struct pm_shadow_kind *kind, const char *suffix);

/* Refuses a newer format. Not for xConnect, which must succeed so that the table can be dropped. */
int pm_shadow_check_format(struct pm_shadow *table);

/* ---- Statements ---- */

/* Gives the table's cached copy of a statement. Reset it before returning to SQLite. */
int pm_shadow_statement(struct pm_shadow *table, size_t index, sqlite3_stmt **statement);
void pm_shadow_forget_statements(struct pm_shadow *table);

/* A new copy, for a cursor to keep. */
int pm_shadow_prepare(struct pm_shadow *table, size_t index, sqlite3_stmt **statement);

/* Returns SQLITE_ROW, or resets the statement and returns SQLITE_DONE or a reported failure. */
int pm_shadow_step(struct pm_shadow *table, sqlite3_stmt *statement);

/* Runs a statement that gives no rows. */
int pm_shadow_run(struct pm_shadow *table, sqlite3_stmt *statement);

/* Calls `visit` for each row until one call fails. Leaves the statement reset. */
int pm_shadow_visit(struct pm_shadow *table, sqlite3_stmt *rows,
                    int (*visit)(void *, sqlite3_stmt *), void *context);

/* The table's own PM_LIST_ROWS, bound to the rowids from `first` to `last`. */
int pm_shadow_rows(struct pm_shadow *table, int64_t first, int64_t last, sqlite3_stmt **rows);

/* A hash of what PM_READ_FINGERPRINT gives. */
int pm_shadow_fingerprint(struct pm_shadow *table, uint64_t *fingerprint);

/* ---- Failures: these set the table's error message, and return the code ---- */

/* In the formats of sqlite3_mprintf. */
int pm_shadow_error(struct pm_shadow *table, int rc, const char *format, ...);
int pm_shadow_damaged(struct pm_shadow *table, const char *what);

/* As pm_table_outcome. */
static inline int pm_shadow_outcome(struct pm_shadow *table, pm_status status,
                                    const pm_error *error)
{
    return pm_table_outcome(&table->table.base, table->shared->name, status, error);
}

#endif
