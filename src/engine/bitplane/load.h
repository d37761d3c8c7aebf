/* Fills a batch from a text, wherever that is. */
#ifndef PM_BITPLANE_LOAD_H
#define PM_BITPLANE_LOAD_H

#include "engine/bitplane/batch.h"

/* For the starts from the batch's `from` to its `end`. A store is read at once, but a text in
 * memory is left to pm_batch_pack. */
pm_status pm_batch_load(struct pm_batch *batch, struct pm_subject *subject);

/* Any thread may call this, and afterwards the batch needs its text no more. */
void pm_batch_pack(struct pm_batch *batch);

#endif
