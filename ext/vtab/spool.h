/* The rows of one call, kept in a private database where its keys find them again. SQLite holds
 * that in a small cache, and beyond it in a temporary file. */
#ifndef PM_VTAB_SPOOL_H
#define PM_VTAB_SPOOL_H

#include "vtab/source.h"

struct pm_spool;

/* For the cursor's present plan. `*spool` must be freed even after a failure. */
int pm_spool_new(struct pm_cursor *cursor, struct pm_spool **spool);
void pm_spool_free(struct pm_spool *spool);

/* Adds the row at which the cursor's source stands. */
int pm_spool_add(struct pm_spool *spool);

/* Both go through the rows that may fit the keys, in the order in which they were added. They set
 * the cursor's `rowid` and `mark` and give SQLITE_ROW, or give SQLITE_DONE or a failure. */
int pm_spool_first(struct pm_spool *spool, sqlite3_value **keys);
int pm_spool_next(struct pm_spool *spool);

/* Gives a visible column of that row. */
void pm_spool_column(struct pm_spool *spool, sqlite3_context *context, int column);

#endif
