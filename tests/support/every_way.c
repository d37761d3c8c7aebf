/* See every_way.h. */
#include "support/every_way.h"
#include "search/set.h"
#include "simd/kernels.h"
#include "support/random_search.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct either {
    pm_pattern *pattern;
    pm_set *set;
    pm_scan *scan;
};

static void compile(const pm_host *host, const struct joint_search *search, bool as_set,
                    struct either *either)
{
    pm_bytes options = pm_string_bytes(search->options);
    pm_error error = {""};
    pm_status status = as_set ? pm_set_new(host, options, search->unit, &either->set, &error)
                              : pm_compile(host, search->patterns[0], options, search->unit,
                                           &either->pattern, &error);
    for (size_t i = 0; as_set && i < search->count && status == PM_OK; i++)
        status = pm_set_add(either->set, search->patterns[i], &error);
    if (as_set && status == PM_OK)
        status = pm_set_finish(either->set, &error);
    if (as_set && status == PM_OK && random_below(4))
        force_lanes(either->set);
    if (status == PM_OK)
        status = as_set ? pm_scan_new_for_set(either->set, &either->scan)
                        : pm_scan_new(either->pattern, &either->scan);
    if (status != PM_OK)
        printf("  '%.*s': %s\n", (int)search->patterns[0].size,
               (const char *)search->patterns[0].data, error.message);
    require(status == PM_OK, "compiling");
}

static bool is_rated_rightly(const struct either *either, const struct joint_search *search,
                             const pm_hit *hit, pm_rating rating)
{
    double value;
    pm_status status = either->set ? pm_set_scan_rate((pm_set_scan *)either->scan, rating, &value)
                                   : pm_scan_rate(either->scan, rating, &value);
    if (!search->rating_of)
        return status == PM_DONE;
    double right = search->rating_of(hit, rating);
    return status == PM_OK && fabs(value - right) <= 1e-9 * fabs(right);
}

/* `expected` is NULL at the end. */
static bool next_is(const struct either *either, const struct joint_search *search,
                    const pm_hit *expected)
{
    pm_hit hit = {0};
    pm_status status = pm_scan_next(either->scan, &hit);
    bool right = !expected ? status == PM_DONE
                           : status == PM_OK && hits_equal(&hit, expected) &&
                                 either->scan->member == expected->offset &&
                                 is_rated_rightly(either, search, expected, PM_SCORE) &&
                                 is_rated_rightly(either, search, expected, PM_PVALUE);
    if (!right)
        printf("  status %d, %zu..%zu; expected %zu..%zu\n", status, hit.start, hit.end,
               expected ? expected->start : 0, expected ? expected->end : 0);
    return right;
}

static bool one_way_gives(const pm_host *host, const struct joint_search *search, bool as_set,
                          pm_bytes text, const struct hits *expected)
{
    struct either either = {0};
    compile(host, search, as_set, &either);
    bool right = true, is_ascii = host->kernels->is_ascii(text.data, text.size);
    /* The first search is left half done, and the last has small batches. */
    for (size_t round = 0; round < 3 && right; round++) {
        bool is_stored = is_ascii && random_below(3) == 0;
        if (round == 2)
            (as_set ? &either.set->direct : either.pattern)->chunk_size =
                random_between(1, 9) * (1 + text.size / 100);
        if (is_stored)
            pm_scan_start_stored(either.scan, store_of(guarded_copy(text)), text.size);
        else
            pm_scan_start(either.scan, guarded_copy(text));
        for (size_t i = 0; i < (round ? expected->count : expected->count / 2) && right; i++) {
            right = next_is(&either, search, &expected->at[i]);
            if (i == 0 && !is_stored)
                pm_scan_move(either.scan, guarded_copy(text).data);
        }
        right = right && (round == 0 || next_is(&either, search, NULL));
    }
    uint64_t count = expected->count;
    right = right && (as_set || pm_scan_count(either.scan, guarded_copy(text), &count) == PM_OK) &&
            count == expected->count;
    pm_scan_free(either.scan);
    pm_pattern_free(either.pattern);
    pm_set_free(either.set);
    return right;
}

bool every_way_gives(const pm_host *host, const struct joint_search *search, pm_bytes text,
                     struct hits *expected)
{
    sort_hits(expected);
    bool right = (search->count > 1 || one_way_gives(host, search, false, text, expected)) &&
                 ((search->count == 1 && text.size > 10000) ||
                  one_way_gives(host, search, true, text, expected));
    if (!right)
        printf("  '%.*s' of %zu, '%s', in %zu bytes: '%.*s'\n", (int)search->patterns[0].size,
               (const char *)search->patterns[0].data, search->count, search->options, text.size,
               (int)pm_min(text.size, 300), (const char *)text.data);
    free_hits(expected);
    return right;
}

void drop_overlaps(struct hits *hits)
{
    size_t kept = 0, ends[100][2] = {{0}};
    sort_hits(hits);
    for (size_t i = 0; i < hits->count; i++) {
        size_t *end = &ends[hits->at[i].offset][hits->at[i].strand == '-'];
        if (hits->at[i].start >= *end) {
            *end = hits->at[i].end;
            hits->at[kept++] = hits->at[i];
        }
    }
    hits->count = kept;
}
