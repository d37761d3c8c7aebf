/* Berry and Ravindran (1999) shift by the two letters after the window. TVSBS, BRBMH and BRQS visit
 * the same windows and compare in other orders; BRQS's order is that of the original. BRFS uses the
 * good-suffix rule instead once the last letter has matched. */
#include "engine/published/window.h"

static pm_status prepare(const struct pm_request *request, struct pm_pair_shifts *shifts)
{
    PM_TRY(pm_prepare_pairs(request, request->length, request->length + 1, shifts));
    uint32_t *after_last_letter = shifts->row[request->pattern[request->length - 1]];
    for (size_t letter = 0; letter < 256; letter++)
        after_last_letter[letter] = 1;
    return PM_OK;
}

/* Moves on, and passes the window's verdict through. */
PM_ALWAYS_INLINE bool shift(const struct pm_pair_shifts *shifts, struct pm_window *window,
                            bool matched)
{
    bool has_pair = pm_letters_after_window(window) >= 2;
    window->start += has_pair ? pm_pair_shift(shifts, window, window->length + 1) : 1;
    return matched;
}

PM_ALWAYS_INLINE bool berry_ravindran_step(const struct pm_pair_shifts *shifts,
                                           struct pm_window *window)
{
    return shift(shifts, window, pm_agrees_between(window, 0, window->length));
}

PM_ALWAYS_INLINE bool tvsbs_step(const struct pm_pair_shifts *shifts, struct pm_window *window)
{
    return shift(shifts, window, pm_agrees_ends_first(window));
}

PM_ALWAYS_INLINE bool brbmh_step(const struct pm_pair_shifts *shifts, struct pm_window *window)
{
    return shift(shifts, window, pm_agrees_last_first(window));
}

struct brfs {
    struct pm_pair_shifts pairs;
    const uint32_t *good_suffix;
};

static pm_status prepare_brfs(const struct pm_request *request, struct brfs *rules)
{
    PM_TRY(prepare(request, &rules->pairs));
    return pm_prepare_good_suffix(request, &rules->good_suffix);
}

PM_ALWAYS_INLINE bool brfs_step(const struct brfs *rules, struct pm_window *window)
{
    if (!pm_agrees_at(window, window->length - 1))
        return shift(&rules->pairs, window, false);
    size_t rest = pm_compare_leftwards(window, 0, window->length - 1);
    window->start += rules->good_suffix[rest];
    return rest == 0;
}

PM_DEFINE_ALGORITHM(berry_ravindran, pm_pair_shifts, prepare)
PM_DEFINE_ALGORITHM(tvsbs, pm_pair_shifts, prepare)
PM_DEFINE_ALGORITHM(brbmh, pm_pair_shifts, prepare)
PM_DEFINE_ALGORITHM(brfs, brfs, prepare_brfs)
