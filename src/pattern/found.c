/* Sorts hits by a natural merge sort, since most lists are a few ascending runs end to end. */
#include "pattern/found.h"

static bool comes_before(const struct pm_found *a, const struct pm_found *b)
{
    return a->start != b->start ? a->start < b->start : a->rank < b->rank;
}

static size_t end_of_run(const struct pm_found *hits, size_t from, size_t count)
{
    size_t end = pm_min(from + 1, count);
    while (end < count && !comes_before(&hits[end], &hits[end - 1]))
        end++;
    return end;
}

/* Merges the runs in pairs, and gives the number of pairs. */
static size_t merge_runs(const struct pm_found *hits, size_t count, struct pm_found *out)
{
    size_t pairs = 0;
    for (size_t left = 0, end; left < count; left = end, pairs++) {
        size_t middle = end_of_run(hits, left, count), right = middle;
        end = end_of_run(hits, middle, count);
        while (left < middle && right < end) {
            bool takes_right = comes_before(&hits[right], &hits[left]);
            *out++ = hits[takes_right ? right : left];
            right += takes_right;
            left += !takes_right;
        }
        while (left < middle || right < end)
            *out++ = hits[left < middle ? left++ : right++];
    }
    return pairs;
}

pm_status pm_found_sort(struct pm_found_list *list, struct pm_meter *meter)
{
    PM_ASSERT(list->taken == 0);
    size_t count = pm_found_count(list), runs;
    if (end_of_run((const struct pm_found *)list->hits.bytes, 0, count) == count)
        return pm_meter_spend(meter, 16 * count);
    PM_TRY(pm_buffer_reserve(&list->hits, list->hits.size));
    struct pm_found *home = (struct pm_found *)list->hits.bytes, *sorted = home;
    do {
        struct pm_found *out = sorted == home ? home + count : home;
        runs = merge_runs(sorted, count, out);
        sorted = out;
        PM_TRY(pm_meter_spend(meter, 16 * count));
    } while (runs > 1);
    memmove(home, sorted, list->hits.size);
    return PM_OK;
}
