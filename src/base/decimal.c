/* Parses decimals. With up to 15 digits and 22 places the result is the nearest double, as the
 * digits and the power of ten are exact. Otherwise the last bits may be off, alike on all CPUs. */
#include "base/decimal.h"

enum { LARGEST_EXACT_POWER = 22, LARGEST_EXPONENT = 1000 };

static double shifted(double number, int64_t exponent)
{
    uint64_t places = (uint64_t)(exponent < 0 ? -exponent : exponent);
    for (places = places < LARGEST_EXPONENT ? places : LARGEST_EXPONENT; places > 0;) {
        double power = 1;
        for (int i = 0; i < LARGEST_EXACT_POWER && places > 0; i++, places--)
            power *= 10;
        number = exponent < 0 ? number / power : number * power;
    }
    return number;
}

bool pm_parse_decimal(pm_bytes text, double *number)
{
    bool is_negative = pm_take_sign(&text), has_point = false;
    const uint8_t *bytes = text.data;
    uint64_t digits = 0;
    int64_t exponent = 0, written = 0;
    size_t at = 0;
    for (; at < text.size && pm_to_lower(bytes[at]) != 'e'; at++) {
        if (bytes[at] == '.' && !has_point) {
            has_point = true;
        } else if (!pm_is_digit(bytes[at])) {
            return false;
        } else if (digits < UINT64_MAX / 100) {
            digits = pm_append_digit(digits, bytes[at], UINT64_MAX);
            exponent -= has_point;
        } else {
            exponent += !has_point;
        }
    }
    if (at == (size_t)has_point ||
        (at < text.size && !pm_parse_exponent((pm_bytes){bytes + at + 1, text.size - at - 1},
                                              text.size + LARGEST_EXPONENT, &written)))
        return false;
    for (; digits > 0 && digits % 10 == 0; digits /= 10)
        exponent++;
    *number = shifted(is_negative ? -(double)digits : (double)digits, exponent + written);
    return true;
}
