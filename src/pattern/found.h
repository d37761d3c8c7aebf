/* A list of hits that are added in any order, and taken out sorted and without duplicates. */
#ifndef PM_PATTERN_FOUND_H
#define PM_PATTERN_FOUND_H

#include "pattern/matcher.h"

struct pm_found {
    size_t start;
    uint64_t rank; /* orders the hits of one start: by length, strand and member */
    uint32_t variant, distance;
};

enum { PM_RANK_OF_MINUS = 32, PM_RANK_OF_LENGTH = 33 }; /* shifts within `rank` */

struct pm_found_list {
    struct pm_buffer hits;
    size_t taken;
};

static inline size_t pm_found_count(const struct pm_found_list *list)
{
    return list->hits.size / sizeof(struct pm_found);
}

static inline void pm_found_clear(struct pm_found_list *list)
{
    list->taken = list->hits.size = 0;
}

static inline pm_status pm_found_add(struct pm_found_list *list, struct pm_span hit, size_t member,
                                     bool is_minus)
{
    uint64_t rank = (uint64_t)(hit.end - hit.start) << PM_RANK_OF_LENGTH |
                    (uint64_t)is_minus << PM_RANK_OF_MINUS | member;
    struct pm_found found = {hit.start, rank, (uint32_t)hit.variant, (uint32_t)hit.distance};
    return pm_buffer_append(&list->hits, &found, sizeof found);
}

/* As pm_found_add, for a joint matcher, whose hit's variant gives the member and the strand. */
static inline pm_status pm_found_add_joint(struct pm_found_list *list, struct pm_span hit)
{
    return pm_found_add(list, hit, pm_joint_member(hit.variant), pm_joint_is_minus(hit.variant));
}

/* Must be called before any hit is taken. */
pm_status pm_found_sort(struct pm_found_list *list, struct pm_meter *meter);

/* Gives the next hit, if it starts before `limit`. A hit that was added several times, as once for
 * each of its exact pieces, is given once. */
static inline bool pm_found_take(struct pm_found_list *list, size_t limit, struct pm_span *hit)
{
    const struct pm_found *hits = (const struct pm_found *)list->hits.bytes;
    size_t count = pm_found_count(list);
    if (list->taken == count || hits[list->taken].start >= limit)
        return false;
    struct pm_found found = hits[list->taken++];
    while (list->taken < count && hits[list->taken].start == found.start &&
           hits[list->taken].rank == found.rank)
        list->taken++;
    *hit = (struct pm_span){found.start, found.start + (size_t)(found.rank >> PM_RANK_OF_LENGTH),
                            found.distance, found.variant};
    return true;
}

#endif
