/* The matcher for `partial5` and `partial3`, which adds partial hits to those of another. */
#ifndef PM_EDIT_WITH_PARTIAL_H
#define PM_EDIT_WITH_PARTIAL_H

#include "pattern/motif.h"

/* Replaces `*matcher`, which finds the motif's whole hits. That is then asked for one longest hit
 * beyond the chunk, so as much more of the subject must be readable. */
pm_status pm_add_partial_hits(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **matcher);

#endif
