/* The matcher for a motif with edits. It keeps a copy of `*motif`. */
#ifndef PM_APPROXIMATE_EDITS_H
#define PM_APPROXIMATE_EDITS_H

#include "matcher/motif.h"

pm_status pm_edits_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

#endif
