/* What one pass over an index searches for: a pattern, or several of a list as a set. Either is
 * compiled for bytes or for UTF-8 when a row first needs that. */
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
    bool is_ascii;         /* all of them; bytes then serve as well as characters in ASCII rows */

    struct pm_compiled {
        struct pm_cached *cached; /* of a pattern, which lends the scan */
        pm_set *set;              /* or else this */
        pm_scan *scan;
    } by_unit[2];
    pm_scan *scan;             /* the one that was last started, or else compiled */
    struct pm_context context; /* in bytes, for either unit */
    pm_error error;
};

/* Lets go of what is compiled. */
void pm_group_release(struct pm_pattern_group *group);

/* Does nothing if these are sought already. */
pm_status pm_group_select(struct pm_pattern_group *group, size_t first, size_t count);

/* Begins a search of `text`, or if its `data` is NULL, of so many letters in the store. */
pm_status pm_group_start(struct pm_pattern_group *group, pm_unit unit, pm_bytes text,
                         struct pm_store store);

static inline pm_status pm_group_next(struct pm_pattern_group *group, pm_hit *hit)
{
    return pm_scan_outcome(group->scan, pm_scan_next(group->scan, hit), &group->error);
}

/* The place in the list of the pattern whose hit came last. */
static inline size_t pm_group_list_index(const struct pm_pattern_group *group)
{
    return group->first + group->scan->member;
}

#endif
