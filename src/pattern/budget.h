/* The error budget: the mismatches and gaps that a hit of one pattern may have. */
#ifndef PM_PATTERN_BUDGET_H
#define PM_PATTERN_BUDGET_H

#include "pattern/options.h"

/* All three limits hold at once. Under `edits` they are equal. */
struct pm_budget {
    size_t mismatches, gaps, total;
};

/* Whether the options allow any gaps, or any errors at all. */
static inline bool pm_allows_gaps(const struct pm_options *options)
{
    return options->value[PM_OPTION_GAPS] > 0 || options->value[PM_OPTION_EDITS] > 0;
}

static inline bool pm_allows_errors(const struct pm_options *options)
{
    return options->value[PM_OPTION_MISMATCHES] > 0 || pm_allows_gaps(options);
}

static inline size_t pm_share_of(size_t whole, size_t numerator, size_t denominator)
{
    return (size_t)((uint64_t)whole * numerator / denominator);
}

/* The value of an option, with a percentage taken of `length`. */
static inline size_t pm_number_named(const struct pm_options *options, enum pm_option option,
                                     size_t length)
{
    size_t value = options->value[option];
    return options->is_percentage[option] ? pm_share_of(length, value, PM_HUNDRED_PERCENT) : value;
}

/* The budget of a pattern whose shortest hit has this length. */
static inline struct pm_budget pm_budget_for(const struct pm_options *options, size_t length)
{
    size_t mismatches = pm_number_named(options, PM_OPTION_MISMATCHES, length),
           gaps = pm_number_named(options, PM_OPTION_GAPS, length),
           edits = pm_number_named(options, PM_OPTION_EDITS, length);
    return (struct pm_budget){mismatches + edits, gaps + edits, mismatches + gaps + edits};
}

/* Whether only the total counts, whatever the kinds of error. */
static inline bool pm_is_pooled(struct pm_budget budget)
{
    return pm_min(budget.mismatches, budget.gaps) >= budget.total;
}

static inline struct pm_budget pm_budget_capped(struct pm_budget budget, size_t total)
{
    return (struct pm_budget){pm_min(budget.mismatches, total), pm_min(budget.gaps, total),
                              pm_min(budget.total, total)};
}

/* The budget of a partial hit that has `part` letters of a pattern of `length`. */
static inline struct pm_budget pm_budget_scaled(struct pm_budget budget, size_t part, size_t length)
{
    size_t mismatches = pm_share_of(budget.mismatches, part, length),
           gaps = pm_share_of(budget.gaps, part, length);
    return (struct pm_budget){mismatches, gaps, pm_is_pooled(budget) ? gaps : mismatches + gaps};
}

#endif
