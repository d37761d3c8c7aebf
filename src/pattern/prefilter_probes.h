/* Builds the prefilter for a motif. */
#ifndef PM_PATTERN_PREFILTER_PROBES_H
#define PM_PATTERN_PREFILTER_PROBES_H

#include "pattern/prefilter.h"

/* For a factor within the motif's mismatches. `cost` is that of a candidate, in nanoseconds. */
pm_status pm_prefilter_for_mismatches(struct pm_arena *arena, const struct pm_motif *motif,
                                      const struct pm_factor *factor, double cost,
                                      struct pm_prefilter *prefilter);

/* For edits: of one more piece than there are edits, one is untouched. Builds no filter unless that
 * is cheaper than spending `cost_per_letter` on all of the text. */
pm_status pm_prefilter_for_pieces(struct pm_arena *arena, const struct pm_motif *motif,
                                  const struct pm_factor *factor, double cost_per_letter,
                                  struct pm_prefilter *prefilter);

#endif
