/* Reads patterns into motifs. */
#ifndef PM_PATTERN_READ_MOTIF_H
#define PM_PATTERN_READ_MOTIF_H

#include "pattern/motif.h"

/* Reads a pattern as the options say, and checks that they suit it. */
pm_status pm_motif_read(struct pm_arena *arena, pm_bytes pattern, const struct pm_options *options,
                        pm_unit unit, struct pm_motif *motif, pm_error *error);

#endif
