/* The matcher that takes a set's hits straight from its seeds and keywords. */
#ifndef PM_SET_DIRECT_H
#define PM_SET_DIRECT_H

#include "set/set.h"

/* Fills in `set->direct`. A span's `variant` tells whose hit it is. */
pm_status pm_direct_compile(pm_set *set);

#endif
