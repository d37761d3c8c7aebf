/* A digest or a PCR is made of ordinary searches. Its caller owns those, and so can keep them for
 * the next reaction that needs the same. */
#ifndef PM_LAB_LENDER_H
#define PM_LAB_LENDER_H

#include "base/common.h"

struct pm_lender {
    /* Gives a scan of its own for a pattern with these words of `algo`, for texts of bytes. */
    pm_status (*lend)(struct pm_lender *, pm_bytes letters, pm_bytes words, pm_scan **, pm_error *);
};

#endif
