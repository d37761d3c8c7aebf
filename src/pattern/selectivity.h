/* How much of a typical text a set of letters lets through, judged by the low five bits of each
 * letter. It affects only speed. */
#ifndef PM_PATTERN_SELECTIVITY_H
#define PM_PATTERN_SELECTIVITY_H

#include "pattern/alphabet.h"
#include "pattern/frequency.h"

/* The part of a typical text that has each value of those bits. */
struct pm_shares {
    double of[32];
};

struct pm_shares pm_shares_of(enum pm_text_kind kind);

/* A bit for each value that a member has. */
uint32_t pm_low_bits_of(const struct pm_letter_set *set);

double pm_pass_rate(const struct pm_shares *shares, const struct pm_letter_set *set);

/* How selective a set is, in bits. */
double pm_information(const struct pm_shares *shares, const struct pm_letter_set *set);

#endif
