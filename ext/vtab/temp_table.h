/* The rows of one call, saved in a private database and indexed by the plan's keys. SQLite keeps
 * the database in a small cache, and spills the rest to a temporary file. */
#ifndef PM_VTAB_TEMP_TABLE_H
#define PM_VTAB_TEMP_TABLE_H

#include "vtab/source.h"

struct pm_temp_table;

/* Makes an empty table for the cursor's plan. Free `*temp` unless NULL, even after a failure. */
int pm_temp_table_new(struct pm_cursor *cursor, struct pm_temp_table **temp);
void pm_temp_table_free(struct pm_temp_table *temp);

/* Adds the row at which the cursor's source stands. */
int pm_temp_table_add(struct pm_temp_table *temp);

/* Step through the rows that may fit the keys, in the order in which they were added. Both set the
 * cursor's `rowid`, `hit_hash` and `listed` and return SQLITE_ROW, or SQLITE_DONE or a failure. */
int pm_temp_table_first(struct pm_temp_table *temp, sqlite3_value **keys);
int pm_temp_table_next(struct pm_temp_table *temp);

/* Gives a result column of the present row. */
void pm_temp_table_column(struct pm_temp_table *temp, sqlite3_context *context, int column);

#endif
