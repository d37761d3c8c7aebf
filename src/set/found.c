/* Most lists are in order already. */
#include "set/found.h"

#include <stdlib.h>

static int compare_found(const void *left, const void *right)
{
    const struct pm_found *a = left, *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

pm_status pm_found_sort(struct pm_found_list *list, struct pm_meter *meter)
{
    struct pm_found *hits = (struct pm_found *)list->hits.bytes;
    size_t count = pm_found_count(list), in_order = 1;
    while (in_order < count && compare_found(&hits[in_order - 1], &hits[in_order]) <= 0)
        in_order++;
    if (in_order < count)
        qsort(hits, count, sizeof *hits, compare_found);
    return pm_meter_spend(meter, 128 * count);
}
