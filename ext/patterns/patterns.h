/* pm_patterns: a table of patterns that are all searched for at once. Format 1:
 *
 *   NAME_patterns(id INTEGER PRIMARY KEY, label, pattern)   the rows, as they were given
 *   NAME_config(key, value)   'format', and 'stamp': a random number that changes with the rows
 *
 * The compiled set is never stored. The stamp and the highest id together tell whether the one in
 * memory is still valid, even after another connection's write, a rollback or a restore. */
#ifndef PM_EXT_PATTERNS_H
#define PM_EXT_PATTERNS_H

#include "glue/hit_columns.h"
#include "vtab/listing.h"

enum {
    PM_PATTERNS_LABEL,
    PM_PATTERNS_PATTERN,
    PM_PATTERNS_FIRST_HIT_COLUMN,
    PM_PATTERNS_SEQ = PM_PATTERNS_FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT,
    PM_PATTERNS_MORE_ALGO,
    PM_PATTERNS_SURPLUS,
    PM_PATTERNS_FIRST_DETAIL_COLUMN,
};

enum { PM_KEPT_SUBSETS = 8, PM_KEPT_REWORDED = 4 };

struct pm_patterns_table {
    struct pm_shadow shadow;
    pm_set *checkers[2]; /* empty sets, by pm_unit, that validate new patterns */

    bool members_compete; /* for `best`, so that no subset can stand in for all */

    uint64_t stamp_epoch; /* in which this object last wrote a stamp */
    int64_t last_inserted;

    /* choice.c's cache of snapshots, valid for this fingerprint. Any may be NULL. */
    uint64_t fingerprint;
    struct pm_snapshot *full[2]; /* by pm_unit */
    struct pm_snapshot *subsets[PM_KEPT_SUBSETS];
    struct pm_snapshot *reworded[PM_KEPT_REWORDED]; /* all patterns, under a call's own words */
    size_t subsets_made, reworded_made;
    double overspent; /* nanoseconds by which subsets have cost more than they saved */
};

/* ---- Snapshots ---- */

/* A snapshot is all or some of the stored patterns, compiled as they were at one time. */
struct pm_snapshot {
    size_t references;
    pm_unit unit;
    uint64_t key_hash;      /* of the key that chose its rows, or 0 if it has them all */
    struct pm_buffer words; /* the table's, a space, and those of the call */
    pm_bytes more_words;    /* the latter */
    pm_set *set;
    pm_scan *spare_scan;     /* NULL while lent */
    struct pm_cost cost;     /* of a search, as estimated for short texts */
    struct pm_buffer rowids; /* int64_t, by member */
    struct pm_buffer hashes; /* uint32_t, by member: of its pattern */

    /* Each member's label and pattern, which saves a query for each hit. Empty for a large set. */
    struct pm_buffer copies;
    struct pm_buffer copy_offsets; /* uint32_t: two for each member */
};

/* Compiles the rows with these ascending rowids, or all if NULL, under the table's words and
 * `more_words`. The caller gets one reference. */
int pm_snapshot_new(struct pm_patterns_table *table, pm_unit unit, const struct pm_buffer *rowids,
                    pm_bytes more_words, struct pm_snapshot **snapshot);
void pm_snapshot_release(struct pm_snapshot *snapshot);

uint32_t pm_pattern_hash(pm_bytes pattern);

/* Sets the table's error for an invalid pattern, naming its label. */
int pm_patterns_refuse(struct pm_patterns_table *table, sqlite3_value *label, pm_status status,
                       const pm_error *error);

/* ---- Searching ---- */

/* What a cursor remembers from call to call. Starts out cleared. */
struct pm_choice {
    uint64_t changes; /* the table's count when its snapshots were last validated */
    size_t values;    /* of the latest key */
};

/* Picks the snapshot for a call. The table keeps its reference until the next such call. */
int pm_choose_snapshot(struct pm_stored_cursor *cursor, struct pm_choice *choice,
                       const struct pm_call *call, struct pm_snapshot **snapshot);

/* Explains the whole set, as it is compiled for TEXT. It takes no pattern or options. */
int pm_patterns_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo,
                        struct pm_line *);

void pm_forget_snapshots(struct pm_patterns_table *table);

extern const struct pm_source pm_patterns_search;

#endif
