/* The minus-strand sites of a primer that start within a window, which only moves forward. */
#ifndef PM_LAB_PARTNERS_H
#define PM_LAB_PARTNERS_H

#include "base/buffer.h"

struct pm_partners {
    pm_scan *scan;
    size_t width;           /* of the window */
    size_t circle;          /* its length, or 0 for a line */
    struct pm_buffer sites; /* pm_hit, in order; the last may lie beyond the window */
    size_t passed;          /* of them, before the window */
    bool is_scanned;
    struct pm_buffer early; /* those that come again after a circle's origin */
    size_t repeated;        /* of them */
};

/* The scan has been started. */
void pm_partners_start(struct pm_partners *partners, pm_scan *scan, size_t width, size_t circle);

/* Gives the sites that start from `from` on, to at least the end of the window. */
pm_status pm_partners_from(struct pm_partners *partners, size_t from, const pm_hit **sites,
                           size_t *count);

#endif
