/* Recognises the labels 5'- and -3' of an oligo. Word processors replace their primes and dashes
 * with look-alikes, in UTF-8 or Windows-1252. The dash may be missing or have spaces around it. */
#include "base/end_labels.h"

/* A UTF-8 character must precede any Windows-1252 character that equals its last byte. */
static const char *const primes[] = {"'",
                                     "`",
                                     "\xe2\x80\xb2", /* prime */
                                     "\xe2\x80\x99", /* right quotation mark */
                                     "\xe2\x80\x98", /* left quotation mark */
                                     "\xef\xbc\x87", /* full-width apostrophe */
                                     "\xca\xb9",     /* modifier prime */
                                     "\xca\xbc",     /* modifier apostrophe */
                                     "\xc2\xb4",     /* acute accent */
                                     "\x92",
                                     "\x91",
                                     "\xb4",
                                     NULL};
static const char *const dashes[] = {"-",
                                     "\xe2\x80\x90", /* hyphen */
                                     "\xe2\x80\x91", /* no-break hyphen */
                                     "\xe2\x80\x92", /* figure dash */
                                     "\xe2\x80\x93", /* en dash */
                                     "\xe2\x80\x94", /* em dash */
                                     "\xe2\x80\x95", /* horizontal bar */
                                     "\xe2\x88\x92", /* minus */
                                     "\xef\xbc\x8d", /* full-width hyphen */
                                     "\x96",
                                     "\x97",
                                     NULL};
static const char *const spaces[] = {" ", "\t", "\xc2\xa0", "\xa0", NULL};
static const char *const five[] = {"5", NULL};
static const char *const three[] = {"3", NULL};

static bool take(pm_bytes *text, enum pm_end_label side, const char *const *choices)
{
    const uint8_t *bytes = text->data;
    for (; *choices; choices++) {
        size_t size = strlen(*choices);
        if (size <= text->size &&
            memcmp(side == PM_LABEL_5 ? bytes : bytes + text->size - size, *choices, size) == 0) {
            *text = (pm_bytes){side == PM_LABEL_5 ? bytes + size : bytes, text->size - size};
            return true;
        }
    }
    return false;
}

static void take_spaces(pm_bytes *text, enum pm_end_label side)
{
    while (take(text, side, spaces))
        continue;
}

bool pm_take_end_label(pm_bytes *text, enum pm_end_label side)
{
    pm_bytes rest = *text;
    if (rest.size == 0 ||
        pm_is_letter(((const uint8_t *)rest.data)[side == PM_LABEL_5 ? 0 : rest.size - 1]))
        return false;
    if (side == PM_LABEL_3)
        take_spaces(&rest, side);
    if (!take(&rest, side, side == PM_LABEL_5 ? five : primes) ||
        !take(&rest, side, side == PM_LABEL_5 ? primes : three))
        return false;
    take_spaces(&rest, side);
    take(&rest, side, dashes);
    *text = rest;
    return true;
}

bool pm_has_end_label(pm_bytes text)
{
    const uint8_t *bytes = text.data;
    for (size_t at = 1; at < text.size; at++)
        if ((bytes[at - 1] == '5' || bytes[at - 1] == '3') &&
            take(&(pm_bytes){bytes + at, text.size - at}, PM_LABEL_5, primes))
            return true;
    return false;
}

bool pm_is_prime(pm_bytes text)
{
    return take(&text, PM_LABEL_5, primes) && text.size == 0;
}

bool pm_take_dash(pm_bytes *text)
{
    return take(text, PM_LABEL_5, dashes);
}
