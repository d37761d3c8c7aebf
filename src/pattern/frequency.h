/* Rough letter frequencies, from which filters choose their positions. They affect only speed. */
#ifndef PM_PATTERN_FREQUENCY_H
#define PM_PATTERN_FREQUENCY_H

#include "pattern/alphabet.h"

enum pm_text_kind { PM_LIKE_DNA, PM_LIKE_PROTEIN, PM_LIKE_PROSE };

/* What a pattern of these letters is probably searched in. */
enum pm_text_kind pm_guess_text_kind(const uint8_t *letters, size_t size, bool any_case);

/* The share of such a text that is `byte`. */
double pm_frequency(enum pm_text_kind kind, uint8_t byte);

/* The share of a typical text that has each value of the low five bits, which filters test. */
struct pm_shares {
    double of[32];
};

struct pm_shares pm_shares_of(enum pm_text_kind kind);

/* A bit for each value that the low five bits of the set's letters have. */
uint32_t pm_low_bits_of(const struct pm_letter_set *set);

/* The share of a typical text whose low five bits are among these. Never 0. */
double pm_share_of_letters(const struct pm_shares *shares, uint32_t low_bits);

static inline double pm_pass_rate(const struct pm_shares *shares, const struct pm_letter_set *set)
{
    return pm_share_of_letters(shares, pm_low_bits_of(set));
}

#endif
