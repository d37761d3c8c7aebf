/* The tables of shifts that several algorithms share. */
#ifndef PM_PUBLISHED_SHIFTS_H
#define PM_PUBLISHED_SHIFTS_H

#include "engine/published/walk.h"

/* ---- By one letter of the text: the bad-character rules ---- */

struct pm_letter_shifts {
    uint32_t by[256];
};

/* Horspool's, for the window's last letter: never 0. */
pm_status pm_prepare_horspool(const struct pm_request *request, struct pm_letter_shifts *shifts);

/* As Horspool's, but 0 for the pattern's last letter. */
pm_status pm_prepare_skip_loop(const struct pm_request *request, struct pm_letter_shifts *shifts);

/* Sunday's, for the letter after the window. */
pm_status pm_prepare_quick_search(const struct pm_request *request,
                                  struct pm_letter_shifts *shifts);

PM_ALWAYS_INLINE size_t pm_quick_search_shift(const struct pm_letter_shifts *shifts,
                                              const struct pm_walk *walk)
{
    return pm_letters_after_window(walk) ? shifts->by[pm_letter_under(walk, walk->length)] : 1;
}

/* ---- By what has matched ---- */

/* The strong good-suffix rule, indexed by what pm_compare_leftwards returns. Entry 0, for a match,
 * is the pattern's period. */
pm_status pm_prepare_good_suffix(const struct pm_request *request, const uint32_t **shifts);

/* ---- The letters that a pattern has, numbered from 1; every other is 0 ---- */

struct pm_alphabet {
    uint16_t number[256];
    size_t size; /* 0 included */
};

void pm_alphabet_of(const struct pm_request *request, struct pm_alphabet *alphabet);

/* ---- By two letters of the text ---- */

/* Letters that the pattern lacks share one row, so that the table is small for real alphabets. */
struct pm_pair_shifts {
    uint32_t *row[256];
};

/* The shifts that bring the rightmost equal pair among the pattern's first `considered` letters
 * under a pair of the text whose second letter lies under position `second`. */
pm_status pm_prepare_pairs(const struct pm_request *request, size_t considered, size_t second,
                           struct pm_pair_shifts *shifts);

PM_ALWAYS_INLINE size_t pm_pair_shift(const struct pm_pair_shifts *shifts,
                                      const struct pm_walk *walk, size_t second)
{
    return shifts->row[pm_letter_under(walk, second - 1)][pm_letter_under(walk, second)];
}

#endif
