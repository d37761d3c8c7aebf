/* An in-memory index of a stored table's first column, for a kind that stores none: the labels of
 * pm_patterns. It is built at the first look-up, and is valid while the table's fingerprint stays
 * the same. Writes through the same table object update it. */
#ifndef PM_VTAB_DIRECTORY_H
#define PM_VTAB_DIRECTORY_H

#include "vtab/shadow.h"

/* Builds the table's directory, unless it has a valid one. */
int pm_directory_refresh(struct pm_shadow *table);

/* Appends the rowids of all rows whose first column has this loose hash, and perhaps of other or
 * deleted rows. Call pm_directory_refresh first. */
pm_status pm_directory_find(const struct pm_shadow *table, uint64_t hash, struct pm_buffer *rowids);

/* Call these before and after a write. `rowid` is where the write left its row, if any. */
int pm_directory_expect_write(struct pm_shadow *table);
int pm_directory_follow_write(struct pm_shadow *table, int64_t rowid);

void pm_directory_drop(struct pm_shadow *table);

#endif
