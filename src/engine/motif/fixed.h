/* The matcher for a motif of fixed length, without edits or ends of the text. It keeps a copy of
 * `*motif`. */
#ifndef PM_MOTIF_FIXED_H
#define PM_MOTIF_FIXED_H

#include "pattern/motif.h"

pm_status pm_fixed_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

#endif
