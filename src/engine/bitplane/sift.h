/* Runs a plan's tests on a batch. */
#ifndef PM_BITPLANE_SIFT_H
#define PM_BITPLANE_SIFT_H

#include "engine/bitplane/batch.h"

/* The bytes of a bench for batches of up to so many starts. */
size_t pm_bench_size(const struct pm_bitplane_plan *plan, size_t starts);

/* The `run` of a loaded batch's job. It sifts from `from` on, sets `until` and adapts `step`, and
 * leaves both lists sorted. These grow only if they lack room for the goal's `most_entries`. Gives
 * PM_DONE, and does nothing, on a thread that has no bench. */
pm_status pm_sift(struct pm_job *batch, size_t thread, struct pm_meter *meter);

#endif
