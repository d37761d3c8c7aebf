/* From the pivots that have passed a test with gaps to hits. */
#ifndef PM_BITPLANE_VERIFY_H
#define PM_BITPLANE_VERIFY_H

#include "engine/bitplane/batch.h"

/* Adds the hits of the batch's sorted candidates. A verifier follows its text from batch to batch,
 * so those must come in order, and on the thread that owns the subject. */
pm_status pm_verify_candidates(struct pm_batch *batch, struct pm_subject *subject,
                               uint64_t text_number);

#endif
