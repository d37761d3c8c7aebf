/* The work of pm_set_new, pm_set_check, pm_set_add and pm_set_finish, for a set that is not
 * joint. */
#ifndef PM_SEARCH_SET_MEMBERS_H
#define PM_SEARCH_SET_MEMBERS_H

#include "search/set.h"

void pm_members_begin(pm_set *set);
pm_status pm_members_check(const pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_add(pm_set *set, pm_bytes pattern, pm_error *error);
pm_status pm_members_finish(pm_set *set, pm_error *error);

#endif
