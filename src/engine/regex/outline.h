/* What can be told of a regular expression's matches without running it. It errs towards allowing
 * more, and only spares work. */
#ifndef PM_REGEX_OUTLINE_H
#define PM_REGEX_OUTLINE_H

#include "engine/regex/items.h"

enum { PM_OUTLINED = 24 }; /* letters at the start of a match: a guide and its PAM */

struct pm_outline {
    uint64_t lengths; /* a bit for each that a match may have; PM_OUTLINED stands for longer too */
    struct pm_letter_set at[PM_OUTLINED];

    /* An attempt passes any number of `endless` letters, and up to `others` others. */
    struct pm_letter_set endless;
    size_t others;
};

/* The letters that every match has at least, up to PM_OUTLINED. */
static inline size_t pm_outlined_length(const struct pm_outline *outline)
{
    return pm_lowest_bit(outline->lengths);
}

/* Letters are bytes. `is_utf8` says that an item may match several. */
pm_status pm_outline_of(struct pm_arena *scratch, const struct pm_items *items, bool is_utf8,
                        struct pm_outline *outline);

#endif
