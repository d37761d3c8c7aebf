/* Finds where in the stored rows a pattern may have hits.
 *
 * Every hit lies within a region, and regions that touch are joined. So the pattern's own scan, run
 * on each region as if that were the text, gives exactly the hits. */
#ifndef PM_EXT_INDEX_LOOKUP_H
#define PM_EXT_INDEX_LOOKUP_H

#include "index/blocks.h"

struct pm_row_region {
    struct pm_stored_row row;
    size_t from, until; /* bytes of the row */
};

/* Fills `regions` in order of rowid and offset. `*time` holds the nanoseconds that a scan would
 * take, and then those of the look-up. Gives SQLITE_DONE instead if the scan is cheaper, as for a
 * short pattern or a repeat. */
int pm_look_up(struct pm_block_reader *reader, const struct pm_index_state *state, pm_bytes pattern,
               const pm_scan *scan, double *time, struct pm_buffer *regions);

#endif
