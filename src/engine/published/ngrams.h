/* Counts of letters, and of pairs of letters some distance apart. A letter here is a byte. */
#ifndef PM_PUBLISHED_NGRAMS_H
#define PM_PUBLISHED_NGRAMS_H

#include "base/buffer.h"

struct pm_ngrams {
    struct pm_meter meter;
    size_t max_distance;
    uint64_t letters[256], all_letters;
    uint64_t (*pairs[256])[256]; /* [left][distance - 1][right]; NULL for a letter never seen */
    uint64_t all_pairs[PM_GREATEST_DISTANCE]; /* by distance - 1 */
    struct pm_buffer saved;
};

/* Makes room for the pairs that start with `letter`, if there is none yet. */
pm_status pm_ngrams_admit(pm_ngrams *ngrams, uint8_t letter);

/* Both are smoothed, so never 0. Letters out of reach of the counts are taken as independent. */
double pm_letter_chance(const pm_ngrams *ngrams, uint8_t letter);
double pm_pair_chance(const pm_ngrams *ngrams, uint8_t left, uint8_t right, size_t distance);

#endif
