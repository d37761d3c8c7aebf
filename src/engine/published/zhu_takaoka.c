/* Zhu and Takaoka (1987): Boyer-Moore with a bad-character rule on the window's last two letters.
 * ZTBMH (Huang and others 2008) keeps that rule alone, as Horspool does with one letter. */
#include "engine/published/window.h"

static pm_status prepare_pairs(const struct pm_request *request, struct pm_pair_shifts *shifts)
{
    return pm_prepare_pairs(request, request->length - 1, request->length - 1, shifts);
}

/* A window of one letter has no pair. */
PM_ALWAYS_INLINE size_t last_pair_shift(const struct pm_pair_shifts *shifts,
                                        const struct pm_window *window)
{
    return window->length > 1 ? pm_pair_shift(shifts, window, window->length - 1) : 1;
}

PM_ALWAYS_INLINE bool ztbmh_step(const struct pm_pair_shifts *shifts, struct pm_window *window)
{
    bool matched = pm_agrees_last_first(window);
    window->start += last_pair_shift(shifts, window);
    return matched;
}

struct zhu_takaoka {
    struct pm_pair_shifts pairs;
    const uint32_t *good_suffix;
};

static pm_status prepare_both(const struct pm_request *request, struct zhu_takaoka *rules)
{
    PM_TRY(prepare_pairs(request, &rules->pairs));
    return pm_prepare_good_suffix(request, &rules->good_suffix);
}

PM_ALWAYS_INLINE bool zhu_takaoka_step(const struct zhu_takaoka *rules, struct pm_window *window)
{
    size_t rest = pm_compare_leftwards(window, 0, window->length);
    size_t shift = rules->good_suffix[rest];
    window->start += rest == 0 ? shift : pm_max(shift, last_pair_shift(&rules->pairs, window));
    return rest == 0;
}

PM_DEFINE_ALGORITHM(ztbmh, pm_pair_shifts, prepare_pairs)
PM_DEFINE_ALGORITHM(zhu_takaoka, zhu_takaoka, prepare_both)
