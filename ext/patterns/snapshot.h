/* Stored patterns as they were at one time, compiled. */
#ifndef PM_PATTERNS_SNAPSHOT_H
#define PM_PATTERNS_SNAPSHOT_H

#include "patterns/patterns.h"
#include "vtab/listing.h"
#include "vtab/source.h"

/* It lives while the table or a cursor holds it. */
struct pm_snapshot {
    size_t holders;
    pm_unit unit;
    uint64_t part; /* the digest of the key that chose its rows, or 0 if it has them all */
    pm_set *set;
    pm_scan *spare_scan;      /* NULL while lent */
    struct pm_cost cost;      /* of a search, as estimated for short texts */
    struct pm_buffer rowids;  /* int64_t, by member */
    struct pm_buffer digests; /* uint32_t, by member: of its pattern */

    /* Each member's label and pattern, which saves a query for each hit. Empty for a large set. */
    struct pm_buffer copies;
    struct pm_buffer copy_offsets; /* uint32_t: two for each member */
};

/* Of the rows with these rising rowids, or of all if `rowids` is NULL. The caller holds it. */
int pm_snapshot_new(struct pm_patterns_table *table, pm_unit unit, const struct pm_buffer *rowids,
                    struct pm_snapshot **snapshot);
void pm_snapshot_release(struct pm_snapshot *snapshot);

uint32_t pm_pattern_digest(pm_bytes pattern);

/* Words the failure of the pattern with this label. */
int pm_patterns_refuse(struct pm_patterns_table *table, sqlite3_value *label, pm_status status,
                       const pm_error *error);

/* ---- choice.c: Gives a search the whole set, or only the part that its key on `label` or the
 * rowid wants. */

/* What a cursor remembers from call to call. Starts out cleared. */
struct pm_choice {
    uint64_t changes; /* the table's, when its snapshots were last found to hold */
    size_t values;    /* of the latest key */
};

/* The table holds `*snapshot`, until the next such call. */
int pm_choose_snapshot(struct pm_stored_cursor *cursor, struct pm_choice *choice,
                       const struct pm_call *call, struct pm_snapshot **snapshot);

/* Explains the whole set, as it is compiled for TEXT. It takes no pattern or options. */
int pm_patterns_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo,
                        struct pm_line *);

void pm_forget_snapshots(struct pm_patterns_table *table);

/* ---- cursor.c: Searches one text for the patterns of a table. */

extern const struct pm_source pm_patterns_search;

#endif
