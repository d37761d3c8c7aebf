/* How a hit's letters pair with its pattern's. Nothing is kept for this during a search; it is
 * worked out from the two when someone asks. */
#ifndef PM_SEARCH_ALIGNMENT_H
#define PM_SEARCH_ALIGNMENT_H

#include "base/buffer.h"
#include "pattern/options.h"

/* A hit, with what it was found by and in. */
struct pm_aligned {
    pm_bytes pattern; /* as it was written */
    const struct pm_options *options;
    size_t text_size;
    const pm_hit *hit;
    pm_bytes matched; /* as pm_scan_letters gives it */
    pm_unit unit;
};

static inline bool pm_has_alignments(const struct pm_options *options)
{
    const bool *has = options->has;
    return !has[PM_OPTION_PROSITE] && !has[PM_OPTION_REGEX] && !has[PM_OPTION_MATRIX];
}

/* Appends a pm_step for each column of the alignment, as the pattern reads. PM_DONE for a kind of
 * pattern that has none. */
pm_status pm_alignment_steps(const struct pm_aligned *aligned, struct pm_buffer *steps);

/* ---- alignment_text.c: the steps as text ---- */

enum pm_notation {
    PM_CIGAR,       /* along the forward strand */
    PM_THREE_LINES, /* as the pattern reads */
};

/* Appends UTF-8. PM_DONE as for pm_alignment_steps. */
pm_status pm_alignment_text(const struct pm_aligned *aligned, enum pm_notation notation,
                            struct pm_buffer *text);

#endif
