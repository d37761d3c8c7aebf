/* Boyer and Moore (1977), and Fast-Search (Cantone and Faro 2003). Both compare from the right and
 * have the same two rules: the first takes the larger shift, the second uses one rule at a time. */
#include "engine/published/window.h"

struct boyer_moore {
    struct pm_letter_shifts bad_character;
    const uint32_t *good_suffix;
};

static pm_status prepare(const struct pm_request *request, struct boyer_moore *rules)
{
    PM_TRY(pm_prepare_skip_loop(request, &rules->bad_character));
    return pm_prepare_good_suffix(request, &rules->good_suffix);
}

PM_ALWAYS_INLINE bool boyer_moore_step(const struct boyer_moore *rules, struct pm_window *window)
{
    size_t rest = pm_compare_leftwards(window, 0, window->length);
    size_t shift = rules->good_suffix[rest];
    if (rest > 0) {
        size_t from_the_end = rules->bad_character.by[pm_letter_under(window, rest - 1)];
        shift = pm_max(shift, pm_sub_sat(from_the_end, window->length - rest));
    }
    window->start += shift;
    return rest == 0;
}

PM_ALWAYS_INLINE bool fast_search_step(const struct boyer_moore *rules, struct pm_window *window)
{
    pm_count_comparison(window); /* the table's 0 stands for comparing the last letter */
    size_t shift = rules->bad_character.by[pm_last_letter(window)];
    if (shift > 0) {
        window->start += shift;
        return false;
    }
    size_t rest = pm_compare_leftwards(window, 0, window->length - 1);
    window->start += rules->good_suffix[rest];
    return rest == 0;
}

PM_DEFINE_ALGORITHM(boyer_moore, boyer_moore, prepare)
PM_DEFINE_ALGORITHM(fast_search, boyer_moore, prepare)
