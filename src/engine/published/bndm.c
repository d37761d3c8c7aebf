/* BNDM (Navarro and Raffinot 1998) reads the window from the right while a word of bits says where
 * in the pattern the letters read occur, and shifts to the longest prefix among them. SBNDM
 * (Peltola and Tarhio 2003) does not look for prefixes. Letters beyond the word's 64 are compared
 * one by one. */
#include "engine/published/window.h"

struct bndm {
    size_t width;        /* letters in the word */
    size_t period;       /* of those letters */
    uint64_t holds[256]; /* by letter: the positions that hold it, the first in the top bit */
};

static const uint64_t first_position = (uint64_t)1 << 63;

static pm_status prepare(const struct pm_request *request, struct bndm *masks)
{
    const uint8_t *pattern = request->pattern;
    masks->width = pm_min(request->length, 64);
    for (size_t i = 0; i < masks->width; i++)
        masks->holds[pattern[i]] |= first_position >> i;
    masks->period = 1;
    while (memcmp(pattern, pattern + masks->period, masks->width - masks->period) != 0)
        masks->period++;
    return PM_OK;
}

PM_ALWAYS_INLINE bool bndm_step(const struct bndm *masks, struct pm_window *window)
{
    size_t unread = masks->width, shift = masks->width;
    bool whole = false;
    /* After the last letter only the top bit can be set, so the loop ends within the window. */
    for (uint64_t places = UINT64_MAX; places; places <<= 1) {
        places &= masks->holds[pm_letter_under(window, --unread)];
        if (places & first_position) {
            whole = unread == 0;
            shift = whole ? shift : unread;
        }
    }
    pm_count_loop(window, masks->width - unread);
    bool matched = whole && pm_agrees_between(window, masks->width, window->length);
    window->start += shift;
    return matched;
}

PM_ALWAYS_INLINE bool sbndm_step(const struct bndm *masks, struct pm_window *window)
{
    size_t unread = masks->width - 1;
    uint64_t places = masks->holds[pm_letter_under(window, unread)];
    while (places && unread > 0)
        places = places << 1 & masks->holds[pm_letter_under(window, --unread)];
    pm_count_loop(window, masks->width - unread);
    bool matched = places && pm_agrees_between(window, masks->width, window->length);
    window->start += places ? masks->period : unread + 1;
    return matched;
}

PM_DEFINE_ALGORITHM(bndm, bndm, prepare)
PM_DEFINE_ALGORITHM(sbndm, bndm, prepare)
