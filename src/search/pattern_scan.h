/* What a set needs of a pattern's scan, beyond pattern/scan.h. */
#ifndef PM_SEARCH_PATTERN_SCAN_H
#define PM_SEARCH_PATTERN_SCAN_H

#include "pattern/scan.h"

/* Decides how a text that has been started is searched, as its first pm_scan_next would. */
pm_status pm_scan_decide(pm_scan *scan, bool *by_bitplanes);

#endif
