/* The matcher for any PROSITE pattern. It keeps a copy of `*motif`. */
#ifndef PM_MOTIF_RANGED_H
#define PM_MOTIF_RANGED_H

#include "pattern/motif.h"

pm_status pm_ranged_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

#endif
