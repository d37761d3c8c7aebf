/* What the arguments of pm_region ask for. */
#ifndef PM_EXT_INDEX_LOCUS_H
#define PM_EXT_INDEX_LOCUS_H

#include "glue/values.h"

struct pm_locus {
    uint64_t from, until; /* in letters from 0, not yet clipped to the sequence */
    bool is_minus;
};

#define PM_WHOLE_SEQUENCE ((struct pm_locus){0, UINT64_MAX, false})

/* From `start`, `end` and perhaps `strand`. PM_DONE if a position is NULL. */
pm_status pm_locus_from_values(int count, sqlite3_value **values, struct pm_locus *locus,
                               pm_error *error);

enum pm_range_form { PM_NO_RANGE, PM_OPEN_RANGE, PM_CLOSED_RANGE };

/* Parses what follows the colon of 'chr7:1,000-2,000'. An open range lacks one number. */
enum pm_range_form pm_locus_from_text(pm_bytes range, struct pm_locus *locus);

#endif
