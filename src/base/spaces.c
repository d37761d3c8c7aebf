/* Recognises Unicode's spaces in UTF-8, and replaces them with ASCII's. */
#include "base/spaces.h"
#include "base/slices.h"
#include "base/utf8.h"

enum { NO_BREAK_SPACE = 0xa0 };

static bool is_wide_space(uint32_t code)
{
    static const uint16_t others[] = {0x85,   NO_BREAK_SPACE, 0x1680, 0x180e, 0x2028, 0x2029,
                                      0x202f, 0x205f,         0x2060, 0x3000, 0xfeff};
    for (size_t i = 0; i < PM_COUNT_OF(others); i++)
        if (code == others[i])
            return true;
    return code >= 0x2000 && code <= 0x200b; /* from the en quad to the zero-width space */
}

size_t pm_wide_space_at(pm_bytes text, size_t at)
{
    const uint8_t *bytes = text.data;
    /* A sheet that was saved as Windows-1252 has the no-break space as one byte. */
    if (bytes[at] == NO_BREAK_SPACE)
        return at == 0 || bytes[at - 1] < 0x80 || bytes[at - 1] == NO_BREAK_SPACE;
    size_t width = pm_utf8_valid_width(bytes + at, text.size - at);
    return width && is_wide_space(pm_utf8_get(bytes + at, width)) ? width : 0;
}

pm_bytes pm_trim_spaces(pm_bytes text)
{
    const uint8_t *bytes = text.data;
    size_t start = pm_skip_spaces(text, 0), end = text.size;
    while (end > start) {
        size_t last = end - 1;
        while (last > start && end - last < PM_LONGEST_CHARACTER && !pm_space_at(text, last) &&
               pm_is_continuation(bytes[last]))
            last--;
        if (last + pm_space_at(text, last) != end)
            break;
        end = last;
    }
    return pm_slice(text, start, end);
}

size_t pm_copy_with_plain_spaces(pm_bytes text, uint8_t *out)
{
    const uint8_t *bytes = text.data;
    size_t size = 0;
    for (size_t at = 0; at < text.size;) {
        size_t width = bytes[at] < 0x80 ? 0 : pm_wide_space_at(text, at);
        out[size++] = width ? ' ' : bytes[at];
        at += width ? width : 1;
    }
    return size;
}

pm_status pm_make_spaces_plain(struct pm_arena *arena, pm_bytes *text)
{
    uint8_t bits = 0;
    for (size_t at = 0; at < text->size; at++)
        bits |= ((const uint8_t *)text->data)[at];
    if (bits < 0x80)
        return PM_OK;
    uint8_t *plain = PM_NEW(arena, uint8_t, text->size);
    if (!plain)
        return PM_NO_MEMORY;
    *text = (pm_bytes){plain, pm_copy_with_plain_spaces(*text, plain)};
    return PM_OK;
}
