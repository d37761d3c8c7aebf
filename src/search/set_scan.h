/* A set's scan, as the index sees it. */
#ifndef PM_SEARCH_SET_SCAN_H
#define PM_SEARCH_SET_SCAN_H

#include "search/set.h"

/* As pm_scan_start_stored. For loners and regions, a text that is not sifted is copied whole. */
void pm_set_scan_start_stored(pm_set_scan *scan, struct pm_store store, size_t size);

/* Tells how a stored text of this size would be searched, and how long that would take. */
pm_status pm_set_scan_weigh(pm_set_scan *scan, uint64_t size, struct pm_bitplane_choice *verdict);

#endif
