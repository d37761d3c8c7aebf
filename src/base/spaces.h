/* White space in what users type or paste. Beside ASCII's it takes in Unicode's spaces, such as the
 * no-break and zero-width ones that spreadsheets and web pages leave in a sequence. */
#ifndef PM_BASE_SPACES_H
#define PM_BASE_SPACES_H

#include "base/arena.h"

size_t pm_wide_space_at(pm_bytes text, size_t at);

/* The bytes of the space that starts at `at`, or 0 if none does. `at` lies within the text. */
static inline size_t pm_space_at(pm_bytes text, size_t at)
{
    uint8_t byte = ((const uint8_t *)text.data)[at];
    return byte < 0x80 ? pm_is_space(byte) : pm_wide_space_at(text, at);
}

/* The first offset from `at` on that is not in a space, or the text's size. */
static inline size_t pm_skip_spaces(pm_bytes text, size_t at)
{
    for (size_t width; at < text.size && (width = pm_space_at(text, at)) > 0;)
        at += width;
    return at;
}

/* The text without the spaces at its ends. */
pm_bytes pm_trim_spaces(pm_bytes text);

/* Copies the text with one ' ' for each space beyond ASCII, and gives the copy's size. */
size_t pm_copy_with_plain_spaces(pm_bytes text, uint8_t *out);

/* Unless the text is ASCII, replaces it with a copy in the arena that has plain spaces. */
pm_status pm_make_spaces_plain(struct pm_arena *arena, pm_bytes *text);

#endif
