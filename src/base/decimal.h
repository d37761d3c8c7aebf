/* Reads decimal numbers. strtod would follow the locale of the host, and wants a terminator. */
#ifndef PM_BASE_DECIMAL_H
#define PM_BASE_DECIMAL_H

#include "base/common.h"

/* Whether `text` spells a number, such as 12, -.5 or 1e-4. Overflow gives infinity. */
bool pm_parse_decimal(pm_bytes text, double *number);

/* ---- Whole numbers. Hosts turn 1 into "1.0" and 1000000000 into "1.0e+09", so any decimal
 * spelling counts. They are read digit by digit, since floating point would round. ---- */

/* Takes a sign from the front of `text`, if it has one. Returns whether that was a minus. */
static inline bool pm_take_sign(pm_bytes *text)
{
    const uint8_t *bytes = text->data;
    if (text->size == 0 || (bytes[0] != '+' && bytes[0] != '-'))
        return false;
    *text = (pm_bytes){bytes + 1, text->size - 1};
    return bytes[0] == '-';
}

static inline uint64_t pm_append_digit(uint64_t number, uint8_t digit, uint64_t ceiling)
{
    number = number * 10 + (uint8_t)(digit - '0');
    return number < ceiling ? number : ceiling;
}

/* Parses what follows the 'e', and clamps its magnitude to `ceiling`. */
static inline bool pm_parse_exponent(pm_bytes text, uint64_t ceiling, int64_t *exponent)
{
    bool is_negative = pm_take_sign(&text);
    const uint8_t *digits = text.data;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!pm_is_digit(digits[i]))
            return false;
        magnitude = pm_append_digit(magnitude, digits[i], ceiling);
    }
    *exponent = is_negative ? -(int64_t)magnitude : (int64_t)magnitude;
    return text.size > 0;
}

/* Whether `text` spells a number that is not negative, and whole once its point is moved `shift`
 * places to the right. The result is clamped to `ceiling`, which is from 1 to 2^60. */
static inline bool pm_parse_shifted_number(pm_bytes text, size_t shift, size_t ceiling,
                                           size_t *number)
{
    enum { MOST_DIGITS = 20 }; /* of any ceiling */
    bool is_negative = pm_take_sign(&text);
    const uint8_t *bytes = text.data;
    size_t end = 0, point = 0;
    while (end < text.size && pm_to_lower(bytes[end]) != 'e')
        end++;
    while (point < end && bytes[point] != '.')
        point++;
    size_t digits = end - (point < end);
    int64_t exponent = 0;
    if (digits == 0 ||
        (end < text.size && !pm_parse_exponent((pm_bytes){bytes + end + 1, text.size - end - 1},
                                               digits + shift + MOST_DIGITS, &exponent)))
        return false;

    int64_t whole_digits = (int64_t)(point + shift) + exponent; /* that are yet to come */
    uint64_t value = 0;
    for (size_t i = 0; i < end; i++) {
        if (i == point)
            continue;
        if (!pm_is_digit(bytes[i]) || (whole_digits <= 0 && bytes[i] != '0'))
            return false;
        if (whole_digits-- > 0)
            value = pm_append_digit(value, bytes[i], ceiling);
    }
    for (; whole_digits > 0; whole_digits--)
        value = pm_append_digit(value, '0', ceiling);
    *number = (size_t)value;
    return !is_negative || value == 0;
}

/* Whether `text` spells a whole number from 0 to `largest`, which is below 2^60 and SIZE_MAX. The
 * fast path is for up to nine bare digits, which cannot overflow. */
static inline bool pm_parse_number(pm_bytes text, size_t largest, size_t *number)
{
    enum { USUAL_DIGITS = 9 };
    const uint8_t *bytes = text.data;
    size_t usual = 0, at = 0;
    for (; at < pm_min(text.size, USUAL_DIGITS) && pm_is_digit(bytes[at]); at++)
        usual = 10 * usual + (uint8_t)(bytes[at] - '0');
    if (at > 0 && at == text.size && usual <= largest) {
        *number = usual;
        return true;
    }
    return pm_parse_shifted_number(text, 0, largest + 1, number) && *number <= largest;
}

#endif
