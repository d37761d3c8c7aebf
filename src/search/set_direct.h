/* The matcher that takes a set's hits straight from its seeds and keywords. */
#ifndef PM_SEARCH_SET_DIRECT_H
#define PM_SEARCH_SET_DIRECT_H

#include "search/set.h"

/* After the tables are planned. A span's `variant` tells whose hit it is. */
pm_status pm_direct_compile(pm_set *set, const struct pm_matcher **matcher);

#endif
