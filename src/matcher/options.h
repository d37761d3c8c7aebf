/* What the words of the `algo` argument say. search/words.c parses them. */
#ifndef PM_MATCHER_OPTIONS_H
#define PM_MATCHER_OPTIONS_H

#include "base/message.h"

enum pm_option {
    PM_OPTION_AUTO,
    PM_OPTION_NOCASE,
    PM_OPTION_NOOVERLAP,
    PM_OPTION_FLANK,
    PM_OPTION_ORDER,
    PM_OPTION_DNA,
    PM_OPTION_STRAND,
    PM_OPTION_PROTEIN,
    PM_OPTION_IL,
    PM_OPTION_WILD,
    PM_OPTION_PROSITE,
    PM_OPTION_ALL,
    PM_OPTION_MISMATCHES,
    PM_OPTION_EXACT5,
    PM_OPTION_EXACT3,
    PM_OPTION_EDITS,
    PM_OPTION_CIRCULAR,
    PM_OPTION_COUNT
};

struct pm_options {
    bool has[PM_OPTION_COUNT];
    size_t value[PM_OPTION_COUNT];        /* of the words that take one; 0 when absent */
    const struct pm_algorithm *algorithm; /* NULL unless one is named, or an order given */
    pm_bytes order;                       /* the value of `order=`; points into the words */
};

/* The value of `strand=` is its sign, or 0 for both. */
static inline bool pm_wants_strand(const struct pm_options *options, char sign)
{
    size_t chosen = options->has[PM_OPTION_DNA] ? options->value[PM_OPTION_STRAND] : '+';
    return chosen == 0 || chosen == (size_t)sign;
}

/* The mismatches or edits that a hit may have. */
static inline size_t pm_allowance(const struct pm_options *options)
{
    return options->value[PM_OPTION_MISMATCHES] + options->value[PM_OPTION_EDITS];
}

static inline pm_status pm_fail_empty(pm_error *error)
{
    return PM_FAIL(error, "the pattern is empty; give at least one letter, or NULL for no search");
}

#endif
