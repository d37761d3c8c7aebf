/* The stored rows that a call wants, by a key on the rowid or on the first column. */
#ifndef PM_VTAB_WANTED_H
#define PM_VTAB_WANTED_H

#include "vtab/shadow.h"

struct pm_wanted_key {
    sqlite3_value *value; /* NULL if all rows are wanted */
    bool is_rowid, is_list;
};

struct pm_wanted_key pm_wanted_key_of(const struct pm_call *call);

/* Nanoseconds, for finding a wanted row and reading it. */
enum { PM_WANTED_ROW_COST = 2500 };

/* Replaces `rowids` with the rising int64_t of all rows that may fit the key, and perhaps of some
 * that are not there. Adds to `*scanning` the time spent on rows that no index led to. Gives
 * SQLITE_DONE instead as soon as that and the cost of the rows exceed `budget`, which only a
 * table with a stored index heeds. */
int pm_wanted_rowids(struct pm_shadow *table, struct pm_wanted_key key, uint64_t budget,
                     struct pm_buffer *rowids, uint64_t *scanning);

/* A hash that is never 0, and tells keys apart that may want different rows; and the number of the
 * key's values. */
int pm_wanted_digest(struct pm_wanted_key key, uint64_t *digest, size_t *values);

static inline const int64_t *pm_rowids_of(const struct pm_buffer *rowids, size_t *count)
{
    *count = rowids->size / sizeof(int64_t);
    return (const int64_t *)rowids->bytes;
}

#endif
