/* The motif engine: ambiguity codes, mismatches and PROSITE. */
#ifndef PM_MOTIF_MOTIF_H
#define PM_MOTIF_MOTIF_H

#include "pattern/motif.h"

/* The matcher for a motif of fixed length, without gaps or anchors. It copies `*motif`. */
pm_status pm_fixed_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* The matcher for any PROSITE pattern. It copies `*motif`. */
pm_status pm_ranged_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

#endif
