/* Stored patterns as they were at one time, compiled. */
#ifndef PM_EXT_PATTERNS_SNAPSHOT_H
#define PM_EXT_PATTERNS_SNAPSHOT_H

#include "patterns/patterns.h"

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

#endif
