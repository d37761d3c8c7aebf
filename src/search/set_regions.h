/* Regions, for sets with gaps, PROSITE or `wild`: the parts of a text where a member may have hits.
 *
 * Every hit lies within a region of its member, and regions that touch are joined. So the member's
 * own scan, run on each region as if that were the text, gives exactly its hits. */
#ifndef PM_SEARCH_SET_REGIONS_H
#define PM_SEARCH_SET_REGIONS_H

#include "search/set_seeds.h"

struct pm_region {
    size_t from, until; /* bytes */
    uint32_t member;
};

struct pm_region_finder {
    const pm_set *set;
    struct pm_subject subject;
    bool counts_bytes;        /* each byte of the text is a letter */
    struct pm_buffer regions; /* the result, sorted by start */
    uint32_t *latest;         /* by member: the index of its latest region; it may be stale */
    struct pm_seed_samples samples;
};

pm_status pm_regions_find(struct pm_region_finder *finder, pm_bytes text);

#endif
