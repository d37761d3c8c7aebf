/* The matcher for `at=`: the one best hit at an end of the text, exact or not. */
#ifndef PM_EDIT_ANCHORED_H
#define PM_EDIT_ANCHORED_H

#include "pattern/motif.h"

pm_status pm_anchored_compile(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **);

#endif
