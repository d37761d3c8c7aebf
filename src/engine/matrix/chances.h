/* How likely a background window is to lose so little: thresholds, and p-values. */
#ifndef PM_MATRIX_CHANCES_H
#define PM_MATRIX_CHANCES_H

#include "engine/matrix/weights.h"

/* Sets `bound` by `p` or `score`. */
pm_status pm_set_bound(struct pm_weights *weights, const struct pm_options *options,
                       const pm_host *host);

/* The p-value of a hit. `table` is empty at first, and is filled for the next time. */
pm_status pm_p_value(const struct pm_weights *weights, size_t loss, struct pm_buffer *table,
                     double *p);

#endif
