/* The joint matcher of `regex`, with `translate` or without. */
#ifndef PM_REGEX_REGEX_H
#define PM_REGEX_REGEX_H

#include "pattern/alphabet.h"
#include "pattern/matcher.h"

/* Under `dna` or `protein` the matcher takes each byte for a letter, whatever `unit` is. */
pm_status pm_regex_compile(struct pm_arena *arena, pm_bytes pattern,
                           const struct pm_options *options, pm_unit unit,
                           const struct pm_matcher **matcher, pm_error *error);

enum { PM_REGEX_PREFIX = 24 }; /* letters that are analysed side by side: a guide and its PAM */

/* A text has a match only if it has one of the factors, each a row of letter sets. That holds for
 * the plus strand of a text whose letters are bytes, once pm_letters_fold has folded it. */
struct pm_regex_factors {
    struct pm_regex_factor {
        size_t length; /* may be 0 */
        struct pm_letter_set at[PM_REGEX_PREFIX];
    } * at;
    size_t count; /* 0 if nothing is known */

    /* Nothing beyond so many letters either side of a factor bears on the matches that have it. It
     * is SIZE_MAX if the expression has an endless repeat or a reference. */
    size_t reach;
};

pm_status pm_regex_factors(struct pm_arena *arena, pm_bytes pattern,
                           const struct pm_options *options, pm_unit unit,
                           struct pm_regex_factors *factors, pm_error *error);

#endif
