/* Moving through UTF-8, and decoding and encoding it.
 *
 * Texts may be malformed, so letters are found as SQLite's instr() finds them: one starts at the
 * first byte, and at every byte that is not a continuation byte. */
#ifndef PM_BASE_UTF8_H
#define PM_BASE_UTF8_H

#include "base/common.h"

static inline bool pm_is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

/* The offset that lies `letters` letters after `offset`, or `size` if the text ends first. */
size_t pm_utf8_forward(const uint8_t *text, size_t size, size_t offset, size_t letters);

/* The offset that lies `letters` letters before `offset`, or 0 if the text starts later. */
size_t pm_utf8_backward(const uint8_t *text, size_t offset, size_t letters);

/* The width of the well-formed character at `text`, or 0 if there is none. `size` is positive. */
size_t pm_utf8_valid_width(const uint8_t *text, size_t size);

/* The code point of a well-formed character of `width` bytes. */
uint32_t pm_utf8_get(const uint8_t *text, size_t width);

enum { PM_LONGEST_CHARACTER = 4 };

/* Writes a character, and gives its end. */
uint8_t *pm_utf8_put(uint8_t *out, uint32_t code);

#endif
