/* The named ways of choosing a scan order. */
#ifndef PM_PUBLISHED_APPROACHES_H
#define PM_PUBLISHED_APPROACHES_H

#include "engine/published/order.h"

struct pm_approach {
    const char *name;
    enum { PM_NEEDS_NOTHING, PM_NEEDS_LETTERS, PM_NEEDS_PAIRS } needs;
    enum pm_estimate estimate; /* with pairs */
    /* Without pairs: rates each position, and the lowest goes first. NULL rates all alike. */
    void (*rate)(pm_bytes pattern, const pm_ngrams *statistics, uint64_t *ratings);
};

/* NULL if no approach has the name. */
const struct pm_approach *pm_approach_named(pm_bytes name);

/* Fails with the names that there are. */
pm_status pm_fail_unknown_approach(pm_bytes name, pm_error *error);

/* `statistics` may be NULL if the approach needs nothing. */
pm_status pm_order_by(const pm_host *host, const struct pm_approach *approach, pm_bytes pattern,
                      const pm_ngrams *statistics, uint32_t *order);

pm_status pm_order_from_sample(const pm_host *host, const struct pm_approach *approach,
                               pm_bytes pattern, pm_bytes sample, uint32_t *order);

#endif
