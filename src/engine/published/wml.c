/* WML (Lecroq 2007), Wu and Manber's method for one pattern: shift by a hash of the window's last
 * two letters, and compare only where that shift is 0. */
#include "engine/published/window.h"

enum { CELLS = 4096 }; /* with the paper's 256, shifts stop growing near 128 */

struct wml {
    size_t kmer;           /* 2, or 1 for a pattern of one letter */
    size_t after_matching; /* the shift when the hashes agree */
    uint32_t shift[CELLS];
};

PM_ALWAYS_INLINE size_t hash_ending_at(const struct wml *wml, const uint8_t *letters, size_t last)
{
    return ((size_t)letters[last + 1 - wml->kmer] * 32 + letters[last]) % CELLS;
}

static pm_status prepare(const struct pm_request *request, struct wml *wml)
{
    size_t last = request->length - 1;
    wml->kmer = pm_min(request->length, 2);
    for (size_t cell = 0; cell < CELLS; cell++)
        wml->shift[cell] = (uint32_t)(request->length - wml->kmer + 1);
    for (size_t i = wml->kmer - 1; i <= last; i++) {
        uint32_t *shift = &wml->shift[hash_ending_at(wml, request->pattern, i)];
        wml->after_matching = *shift;
        *shift = (uint32_t)(last - i);
    }
    return PM_OK;
}

PM_ALWAYS_INLINE bool wml_step(const struct wml *wml, struct pm_window *window)
{
    size_t shift =
        wml->shift[hash_ending_at(wml, window->text, window->start + window->length - 1)];
    if (shift > 0) {
        window->start += shift;
        return false;
    }
    bool matched = pm_agrees_between(window, 0, window->length);
    window->start += wml->after_matching;
    return matched;
}

PM_DEFINE_ALGORITHM(wml, wml, prepare)
