/* The enzymes of one digest, read from a list of names and sites. */
#ifndef PM_LAB_ENZYME_MIX_H
#define PM_LAB_ENZYME_MIX_H

#include "base/buffer.h"
#include "lab/enzymes.h"
#include "lab/template.h"

enum { PM_MOST_ENZYMES = 2000 };

struct pm_cutter {
    pm_bytes name; /* as pm_enzymes has it, or the site as it was written */
    size_t length; /* of the site */
    struct pm_cuts cuts;
    pm_scan *scan;
};

struct pm_mix {
    struct pm_buffer list;    /* as it was written */
    struct pm_buffer cutters; /* struct pm_cutter, in that order */
    size_t reach;             /* every site lies within so many letters of its cuts */
};

static inline const struct pm_cutter *pm_cutters_of(const struct pm_mix *mix, size_t *count)
{
    *count = mix->cutters.size / sizeof(struct pm_cutter);
    return (const struct pm_cutter *)mix->cutters.bytes;
}

pm_status pm_mix_read(struct pm_mix *mix, pm_bytes list, struct pm_lender *lender, pm_error *error);

#endif
