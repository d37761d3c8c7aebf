/* What a published algorithm is to the catalog that lists it. */
#ifndef PM_PUBLISHED_ALGORITHM_H
#define PM_PUBLISHED_ALGORITHM_H

#include "pattern/matcher.h"

/* What an algorithm is asked to compile. */
struct pm_request {
    struct pm_arena *arena;
    const struct pm_algorithm *algorithm;
    const uint8_t *pattern; /* lies in the arena */
    size_t length;
    pm_bytes order; /* the value of `order=` */
    pm_error *error;
};

typedef pm_status pm_compiler(const struct pm_request *, const struct pm_matcher **);

struct pm_algorithm {
    pm_algorithm_info info;
    pm_compiler *compile;
    size_t longest_pattern;
};

#endif
