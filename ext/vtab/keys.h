/* The values of a call's arguments and keys. */
#ifndef PM_VTAB_KEYS_H
#define PM_VTAB_KEYS_H

#include "vtab/plan.h"

/* What xFilter passes to a source. None of it outlives xFilter. */
struct pm_call {
    const struct pm_plan *plan;
    sqlite3_value **argv;
    struct pm_value values[PM_MOST_ARGUMENTS]; /* as many as the table takes; NULL if absent */
    sqlite3_value **keys;                      /* in the plan's order; NULL to get all rows */
    bool is_repeat;                            /* same plan and arguments as the last call */
};

/* The value of the key with this column and relation, or NULL if there is none. */
sqlite3_value *pm_call_key(const struct pm_call *call, int column, enum pm_relation relation);

/* Whether the value can equal a rowid. It may be converted to a number. */
bool pm_value_is_rowid(sqlite3_value *value, int64_t *rowid);

/* A hash that values share if SQLite may find them equal under any affinity: 7, 7.0, '7' and '007'
 * do. The value may be turned into a number. */
pm_status pm_value_loose_hash(sqlite3_value *value, uint64_t *hash);

#endif
