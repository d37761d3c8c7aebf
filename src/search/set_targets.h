/* A set of DNA as the targets of a sieve. */
#ifndef PM_SEARCH_SET_TARGETS_H
#define PM_SEARCH_SET_TARGETS_H

#include "search/set.h"

/* For a set that is planned. */
struct pm_bitplane_offer pm_set_offer(const pm_set *set);

#endif
