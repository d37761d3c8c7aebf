/* pm_patterns: a table of patterns that is searched for all at once. Format 1:
 *
 *   NAME_patterns(id INTEGER PRIMARY KEY, label, pattern)   the rows, as they were given
 *   NAME_config(key, value)   'format', and 'stamp': a random number that changes with the rows
 *
 * The compiled set is never stored. The stamp tells whether the one in memory still holds, whatever
 * connection, rollback or restore came between. */
#ifndef PM_EXT_PATTERNS_H
#define PM_EXT_PATTERNS_H

#include "hit_columns.h"
#include "shadow.h"

enum {
    PM_PATTERNS_LABEL,
    PM_PATTERNS_PATTERN,
    PM_PATTERNS_FIRST_HIT_COLUMN,
    PM_PATTERNS_SEQ = PM_PATTERNS_FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT,
};

enum pm_patterns_statement {
    PM_PATTERNS_READ_STAMP,
    PM_PATTERNS_NEW_STAMP,
    PM_PATTERNS_READ_ALL,
    PM_PATTERNS_READ_ONE,
    PM_PATTERNS_INSERT,
    PM_PATTERNS_UPDATE,
    PM_PATTERNS_DELETE,
    PM_PATTERNS_STATEMENT_COUNT
};

/* The rows as they were at one stamp, compiled. It lives while the table or a cursor holds it. */
struct pm_snapshot {
    size_t holders;
    sqlite3_int64 stamp;
    pm_set *set;
    pm_set_scan *spare_scan;  /* NULL while lent */
    struct pm_buffer rowids;  /* sqlite3_int64, by member */
    struct pm_buffer digests; /* uint32_t, by member: of its pattern */

    /* Each member's label and pattern, which saves a query for each hit. Empty for a large set. */
    struct pm_buffer copies;
    struct pm_buffer copy_offsets; /* uint32_t: two for each member */
};

struct pm_patterns_table {
    struct pm_shadow shadow;
    pm_set *checkers[2];              /* empty sets, by pm_unit, that judge new patterns */
    struct pm_snapshot *snapshots[2]; /* by pm_unit; the latest, or NULL */
    uint64_t changes;                 /* rises with this connection's writes and rollbacks */
    bool stamp_is_unseen;             /* it is new, and nothing has been compiled under it */
};

/* Gives the snapshot of the present rows, held for the caller. */
int pm_snapshot_get(struct pm_patterns_table *table, pm_unit unit, struct pm_snapshot **snapshot);
void pm_snapshot_release(struct pm_snapshot *snapshot);
uint32_t pm_pattern_digest(pm_bytes pattern);

/* Words the failure of the pattern with this label. */
int pm_patterns_refuse(struct pm_patterns_table *table, sqlite3_value *label, pm_status status,
                       const pm_error *error);

int pm_patterns_open(sqlite3_vtab *table, sqlite3_vtab_cursor **cursor);
int pm_patterns_close(sqlite3_vtab_cursor *cursor);
int pm_patterns_filter(sqlite3_vtab_cursor *cursor, int plan, const char *plan_text, int argc,
                       sqlite3_value **argv);
int pm_patterns_next(sqlite3_vtab_cursor *cursor);
int pm_patterns_column(sqlite3_vtab_cursor *cursor, sqlite3_context *context, int column);
int pm_patterns_rowid(sqlite3_vtab_cursor *cursor, sqlite3_int64 *rowid);

#endif
