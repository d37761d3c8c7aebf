/* REBASE's notation for a site and its cuts: G^AATTC, GGTCTC(1/5), (10/12)CGANNNNNNTGC(12/10). */
#ifndef PM_LAB_ENZYME_NOTATION_H
#define PM_LAB_ENZYME_NOTATION_H

#include "base/message.h"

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
