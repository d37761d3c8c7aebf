/* The DNA that a digest cuts or a PCR copies: a line or a circle, with one byte for each letter. */
#ifndef PM_LAB_TEMPLATE_H
#define PM_LAB_TEMPLATE_H

#include "base/buffer.h"

struct pm_template {
    pm_bytes text;
    pm_unit unit;
    bool is_circular;
    size_t length;                /* in letters */
    struct pm_buffer first_bytes; /* of each letter; filled only if some letter has several */
    struct {
        size_t letter, offset;
    } last; /* the position last converted, from which the next is found */
};

/* `text` must stay in place, or its `data` be set to a copy. */
pm_status pm_template_set(struct pm_template *dna, pm_bytes text, pm_unit unit, bool is_circular);

/* The text with one byte for each letter. */
static inline pm_bytes pm_template_letters(const struct pm_template *dna)
{
    return dna->length < dna->text.size ? pm_buffer_contents(&dna->first_bytes) : dna->text;
}

/* Appends the text of `count` letters, which may wrap round a circle once. */
pm_status pm_template_copy(struct pm_template *dna, size_t from, size_t count,
                           struct pm_buffer *out);

/* A digest or a PCR is made of ordinary scans. The caller provides and owns them, and so can keep
 * them for the next reaction. */

struct pm_scan_provider {
    /* Gives an unshared scan of a pattern with these words of `algo`, for texts of bytes. */
    pm_status (*get_scan)(struct pm_scan_provider *, pm_bytes letters, pm_bytes words, pm_scan **,
                          pm_error *);
};

#endif
