/* Finds the stored rows that a key on the rowid or on the first column selects. */
#ifndef PM_VTAB_WANTED_H
#define PM_VTAB_WANTED_H

#include "vtab/shadow.h"

struct pm_wanted_key {
    sqlite3_value *value; /* NULL if all rows are wanted */
    bool is_rowid, is_list;
};

/* The most selective such key of the call. */
struct pm_wanted_key pm_wanted_key_of(const struct pm_call *call);

/* Nanoseconds, for finding a wanted row and reading it. */
enum { PM_WANTED_ROW_COST = 2500 };

/* Fills `rowids` with the ascending int64_t rowids of all rows that may fit the key; some may not
 * exist. Adds to `*scanning` the time spent on rows that no index led to. Returns SQLITE_DONE once
 * the total time would exceed `budget`, except for look-ups in a pm_directory. */
int pm_wanted_rowids(struct pm_shadow *table, struct pm_wanted_key key, uint64_t budget,
                     struct pm_buffer *rowids, uint64_t *scanning);

/* Gives a hash of the key's values, which is never 0, and their number. */
int pm_wanted_hash(struct pm_wanted_key key, uint64_t *digest, size_t *values);

static inline const int64_t *pm_rowids_of(const struct pm_buffer *rowids, size_t *count)
{
    *count = rowids->size / sizeof(int64_t);
    return (const int64_t *)rowids->bytes;
}

#endif
