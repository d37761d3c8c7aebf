/* The matcher of a set with `at=`. */
#ifndef PM_SEARCH_SET_ENDS_H
#define PM_SEARCH_SET_ENDS_H

#include "search/set.h"

/* After the tables are planned. A span's `variant` tells whose hit it is. */
pm_status pm_ends_compile(pm_set *set, const struct pm_matcher **matcher);

#endif
