/* An alignment as text, for people and for other programs. */
#ifndef PM_SEARCH_ALIGNMENT_TEXT_H
#define PM_SEARCH_ALIGNMENT_TEXT_H

#include "search/alignment.h"

enum pm_notation {
    PM_CIGAR,       /* along the forward strand */
    PM_THREE_LINES, /* as the pattern reads */
};

/* Appends UTF-8. PM_DONE as for pm_alignment_steps. */
pm_status pm_alignment_text(const struct pm_aligned *aligned, enum pm_notation notation,
                            struct pm_buffer *text);

#endif
