/* What decides on a hit, beyond its own letters. Whoever searches a text in parts goes by this: the
 * six frames, and the index with its seeds, runs and ranges. It must be true of every option that
 * their rows in fast_paths.c list. */
#ifndef PM_PATTERN_CONTEXT_H
#define PM_PATTERN_CONTEXT_H

#include "pattern/budget.h"

struct pm_context {
    size_t span;     /* of the longest hit; 0 for a regular expression, which has none */
    size_t reach;    /* a hit depends on so many letters either side of its start; or SIZE_MAX */
    bool needs_ends; /* and on where the text begins and ends */

    /* And on the hits before it, or after it, which in a repeat form a chain of any length. A text
     * can then be cut only where it has no hit. */
    bool chains_back, chains_ahead;
};

/* `is_anchored`: a PROSITE motif may have `<` or `>`. */
static inline struct pm_context pm_context_of(const struct pm_options *options, size_t span,
                                              bool is_anchored)
{
    const bool *has = options->has;
    /* With gaps and no exact end, a hit is a local minimum of the edit distance, and the plateau
     * that holds it can go on in both directions. */
    bool has_plateaus = pm_allows_gaps(options) &&
                        options->value[PM_OPTION_EXACT5] + options->value[PM_OPTION_EXACT3] == 0;
    return (struct pm_context){
        .span = span,
        .reach = has[PM_OPTION_REGEX] ? SIZE_MAX : 3 * span + 1,
        .needs_ends = is_anchored || has[PM_OPTION_AT] || pm_wants_partial_hits(options) ||
                      has[PM_OPTION_CIRCULAR] || has[PM_OPTION_REGEX],
        .chains_back = has_plateaus || has[PM_OPTION_NOOVERLAP],
        /* A minus frame chooses among overlapping hits from the text's end. */
        .chains_ahead = has_plateaus || (has[PM_OPTION_NOOVERLAP] && has[PM_OPTION_TRANSLATE])};
}

#endif
