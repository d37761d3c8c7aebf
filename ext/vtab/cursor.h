/* The methods by which SQLite reads any pm_table. */
#ifndef PM_VTAB_CURSOR_H
#define PM_VTAB_CURSOR_H

#include "vtab/source.h"

int pm_table_best_index(sqlite3_vtab *table, sqlite3_index_info *info); /* in planner.c */
int pm_table_open(sqlite3_vtab *table, sqlite3_vtab_cursor **handle);
int pm_table_close(sqlite3_vtab_cursor *handle);
int pm_table_filter(sqlite3_vtab_cursor *handle, int plan_number, const char *plan_text, int argc,
                    sqlite3_value **argv);
int pm_table_next(sqlite3_vtab_cursor *handle);
int pm_table_eof(sqlite3_vtab_cursor *handle);
int pm_table_column(sqlite3_vtab_cursor *handle, sqlite3_context *context, int column);

/* The true rowid, which differs between rows and between calls, and is the same whenever a row
 * comes again. Without arguments it is the cursor's `rowid`. */
int pm_table_rowid(sqlite3_vtab_cursor *handle, sqlite3_int64 *rowid);

/* The handle must be at a row. */
const struct pm_cursor *pm_cursor_behind(const sqlite3_vtab_cursor *handle);

#endif
