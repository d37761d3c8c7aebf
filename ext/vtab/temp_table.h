/* The rows of one call, kept in a private database where its keys find them again. SQLite holds
 * that in a small cache, and beyond it in a temporary file. */
#ifndef PM_VTAB_TEMP_TABLE_H
#define PM_VTAB_TEMP_TABLE_H

#include "vtab/source.h"

struct pm_temp_table;

/* For the cursor's present plan. `*temp` must be freed even after a failure. */
int pm_temp_table_new(struct pm_cursor *cursor, struct pm_temp_table **temp);
void pm_temp_table_free(struct pm_temp_table *temp);

/* Adds the row at which the cursor's source stands. */
int pm_temp_table_add(struct pm_temp_table *temp);

/* Both go through the rows that may fit the keys, in the order in which they were added. They set
 * the cursor's `rowid` and `mark` and give SQLITE_ROW, or give SQLITE_DONE or a failure. */
int pm_temp_table_first(struct pm_temp_table *temp, sqlite3_value **keys);
int pm_temp_table_next(struct pm_temp_table *temp);

/* Gives a visible column of that row. */
void pm_temp_table_column(struct pm_temp_table *temp, sqlite3_context *context, int column);

#endif
