/* The values of a call's keys. */
#ifndef PM_VTAB_KEYS_H
#define PM_VTAB_KEYS_H

#include "vtab/plan.h"

/* What a table is given by xFilter. None of it outlives that. */
struct pm_call {
    const struct pm_plan *plan;
    sqlite3_value **argv;
    struct pm_value values[PM_MOST_ARGUMENTS]; /* as many as the table takes; NULL if absent */
    sqlite3_value **keys;                      /* by the plan's; NULL if all rows are wanted */
    bool is_repeat;                            /* of the cursor's last plan and arguments */
};

/* The value of such a key, or NULL if the call has none. */
sqlite3_value *pm_call_key(const struct pm_call *call, int column, enum pm_relation relation);

/* Whether a rowid can equal the value, which this may turn into a number. */
bool pm_value_is_rowid(sqlite3_value *value, int64_t *rowid);

/* A hash that values share if SQLite may find them equal under any affinity: 7, 7.0, '7' and '007'
 * do. The value may be turned into a number. */
pm_status pm_value_loose_hash(sqlite3_value *value, uint64_t *hash);

#endif
