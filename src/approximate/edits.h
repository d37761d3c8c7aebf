/* The matcher for a motif with `edits` or `gaps`. */
#ifndef PM_APPROXIMATE_EDITS_H
#define PM_APPROXIMATE_EDITS_H

#include "matcher/motif.h"

pm_status pm_edits_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

#endif
