/* An index in memory of a stored table's first column, for a kind that stores none: the labels of
 * pm_patterns. It is made at the first look-up, holds for as long as the table's fingerprint stays
 * the same, and follows the writes that go through its own table object. */
#ifndef PM_VTAB_DIRECTORY_H
#define PM_VTAB_DIRECTORY_H

#include "vtab/shadow.h"

/* Makes the table's directory, unless the one that it has still holds. */
int pm_directory_refresh(struct pm_shadow *table);

/* After that: appends the rowids of all rows whose first column has this loose hash, and perhaps of
 * others and of some that are gone. */
pm_status pm_directory_find(const struct pm_shadow *table, uint64_t hash, struct pm_buffer *rowids);

/* These come before and after a write, which leaves its row, if any, at `rowid`. */
int pm_directory_expect_write(struct pm_shadow *table);
int pm_directory_follow_write(struct pm_shadow *table, int64_t rowid);

void pm_directory_drop(struct pm_shadow *table);

#endif
