/* The starts that a query wants, and the part of a region that has their hits. */
#ifndef PM_EXT_INDEX_RANGE_H
#define PM_EXT_INDEX_RANGE_H

#include "index/lookup.h"
#include "index/sought.h"
#include "vtab/keys.h"

struct pm_range {
    size_t from, until; /* counted from 0, as in a pm_hit */
};

#define PM_ALL_STARTS ((struct pm_range){0, INT32_MAX})

/* It has at least all that the call's keys let through. */
struct pm_range pm_range_of(const struct pm_call *call);

/* About how many letters of a row will be searched. */
size_t pm_letters_in_range(struct pm_range range, const struct pm_stored_row *row);

/* Shrinks a region, so that it still gives exactly the hits that start in the range. Beyond that it
 * may now give false ones. This uses the reader's letters and a scan of what is sought. */
int pm_range_clip(struct pm_range range, struct pm_block_reader *reader, struct pm_sought *sought,
                  pm_unit unit, struct pm_row_region *region);

#endif
