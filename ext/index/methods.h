/* What table.c puts together into the kind of table that pm_index is. */
#ifndef PM_INDEX_METHODS_H
#define PM_INDEX_METHODS_H

#include "index/index.h"
#include "vtab/shadow.h"
#include "vtab/write.h"

/* ---- cursor.c: Searches a pm_index. */

extern const struct pm_source pm_index_search;

int pm_index_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo, struct pm_line *);

/* ---- update.c: Writes to a pm_index. */

int pm_index_write(struct pm_shadow *table, const struct pm_write *write, sqlite3_int64 *inserted);

/* ---- rebuild.c: The commands 'optimize' and 'rebuild'. */

int pm_index_optimize(struct pm_index_table *table);
int pm_index_rebuild(struct pm_index_table *table);

/* ---- check.c: The command 'integrity-check'. Both give SQLITE_CORRUPT_VTAB, with a message, for
 * damage. */

int pm_index_check(struct pm_shadow *table);

/* Only what 'rebuild' cannot mend: it names the rows whose letters are not there. */
int pm_index_check_letters(struct pm_index_table *table);

#endif
