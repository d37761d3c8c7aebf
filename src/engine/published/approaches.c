/* Chooses scan orders. Sunday's approaches rate each position alone; Külekci's use trellis.c. */
#include "base/spelling.h"
#include "engine/published/internal.h"

#include <stdlib.h>

struct pm_rated {
    uint64_t rating;
    uint32_t position;
};

/* Sunday's Optimal Mismatch: the rarest letter first. */
static void rate_by_frequency(pm_bytes pattern, const pm_ngrams *statistics, struct pm_rated *rated)
{
    const uint8_t *letters = pattern.data;
    for (size_t i = 0; i < pattern.size; i++)
        rated[i].rating = statistics->letters[letters[i]];
}

/* Sunday's Maximal Shift: first the letter that is farthest from its previous occurrence. */
static void rate_by_gap(pm_bytes pattern, const pm_ngrams *statistics, struct pm_rated *rated)
{
    const uint8_t *letters = pattern.data;
    size_t seen_until[256] = {0};
    (void)statistics;
    for (size_t i = 0; i < pattern.size; i++) {
        rated[i].rating = pattern.size - (i + 1 - seen_until[letters[i]]);
        seen_until[letters[i]] = i + 1;
    }
}

static const struct pm_approach approaches[] = {
    {"right_to_left", PM_NEEDS_NOTHING, .rate = NULL},
    {"maximal_shift", PM_NEEDS_NOTHING, .rate = rate_by_gap},
    {"optimal_mismatch", PM_NEEDS_LETTERS, .rate = rate_by_frequency},
    {"markov", PM_NEEDS_PAIRS, .estimator = PM_BY_LATEST},
    {"pessimistic", PM_NEEDS_PAIRS, .estimator = PM_BY_HIGHEST},
    {"optimistic", PM_NEEDS_PAIRS, .estimator = PM_BY_LOWEST},
    {"average", PM_NEEDS_PAIRS, .estimator = PM_BY_MEAN},
};

const struct pm_approach *pm_approach_named(pm_bytes name)
{
    for (size_t i = 0; i < PM_COUNT_OF(approaches); i++)
        if (pm_spells(name, approaches[i].name))
            return &approaches[i];
    return NULL;
}

/* Ties go to the position on the right. */
static int compare_rated(const void *left, const void *right)
{
    const struct pm_rated *a = left, *b = right;
    return a->rating != b->rating ? pm_compare(a->rating, b->rating)
                                  : pm_compare(b->position, a->position);
}

pm_status pm_order_by(const pm_host *host, const struct pm_approach *approach, pm_bytes pattern,
                      const pm_ngrams *statistics, uint32_t *order)
{
    if (approach->needs == PM_NEEDS_PAIRS)
        return pm_order_by_trellis(host, approach->estimator, pattern, statistics, order);
    struct pm_rated *rated = pm_allocate(host, pattern.size, sizeof *rated);
    if (!rated)
        return PM_NO_MEMORY;
    for (uint32_t i = 0; i < pattern.size; i++)
        rated[i].position = i;
    if (approach->rate)
        approach->rate(pattern, statistics, rated);
    qsort(rated, pattern.size, sizeof *rated, compare_rated);
    for (size_t i = 0; i < pattern.size; i++)
        order[i] = rated[i].position;
    pm_free(host, rated);
    return PM_OK;
}

pm_status pm_order_from_sample(const pm_host *host, const struct pm_approach *approach,
                               pm_bytes pattern, pm_bytes sample, uint32_t *order)
{
    size_t reach = approach->needs == PM_NEEDS_PAIRS ? pm_min(pattern.size, PM_USUAL_DISTANCE) : 1;
    pm_ngrams *statistics;
    pm_error unused;
    PM_TRY(pm_ngrams_new(host, reach, &statistics, &unused));
    pm_status status = pm_ngrams_add(statistics, sample);
    if (status == PM_OK)
        status = pm_order_by(host, approach, pattern, statistics, order);
    pm_ngrams_free(statistics);
    return status;
}

pm_status pm_fail_unknown_approach(pm_bytes name, pm_error *error)
{
    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "unknown approach '%s'; use one of", pm_show(name.data, name.size).text);
    for (size_t i = 0; i < PM_COUNT_OF(approaches); i++)
        pm_line_add(&line, "%s %s", i ? "," : "", approaches[i].name);
    return PM_INVALID;
}
