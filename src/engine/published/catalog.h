/* The published algorithms that `algo` can name. */
#ifndef PM_PUBLISHED_CATALOG_H
#define PM_PUBLISHED_CATALOG_H

#include "engine/published/algorithm.h"

/* The algorithm that has this name or short name, in any case; or NULL. */
const struct pm_algorithm *pm_algorithm_named(pm_bytes name);

/* What `order=` stands for. */
extern const struct pm_algorithm pm_given_order;

pm_status pm_algorithm_compile(const struct pm_algorithm *algorithm, struct pm_arena *arena,
                               pm_bytes letters, pm_bytes order, const struct pm_matcher **matcher,
                               pm_error *error);

#endif
