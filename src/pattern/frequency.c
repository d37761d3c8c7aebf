/* Letter frequencies of DNA, proteins and English, and the selectivity of a set of letters. */
#include "pattern/frequency.h"

#include <math.h>

/* clang-format off */
/* Per thousand letters.                     a   b   c   d    e   f   g   h   i  j   k   l   m */
static const uint8_t in_proteins[26] = {    83,  1, 14, 55,  67, 39, 71, 23, 59, 1, 58, 97, 24,
/*                                           n   o   p   q    r   s   t   u   v  w   x   y   z */
                                            41,  1, 47, 39,  55, 66, 54,  1, 69, 11, 1, 29,  1};
static const uint8_t in_english[26] = {     65, 12, 24, 33, 100, 18, 16, 40, 57, 1,  6, 33, 20,
                                            55, 61, 16,  1,  50, 52, 72, 23,  8, 15, 2, 15,  1};
/* clang-format on */

enum pm_text_kind pm_guess_text_kind(const uint8_t *letters, size_t size, bool any_case)
{
    size_t bases = 0, residues = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t lower = pm_to_lower(letters[i]);
        bases += pm_is_among(lower, "acgtun");
        residues +=
            (any_case || lower != letters[i]) && pm_is_among(lower, "acdefghiklmnpqrstvwxy");
    }
    if (bases * 10 >= size * 9)
        return PM_LIKE_DNA;
    return residues == size ? PM_LIKE_PROTEIN : PM_LIKE_PROSE;
}

static double frequency_in_prose(uint8_t byte)
{
    uint8_t lower = pm_to_lower(byte);
    if (pm_is_letter(byte))
        return byte == lower ? in_english[lower - 'a'] / 1000.0 : 0.004;
    /* The lead bytes of UTF-8 fill half of a text in Greek or Russian; zeros fill binary data. */
    if (byte == ' ' || byte >= 0xc0 || byte == 0)
        return 0.25;
    return byte >= 0x80 || pm_is_among(byte, "\n\t,.0123456789") ? 0.03 : 0.01;
}

double pm_frequency(enum pm_text_kind kind, uint8_t byte)
{
    uint8_t lower = pm_to_lower(byte);
    switch (kind) {
    case PM_LIKE_DNA:
        return pm_is_among(lower, "at") ? 0.26 : pm_is_among(lower, "cgu") ? 0.24 : 0.05;
    case PM_LIKE_PROTEIN:
        return pm_is_letter(byte) ? in_proteins[lower - 'a'] / 1000.0 : 0.001;
    default:
        return frequency_in_prose(byte);
    }
}

struct pm_shares pm_shares_of(enum pm_text_kind kind)
{
    struct pm_shares shares;
    double total = 0;
    for (unsigned bits = 0; bits < 32; bits++) {
        uint8_t letter = (uint8_t)('a' - 1 + bits);
        if (kind == PM_LIKE_DNA)
            shares.of[bits] = strchr("acgt", letter) ? 0.25 : 0.001;
        else
            shares.of[bits] = pm_frequency(kind, bits == 0 ? ' ' : letter);
        total += shares.of[bits];
    }
    for (size_t bits = 0; bits < 32; bits++)
        shares.of[bits] /= total;
    return shares;
}

uint32_t pm_low_bits_of(const struct pm_letter_set *set)
{
    uint64_t all = set->words[0] | set->words[1] | set->words[2] | set->words[3];
    return (uint32_t)(all | all >> 32);
}

double pm_share_of_letters(const struct pm_shares *shares, uint32_t low_bits)
{
    double rate = 1e-9;
    for (; low_bits; low_bits &= low_bits - 1)
        rate += shares->of[pm_lowest_bit(low_bits)];
    return fmin(rate, 1);
}
