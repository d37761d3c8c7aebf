/* The parts of pm_plan's line that the core knows. */
#ifndef PM_SEARCH_EXPLAIN_H
#define PM_SEARCH_EXPLAIN_H

#include "base/message.h"

/* Names what searches for the pattern where bit planes do not. */
void pm_explain_matcher(const pm_pattern *pattern, struct pm_line *line);

/* For a set that is finished. */
void pm_explain_set(const pm_set *set, struct pm_line *line);

#endif
