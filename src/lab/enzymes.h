/* Restriction enzymes: the built-in list, and the notation for sites. */
#ifndef PM_LAB_ENZYMES_H
#define PM_LAB_ENZYMES_H

#include "base/message.h"

struct pm_enzyme {
    const char *name, *notation;
};

/* In the order of their names in lower case. */
extern const struct pm_enzyme pm_enzymes[];
extern const size_t pm_enzyme_count;

/* Finds a built-in enzyme by name, ignoring case. The error suggests a similar name. */
pm_status pm_enzyme_named(pm_bytes name, const struct pm_enzyme **enzyme, pm_error *error);

enum { PM_LONGEST_SITE = 1000 };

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

/* Reads REBASE's notation: G^AATTC, GGTCTC(1/5) or (10/12)CGANNNNNNTGC(12/10). The error does not
 * quote the site. */
pm_status pm_site_read(pm_bytes notation, struct pm_site *site, pm_error *error);

#endif
