/* What one pass over an index seeks: a pattern, or several of a list as a set. Either is compiled
 * for a unit when a row first needs that. */
#ifndef PM_EXT_INDEX_SOUGHT_H
#define PM_EXT_INDEX_SOUGHT_H

#include "glue/cache.h"
#include "search/scan.h"
#include "search/set_scan.h"
#include "vtab/list.h"

struct pm_sought {
    struct pm_cache *cache;
    const struct pm_list *list;
    struct pm_buffer words; /* the table's alphabet, and the search's `algo` */
    size_t first, count;    /* of the list's patterns */
    bool is_ascii;          /* all of them; bytes then serve as well as characters in ASCII rows */

    struct pm_compiled {
        struct pm_cached *entry;
        pm_scan *scan;
        pm_set *set;
        pm_set_scan *set_scan;
    } by_unit[2];
    struct pm_compiled *present; /* the one that was last started, or else compiled */
    const pm_pattern *pattern;   /* in one of the units; a set's is its direct one */
    const struct pm_options *options;
    size_t span; /* of the longest hit, in bytes */
    pm_error error;
};

/* Lets go of what is compiled. */
void pm_sought_release(struct pm_sought *sought);

/* Does nothing if these are sought already. */
pm_status pm_sought_aim(struct pm_sought *sought, size_t first, size_t count);

/* Begins a search of `text`, or if its `data` is NULL, of so many letters in the store. */
pm_status pm_sought_start(struct pm_sought *sought, pm_unit unit, pm_bytes text,
                          struct pm_store store);

/* Also gives the place of the hit's pattern in the list. */
pm_status pm_sought_next(struct pm_sought *sought, pm_hit *hit, size_t *listed);

/* Tells how so many stored letters would be searched, and how long that would take. */
pm_status pm_sought_weigh(struct pm_sought *sought, uint64_t letters,
                          struct pm_bitplane_choice *verdict);

/* Whether it can search a store without unpacking it. */
static inline bool pm_reads_packed(const struct pm_sought *sought)
{
    return sought->pattern->offer.recipe.count > 0;
}

#endif
