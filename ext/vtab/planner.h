/* xBestIndex: which of a query's conditions a table takes as its arguments and keys. */
#ifndef PM_VTAB_PLANNER_H
#define PM_VTAB_PLANNER_H

#include "vtab/signature.h"

int pm_plan_choose(sqlite3_vtab *table, const struct pm_signature *signature,
                   sqlite3_index_info *info);

#endif
