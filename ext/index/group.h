/* A group is the consecutive patterns of a list that one pass searches for. It is compiled for
 * bytes or for UTF-8 when a row first needs that unit. */
#ifndef PM_INDEX_GROUP_H
#define PM_INDEX_GROUP_H

#include "glue/cache.h"
#include "pattern/scan.h"
#include "vtab/list.h"

struct pm_pattern_group {
    struct pm_cache *cache;
    const struct pm_list *list;
    struct pm_buffer algo; /* the table's alphabet, and the search's `algo` */
    size_t first, count;   /* of the list's patterns */
    bool is_ascii;         /* all its patterns are, so ASCII rows can be searched as bytes */

    struct pm_compiled {
        struct pm_cached *cached; /* if there is one pattern */
        pm_set *set;              /* if there are several */
        pm_scan *scan;
    } by_unit[2];
    pm_scan *scan;             /* the scan last started or compiled */
    struct pm_context context; /* in bytes, for either unit */
    pm_error error;
};

/* Releases all that is compiled. */
void pm_group_release(struct pm_pattern_group *group);

/* Makes these patterns of the list the group, and compiles it if it has changed. */
pm_status pm_group_select(struct pm_pattern_group *group, size_t first, size_t count);

/* Starts a scan of `text`, or if its `data` is NULL, of `text.size` letters in the store. */
pm_status pm_group_start(struct pm_pattern_group *group, pm_unit unit, pm_bytes text,
                         struct pm_store store);

static inline pm_status pm_group_next(struct pm_pattern_group *group, pm_hit *hit)
{
    return pm_scan_outcome(group->scan, pm_scan_next(group->scan, hit), &group->error);
}

/* The list index of the latest hit's pattern. */
static inline size_t pm_group_list_index(const struct pm_pattern_group *group)
{
    return group->first + group->scan->member;
}

#endif
