/* Making a pattern, as the rest of the core sees it. */
#ifndef PM_SEARCH_COMPILE_H
#define PM_SEARCH_COMPILE_H

#include "search/pattern.h"

/* As pm_compile, with the options already parsed. */
pm_status pm_compile_parsed(const pm_host *host, pm_bytes letters, const struct pm_options *options,
                            pm_unit unit, pm_pattern **pattern, pm_error *error);

/* Makes a pattern, whose options and unit are set, run a joint matcher with hits of up to
 * `span`. */
void pm_use_joint_matcher(pm_pattern *pattern, const struct pm_matcher *matcher, size_t span);

#endif
