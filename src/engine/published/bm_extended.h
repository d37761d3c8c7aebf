/* The two-dimensional bad-character table, which the paper calls D. */
#ifndef PM_PUBLISHED_BM_EXTENDED_H
#define PM_PUBLISHED_BM_EXTENDED_H

#include "engine/published/shifts.h"

struct pm_rightmost {
    struct pm_alphabet alphabet;
    uint16_t *cells; /* a row per position */
};

pm_status pm_prepare_rightmost(const struct pm_request *request, struct pm_rightmost *table);

/* Where `letter` last occurs before `position`, or 0. Both count from 1, as in the paper. */
static inline size_t pm_rightmost_before(const struct pm_rightmost *table, size_t position,
                                         uint8_t letter)
{
    return table->cells[(position - 1) * table->alphabet.size + table->alphabet.number[letter]];
}

#endif
