/* Gives a pattern a matcher for each strand. */
#ifndef PM_SEARCH_STRANDS_H
#define PM_SEARCH_STRANDS_H

#include "search/pattern.h"

/* For the published, the literal or the general engines. */
pm_status pm_compile_strands(pm_pattern *pattern, enum pm_engine engine, pm_bytes letters,
                             pm_error *error);

#endif
