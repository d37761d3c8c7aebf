/* The built-in restriction enzymes. */
#ifndef PM_LAB_ENZYMES_H
#define PM_LAB_ENZYMES_H

#include "base/message.h"

struct pm_enzyme {
    const char *name, *notation;
};

/* In the order of their names in lower case. */
extern const struct pm_enzyme pm_enzymes[];
extern const size_t pm_enzyme_count;

/* ---- enzyme_names.c: Finds a built-in enzyme by its name. */

/* In any case. The error suggests what may have been meant. */
pm_status pm_enzyme_named(pm_bytes name, const struct pm_enzyme **enzyme, pm_error *error);

/* ---- enzyme_notation.c: REBASE's notation for a site and its cuts: G^AATTC, GGTCTC(1/5),
 * (10/12)CGANNNNNNTGC(12/10). */

enum { PM_LONGEST_SITE = 1000, PM_FARTHEST_CUT = 1000 };

/* Each cut is the number of letters from the site's start, as the site reads, to the break. */
struct pm_cuts {
    size_t count;
    struct {
        int own, opposite; /* in the strand that reads as the site, and in the other */
    } at[2];
};

struct pm_site {
    size_t length;
    struct pm_cuts cuts;
    uint8_t letters[PM_LONGEST_SITE];
};

/* The error gives the cause alone. */
pm_status pm_site_read(pm_bytes notation, struct pm_site *site, pm_error *error);

#endif
