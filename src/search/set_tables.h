/* How each member of a set is searched for. */
#ifndef PM_SEARCH_SET_TABLES_H
#define PM_SEARCH_SET_TABLES_H

#include "search/set.h"

/* Sorts the members into tables, keywords and loners. */
pm_status pm_set_build_tables(pm_set *set, pm_error *error);

#endif
