/* Scan orders: the sequence in which a window's positions are compared. An order is an array as
 * long as the pattern, of byte positions from 0. */
#ifndef PM_ORDER_ORDER_H
#define PM_ORDER_ORDER_H

#include "base/common.h"

/* How the chance of a letter is estimated from its chances given each letter compared before. */
enum pm_estimate { PM_BY_LATEST, PM_BY_HIGHEST, PM_BY_LOWEST, PM_BY_MEAN };

struct pm_approach {
    const char *name;
    enum { PM_NEEDS_NOTHING, PM_NEEDS_LETTERS, PM_NEEDS_PAIRS } needs;
    enum pm_estimate estimate; /* with pairs */
    /* Without pairs: rates each position, and the lowest goes first. NULL rates all alike. */
    void (*rate)(pm_bytes pattern, const pm_ngrams *statistics, uint64_t *ratings);
};

/* NULL if no approach has the name. */
const struct pm_approach *pm_approach_named(pm_bytes name);

/* `statistics` may be NULL if the approach needs nothing. */
pm_status pm_order_by(const pm_host *host, const struct pm_approach *approach, pm_bytes pattern,
                      const pm_ngrams *statistics, uint32_t *order);

pm_status pm_order_from_sample(const pm_host *host, const struct pm_approach *approach,
                               pm_bytes pattern, pm_bytes sample, uint32_t *order);

/* The path of least cost through Külekci's trellis. */
pm_status pm_order_by_trellis(const pm_host *host, enum pm_estimate estimate, pm_bytes pattern,
                              const pm_ngrams *statistics, uint32_t *order);

/* Reads a list such as "3:1:2", of all the pattern's bytes or of all its UTF-8 characters. */
pm_status pm_order_parse(const pm_host *host, pm_bytes list, pm_bytes pattern, uint32_t *order,
                         pm_error *error);

#endif
