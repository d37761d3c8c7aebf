/* Letter boundaries and validity in UTF-8. */
#include "base/utf8.h"

static bool word_is_ascii(const uint8_t *bytes)
{
    return (pm_load64(bytes) & pm_repeat_byte(0x80)) == 0;
}

size_t pm_utf8_forward(const uint8_t *text, size_t size, size_t offset, size_t letters)
{
    while (letters > 0 && offset < size) {
        size_t step = letters >= 8 && size - offset >= 8 && word_is_ascii(text + offset) ? 8 : 1;
        letters -= step;
        offset += step;
        while (offset < size && pm_is_continuation(text[offset]))
            offset++;
    }
    return offset;
}

size_t pm_utf8_backward(const uint8_t *text, size_t offset, size_t letters)
{
    for (; letters > 0 && offset > 0; letters--) {
        do
            offset--;
        while (offset > 0 && pm_is_continuation(text[offset]));
    }
    return offset;
}

size_t pm_utf8_valid_width(const uint8_t *text, size_t size)
{
    uint8_t lead = text[0];
    if (lead < 0x80)
        return 1;
    size_t width = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || width > size)
        return 0;
    for (size_t i = 1; i < width; i++)
        if (!pm_is_continuation(text[i]))
            return 0;
    bool overlong = (lead == 0xe0 && text[1] < 0xa0) || (lead == 0xf0 && text[1] < 0x90);
    bool surrogate = lead == 0xed && text[1] >= 0xa0;
    bool beyond_unicode = lead == 0xf4 && text[1] >= 0x90;
    return overlong || surrogate || beyond_unicode ? 0 : width;
}

uint32_t pm_utf8_get(const uint8_t *text, size_t width)
{
    uint32_t code = width == 1 ? text[0] : text[0] & 0x7fU >> width;
    for (size_t i = 1; i < width; i++)
        code = code << 6 | (text[i] & 0x3fU);
    return code;
}

uint8_t *pm_utf8_put(uint8_t *out, uint32_t code)
{
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (uint8_t)(lead[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (uint8_t)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}
