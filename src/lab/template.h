/* The DNA that a digest cuts or a PCR copies: a line or a circle, with one byte for each letter. */
#ifndef PM_LAB_TEMPLATE_H
#define PM_LAB_TEMPLATE_H

#include "base/buffer.h"

struct pm_template {
    pm_bytes text;
    pm_unit unit;
    bool is_circular;
    size_t length;                /* in letters */
    struct pm_buffer first_bytes; /* if some letter has several bytes: the first byte of each */
    struct {
        size_t letter, offset;
    } last; /* a known position in such a text */
};

/* `text` must stay in place, or its `data` be set to a copy. */
pm_status pm_template_set(struct pm_template *dna, pm_bytes text, pm_unit unit, bool is_circular);

/* What is searched. */
static inline pm_bytes pm_template_letters(const struct pm_template *dna)
{
    return dna->length < dna->text.size ? pm_buffer_contents(&dna->first_bytes) : dna->text;
}

/* Appends the text of `count` letters, at most one round of a circle. */
pm_status pm_template_copy(struct pm_template *dna, size_t from, size_t count,
                           struct pm_buffer *out);

/* ---- A digest or a PCR is made of ordinary searches. Its caller owns those, and so can keep them
 * for the next reaction that needs the same. */

struct pm_scan_provider {
    /* Gives a scan of its own for a pattern with these words of `algo`, for texts of bytes. */
    pm_status (*get_scan)(struct pm_scan_provider *, pm_bytes letters, pm_bytes words, pm_scan **,
                          pm_error *);
};

#endif
