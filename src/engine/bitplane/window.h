/* From a start that has passed a test without gaps to its hit. */
#ifndef PM_BITPLANE_WINDOW_H
#define PM_BITPLANE_WINDOW_H

#include "engine/bitplane/batch.h"

/* Adds the hit to the batch, if there is one. */
pm_status pm_verify_window(struct pm_batch *batch, size_t target, size_t start);

#endif
