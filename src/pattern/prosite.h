/* The syntax of PROSITE. */
#ifndef PM_PATTERN_PROSITE_H
#define PM_PATTERN_PROSITE_H

#include "pattern/motif.h"

/* Appends the pattern's elements to `motif`. */
pm_status pm_prosite_read(pm_bytes pattern, const struct pm_letters *letters,
                          struct pm_motif *motif, pm_error *error);

#endif
