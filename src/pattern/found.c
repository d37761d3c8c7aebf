/* Sorts hits. Most lists are a few ascending runs end to end, which a natural merge sort suits. Any
 * other is first dealt into buckets by start. */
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

/* `spare` has room for as many hits. */
static pm_status merge_sort(struct pm_found *hits, size_t count, struct pm_found *spare,
                            struct pm_meter *meter)
{
    struct pm_found *sorted = hits;
    for (size_t runs = end_of_run(hits, 0, count) < count ? 2 : 1; runs > 1;) {
        struct pm_found *out = sorted == hits ? spare : hits;
        runs = merge_runs(sorted, count, out);
        sorted = out;
        PM_TRY(pm_meter_spend(meter, 16 * count));
    }
    if (sorted != hits)
        memcpy(hits, sorted, count * sizeof *hits);
    return PM_OK;
}

/* `ends` has room for one number more than there are hits. */
static pm_status bucket_sort(struct pm_found *hits, size_t count, struct pm_found *spare,
                             size_t *ends, struct pm_meter *meter)
{
    size_t first = SIZE_MAX, last = 0, shift = 0;
    for (size_t i = 0; i < count; i++) {
        first = pm_min(first, hits[i].start);
        last = pm_max(last, hits[i].start);
    }
    while ((last - first) >> shift >= count)
        shift++;
    size_t buckets = ((last - first) >> shift) + 1;
    memset(ends, 0, (buckets + 1) * sizeof *ends);
    memcpy(spare, hits, count * sizeof *hits);
    for (size_t i = 0; i < count; i++)
        ends[((spare[i].start - first) >> shift) + 1]++;
    for (size_t bucket = 1; bucket < buckets; bucket++)
        ends[bucket] += ends[bucket - 1];
    for (size_t i = 0; i < count; i++)
        hits[ends[(spare[i].start - first) >> shift]++] = spare[i];
    for (size_t bucket = 0, from = 0; bucket < buckets; from = ends[bucket++])
        if (ends[bucket] - from > 1)
            PM_TRY(merge_sort(hits + from, ends[bucket] - from, spare, meter));
    return PM_OK;
}

pm_status pm_found_sort(struct pm_found_list *list, struct pm_meter *meter)
{
    enum { FEW_RUNS = 16 };
    PM_ASSERT(list->taken == 0);
    size_t count = pm_found_count(list), runs = 0;
    for (size_t at = 0; at < count && runs <= FEW_RUNS; runs++)
        at = end_of_run((const struct pm_found *)list->hits.bytes, at, count);
    PM_TRY(pm_meter_spend(meter, 16 * count));
    if (runs < 2)
        return PM_OK;
    PM_TRY(pm_buffer_reserve(&list->hits, list->hits.size + (count + 1) * sizeof(size_t)));
    struct pm_found *hits = (struct pm_found *)list->hits.bytes, *spare = hits + count;
    return runs <= FEW_RUNS ? merge_sort(hits, count, spare, meter)
                            : bucket_sort(hits, count, spare, (size_t *)(spare + count), meter);
}
