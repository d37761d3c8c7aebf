/* Chooses the stretch of a pattern that a bit-parallel filter aligns. Every hit holds each stretch
 * within the budget, so a filter needs only enough letters to rule out nearly all of a text. */
#ifndef PM_PATTERN_STRETCH_H
#define PM_PATTERN_STRETCH_H

#include "base/common.h"

/* Information is counted in whole units, so that equal stretches tie exactly. */
enum { PM_UNITS_PER_BIT = 4, PM_FARTHEST_STRETCH = 256 };

/* The information of a position at which this share of a text's letters match. */
uint8_t pm_information_of(double rate);

struct pm_stretch_search {
    const uint8_t *information; /* by position */
    size_t length;              /* at most PM_FARTHEST_STRETCH, and more than `errors` */
    size_t errors;
    bool has_gaps;
    bool prefers_last; /* of stretches that tie */
};

struct pm_stretch {
    size_t from, until;
    double rate; /* the share of a random text's positions that pass, roughly */
};

/* The most informative stretch of this many letters, or all that there are. */
struct pm_stretch pm_best_stretch(const struct pm_stretch_search *search, size_t letters);

/* The shortest stretch that passes no more than `rate`; if there is none, the best of `most`. */
struct pm_stretch pm_shortest_stretch(const struct pm_stretch_search *search, double rate,
                                      size_t most);

#endif
