/* The three schemes, and making postings. */
#include "packed/scheme.h"

/* An ambiguous base has the code of a base that it may be, so whatever matches it has that code
 * too. */
static uint8_t base_code(uint8_t byte)
{
    static const char *const letters_by_code[] = {"", "cysb", "gk", "tu"};
    for (uint8_t code = 1; code < 4; code++)
        if (pm_is_letter(byte) && strchr(letters_by_code[code], pm_to_lower(byte)))
            return code;
    return 0;
}

void pm_scheme_for(enum pm_molecule molecule, struct pm_scheme *scheme)
{
    static const struct pm_scheme shapes[] = {
        [PM_PLAIN_TEXT] =
            {.bits = 5, .gram = 6, .stride = 3, .block_letters = 3960, .code_share = 0.09},
        [PM_DNA] = {.bits = 2, .gram = 13, .stride = 4, .block_letters = 16000, .code_share = 0.26},
        [PM_PROTEIN] =
            {.bits = 5, .gram = 6, .stride = 3, .block_letters = 3960, .code_share = 0.065},
    };
    *scheme = shapes[molecule];
    for (size_t byte = 0; byte < 256; byte++)
        scheme->code[byte] = molecule == PM_DNA ? base_code((uint8_t)byte) : byte % 32;
    for (const char *like_l = "IJij"; molecule == PM_PROTEIN && *like_l; like_l++)
        scheme->code[(uint8_t)*like_l] = scheme->code['L'];
}

void pm_postings_of(const struct pm_scheme *scheme, pm_bytes letters, size_t count, uint32_t number,
                    pm_posting *out)
{
    const uint8_t *bytes = letters.data;
    const unsigned bits = scheme->bits;
    const size_t stride = scheme->stride;
    uint64_t key = 0, mask = pm_largest_key(scheme);
    for (size_t i = 0, at = 0, end = scheme->gram; i < count; i++, end += stride) {
        for (; at < end; at++)
            key = key << bits | (at < letters.size ? scheme->code[bytes[at]] : 0);
        out[i] = (key & mask) << 32 | (number + i);
    }
}

pm_status pm_postings_sort(pm_posting **postings, pm_posting **spare, size_t count,
                           struct pm_meter *meter)
{
    enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS, KEY_BITS = 30 };
    for (unsigned shift = 32; shift < 32 + KEY_BITS; shift += DIGIT_BITS) {
        pm_posting *from = *postings, *to = *spare;
        uint32_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(from[i] >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
        *postings = to;
        *spare = from;
        PM_TRY(pm_meter_spend(meter, 8 * count));
    }
    return PM_OK;
}
