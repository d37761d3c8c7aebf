/* pm_patterns: a table of patterns that is searched for all at once. Format 1:
 *
 *   NAME_patterns(id INTEGER PRIMARY KEY, label, pattern)   the rows, as they were given
 *   NAME_config(key, value)   'format', and 'stamp': a random number that changes with the rows
 *
 * The compiled set is never stored. The stamp and the highest id together tell whether the one in
 * memory still holds, whatever connection, rollback or restore came between.
 *
 *   table.c     the kind of table, and writes to it
 *   snapshot.c  compiles all rows, or some
 *   choice.c    which of the two a search gets
 *   cursor.c    searches */
#ifndef PM_EXT_PATTERNS_H
#define PM_EXT_PATTERNS_H

#include "glue/hit_columns.h"
#include "vtab/shadow.h"

enum {
    PM_PATTERNS_LABEL,
    PM_PATTERNS_PATTERN,
    PM_PATTERNS_FIRST_HIT_COLUMN,
    PM_PATTERNS_SEQ = PM_PATTERNS_FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT,
    PM_PATTERNS_SURPLUS,
    PM_PATTERNS_FIRST_DETAIL_COLUMN,
};

enum {
    PM_PATTERNS_NEW_STAMP = PM_FIRST_OWN_STATEMENT,
    PM_PATTERNS_INSERT,
    PM_PATTERNS_REPLACE,
    PM_PATTERNS_UPDATE,
    PM_PATTERNS_UPDATE_OR_REPLACE,
    PM_PATTERNS_DELETE,
    PM_PATTERNS_STATEMENT_COUNT
};

enum { PM_KEPT_PARTS = 8 };

struct pm_patterns_table {
    struct pm_shadow shadow;
    pm_set *checkers[2]; /* empty sets, by pm_unit, that judge new patterns */

    uint64_t stamp_epoch; /* in which this object last wrote a stamp */
    int64_t last_inserted;

    /* Of choice.c: the snapshots that hold under this fingerprint. Any may be NULL. */
    uint64_t fingerprint;
    struct pm_snapshot *wholes[2]; /* by pm_unit */
    struct pm_snapshot *parts[PM_KEPT_PARTS];
    size_t parts_made;
    double overspent; /* nanoseconds by which making parts has cost more than it has saved */
};

#endif
