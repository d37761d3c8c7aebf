/* Regions, for sets with gaps, factors or `wild`: the parts of a text where a member may have hits.
 *
 * Every hit lies within a region of its member, and regions that touch are joined. So the member's
 * own scan, run on each region as if that were the text, gives exactly its hits. */
#ifndef PM_SEARCH_SET_REGIONS_H
#define PM_SEARCH_SET_REGIONS_H

#include "search/set_lanes.h"

struct pm_region {
    size_t from, until; /* bytes */
    uint32_t member;
};

struct pm_region_finder {
    const pm_set *set;
    struct pm_subject subject;
    bool uses_lanes;          /* on the present text */
    struct pm_buffer regions; /* the result, sorted by start */
    uint32_t *latest;         /* by member: the index of its latest region; it may be stale */
    struct pm_seed_samples samples;

    /* Under `wild`: lanes for the members with seeds, built at the first ambiguous letter. */
    struct pm_arena arena;
    struct pm_lanes around_ambiguous;
    bool has_those;
};

/* Finds the regions of the members that have seeds. If `wants_lanes` and the text's letters are
 * bytes, it also finds those of the members in lanes, and sets `uses_lanes`. */
pm_status pm_regions_find(struct pm_region_finder *finder, pm_bytes text, bool wants_lanes);

#endif
