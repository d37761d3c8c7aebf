/* The matcher for a motif with `edits` or `gaps`. */
#ifndef PM_EDIT_EDITS_H
#define PM_EDIT_EDITS_H

#include "pattern/motif.h"

pm_status pm_edits_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* The same without a filter of its own, for subjects that come with their `pivots`. */
pm_status pm_edits_compile_verifier(struct pm_arena *, const struct pm_motif *,
                                    const struct pm_matcher **);

#endif
