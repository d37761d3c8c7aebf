/* A compiled pattern, as the rest of the core sees it. */
#ifndef PM_SEARCH_PATTERN_H
#define PM_SEARCH_PATTERN_H

#include "search/matcher.h"
#include "search/options.h"

struct pm_pattern {
    struct pm_arena arena; /* holds all of the pattern, this struct included */
    struct pm_options options;
    pm_unit unit;
    size_t length;          /* in letters */
    size_t continuations;   /* by how many bytes a hit is longer than it is in letters */
    bool starts_mid_letter; /* with a continuation byte, which starts a letter only at offset 0 */
    const struct pm_matcher *matcher;
};

#endif
