/* The two primers of a PCR, and the searches for their sites. */
#ifndef PM_LAB_PRIMERS_H
#define PM_LAB_PRIMERS_H

#include "base/buffer.h"
#include "lab/template.h"

enum { PM_FORWARD, PM_REVERSE };

struct pm_primers {
    struct pm_buffer tails[2]; /* as they stand in a product: the reverse primer's is mirrored */
    size_t longest_span;       /* of a product, without its tails */
    bool is_circular;

    /* The ways in which the two can face each other: by the forward primer's strand, plus first. */
    struct pm_facing {
        char strand;
        pm_scan *left, *right; /* for sites on the plus strand, and on the minus strand */
    } facings[2];
    size_t facing_count;
};

/* `words` are those of the manual's `algo` argument. */
pm_status pm_primers_read(struct pm_primers *primers, const pm_bytes written[2], pm_bytes words,
                          struct pm_lender *lender, pm_error *error);

#endif
