/* Picks the instruction set at run time, so that one build runs on every CPU of its family. */
#ifndef PM_SIMD_CHOOSE_H
#define PM_SIMD_CHOOSE_H

#include "simd/kernels.h"

/* The best kernels that this CPU runs, no wider than those named by `cap` (NULL or "": any). */
pm_status pm_kernels_choose(const char *cap, const struct pm_kernels **kernels, pm_error *error);

#endif
