/* See selectivity.h. */
#include "pattern/frequency.h"

#include <math.h>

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

double pm_pass_rate(const struct pm_shares *shares, const struct pm_letter_set *set)
{
    double rate = 1e-9;
    for (uint32_t members = pm_low_bits_of(set); members; members &= members - 1)
        rate += shares->of[pm_lowest_bit(members)];
    return fmin(rate, 1);
}

double pm_information(const struct pm_shares *shares, const struct pm_letter_set *set)
{
    return -log2(pm_pass_rate(shares, set));
}
