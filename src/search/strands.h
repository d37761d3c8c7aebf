/* Gives a pattern a matcher for each strand. */
#ifndef PM_SEARCH_STRANDS_H
#define PM_SEARCH_STRANDS_H

#include "search/pattern.h"

/* `home` is where the pattern will lie. */
pm_status pm_compile_strands(pm_pattern *pattern, const pm_pattern *home, pm_bytes letters,
                             pm_error *error);

#endif
