/* Knuth, Morris and Pratt (1977), and FJS (Franek, Jennings and Smyth 2007), which skips ahead as
 * Quick Search does while nothing has matched. `memory` counts the letters known to match. */
#include "engine/published/window.h"

struct kmp {
    /* By letters matched: their longest border that another letter follows, or -1. */
    int32_t *border;
};

static pm_status prepare_kmp(const struct pm_request *request, struct kmp *kmp)
{
    const uint8_t *pattern = request->pattern;
    int32_t *border = kmp->border = PM_NEW(request->arena, int32_t, request->length + 1);
    if (!border)
        return PM_NO_MEMORY;
    int32_t longest = border[0] = -1;
    for (size_t i = 1; i <= request->length; i++) {
        while (longest >= 0 && pattern[longest] != pattern[i - 1])
            longest = border[longest];
        longest++;
        bool would_fail_again = i < request->length && pattern[longest] == pattern[i];
        border[i] = would_fail_again ? border[longest] : longest;
    }
    return PM_OK;
}

PM_ALWAYS_INLINE bool shift_to_border(const struct kmp *kmp, struct pm_window *window,
                                      size_t agreed)
{
    int64_t border = kmp->border[agreed];
    window->start += (size_t)((int64_t)agreed - border);
    window->memory = border > 0 ? (uint64_t)border : 0;
    return agreed == window->length;
}

PM_ALWAYS_INLINE bool kmp_step(const struct kmp *kmp, struct pm_window *window)
{
    return shift_to_border(kmp, window,
                           pm_compare_rightwards(window, (size_t)window->memory, window->length));
}

struct fjs {
    struct kmp kmp;
    struct pm_letter_shifts quick_search;
};

static pm_status prepare_fjs(const struct pm_request *request, struct fjs *fjs)
{
    PM_TRY(pm_prepare_quick_search(request, &fjs->quick_search));
    return prepare_kmp(request, &fjs->kmp);
}

PM_ALWAYS_INLINE bool fjs_step(const struct fjs *fjs, struct pm_window *window)
{
    size_t last = window->length - 1;
    if (window->memory > 0)
        return kmp_step(&fjs->kmp, window);
    if (!pm_agrees_at(window, last)) {
        window->start += pm_quick_search_shift(&fjs->quick_search, window);
        return false;
    }
    size_t agreed = pm_compare_rightwards(window, 0, last);
    return shift_to_border(&fjs->kmp, window, agreed == last ? window->length : agreed);
}

PM_DEFINE_ALGORITHM(kmp, kmp, prepare_kmp)
PM_DEFINE_ALGORITHM(fjs, fjs, prepare_fjs)
