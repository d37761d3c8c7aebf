/* What a scan with `best` can tell beyond its hits. best_scan.c is that scan. */
#ifndef PM_SEARCH_BEST_H
#define PM_SEARCH_BEST_H

#include "pattern/scan.h"

/* Hits rank by these fields in turn. Two that agree in the first two are tied. */
struct pm_rank {
    double cost;   /* the distance, or the negated score; less is better */
    size_t length; /* of the pattern; more is better */
    size_t misfit; /* by how much the hit's length differs from that; less is better */
};

/* Negative if `a` is the better, and 0 if only their order can decide. */
static inline int pm_compare_ranks(const struct pm_rank *a, const struct pm_rank *b)
{
    return a->cost != b->cost       ? (a->cost < b->cost ? -1 : 1)
           : a->length != b->length ? pm_compare(b->length, a->length)
                                    : pm_compare(a->misfit, b->misfit);
}

/* Of the hit that the scan gave last. */
struct pm_rank pm_scan_rank(const pm_scan *scan);

/* Gives the other members that have a hit that is tied with the last one, as the keys of entries.
 * They last until the next call on the scan. */
pm_status pm_scan_ties(pm_scan *scan, const struct pm_entry **members, size_t *count);

/* Makes each member of an empty set rank its hits alone. */
void pm_set_rank_apart(pm_set *set);

#endif
