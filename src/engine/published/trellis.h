/* Külekci's scan orders. */
#ifndef PM_PUBLISHED_TRELLIS_H
#define PM_PUBLISHED_TRELLIS_H

#include "engine/published/order.h"

/* The path of least cost through Külekci's trellis. */
pm_status pm_order_by_trellis(const pm_host *host, enum pm_estimate estimate, pm_bytes pattern,
                              const pm_ngrams *statistics, uint32_t *order);

#endif
