/* Writes to a pm_index. */
#ifndef PM_EXT_INDEX_UPDATE_H
#define PM_EXT_INDEX_UPDATE_H

#include "vtab/write.h"

int pm_index_write(struct pm_shadow *table, const struct pm_write *write, sqlite3_int64 *inserted);

#endif
