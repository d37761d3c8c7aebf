/* The commands 'optimize' and 'rebuild'. */
#ifndef PM_EXT_INDEX_REBUILD_H
#define PM_EXT_INDEX_REBUILD_H

#include "index/index.h"

int pm_index_optimize(struct pm_index_table *table);
int pm_index_rebuild(struct pm_index_table *table);

#endif
