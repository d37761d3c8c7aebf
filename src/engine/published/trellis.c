/* Külekci (2007): the order that minimises the product of each letter's chance given those compared
 * before it. Viterbi's algorithm keeps, at each level and for each position, the cheapest path that
 * ends there and visits no position twice. */
#include "engine/published/internal.h"

#include <math.h>

/* The work is cubic, so only the pattern's last positions enter the trellis. */
enum { WIDEST = 100 };

struct path {
    double cost; /* the logarithm of its product; INFINITY if there is no such path */
    uint8_t steps[WIDEST];
    bool visited[WIDEST];
    double chance[WIDEST]; /* of each position coming next, as estimated from the steps */
};

struct trellis {
    enum pm_estimator estimator;
    size_t width;
    double given[WIDEST][WIDEST]; /* [a][b]: the chance of the letter at b, given that at a */
    struct path levels[2][WIDEST];
};

/* Smoothed, so never 0: as if one more letter had been seen, spread over all 256. */
static double letter_chance(const pm_ngrams *ngrams, uint8_t letter)
{
    return ((double)ngrams->letters[letter] + 1.0 / 256) / ((double)ngrams->all_letters + 1);
}

/* Smoothed too. Letters farther apart than the counts reach are taken as independent. */
static double pair_chance(const pm_ngrams *ngrams, uint8_t left, uint8_t right, size_t distance)
{
    const double imagined = 100; /* pairs of independent letters, added to those seen */
    double independent = letter_chance(ngrams, left) * letter_chance(ngrams, right);
    if (distance == 0 || distance > ngrams->max_distance)
        return independent;
    double seen = ngrams->pairs[left] ? (double)ngrams->pairs[left][distance - 1][right] : 0;
    return (seen + imagined * independent) / ((double)ngrams->all_pairs[distance - 1] + imagined);
}

static double combine(enum pm_estimator estimator, double so_far, double latest, size_t level)
{
    if (level == 0 || estimator == PM_BY_LATEST)
        return latest;
    if (estimator == PM_BY_MEAN)
        return so_far + (latest - so_far) / (double)(level + 1);
    return (latest > so_far) == (estimator == PM_BY_HIGHEST) ? latest : so_far;
}

static void visit(const struct trellis *trellis, struct path *path, size_t level, size_t position)
{
    path->steps[level] = (uint8_t)position;
    path->visited[position] = true;
    for (size_t next = 0; next < trellis->width; next++)
        path->chance[next] =
            combine(trellis->estimator, path->chance[next], trellis->given[position][next], level);
}

static void enter(struct trellis *trellis, const uint8_t *letters, const pm_ngrams *statistics)
{
    /* A path and its reverse often cost the same; this prefers the one that starts rarer. */
    const double first_weight = 1 + 1e-9;
    for (size_t a = 0; a < trellis->width; a++) {
        double alone = letter_chance(statistics, letters[a]);
        for (size_t b = 0; b < trellis->width; b++) {
            size_t left = pm_min(a, b), right = pm_max(a, b);
            trellis->given[a][b] =
                pair_chance(statistics, letters[left], letters[right], right - left) / alone;
        }
        trellis->levels[0][a].cost = log(alone) * first_weight;
        visit(trellis, &trellis->levels[0][a], 0, a);
    }
}

static void advance(struct trellis *trellis, size_t level)
{
    const struct path *before = trellis->levels[(level - 1) % 2];
    for (size_t position = 0; position < trellis->width; position++) {
        const struct path *best = NULL;
        double least = INFINITY;
        for (const struct path *path = before; path < before + trellis->width; path++) {
            double cost = path->visited[position] || __builtin_isinf(path->cost)
                              ? INFINITY
                              : path->cost + log(path->chance[position]);
            if (cost < least) {
                best = path;
                least = cost;
            }
        }
        struct path *survivor = &trellis->levels[level % 2][position];
        if (best) {
            *survivor = *best;
            visit(trellis, survivor, level, position);
        }
        survivor->cost = least;
    }
}

pm_status pm_order_by_trellis(const pm_host *host, enum pm_estimator estimator, pm_bytes pattern,
                              const pm_ngrams *statistics, uint32_t *order)
{
    struct trellis *trellis = pm_allocate(host, 1, sizeof *trellis);
    if (!trellis)
        return PM_NO_MEMORY;
    size_t width = trellis->width = pm_min(pattern.size, WIDEST), left_out = pattern.size - width;
    trellis->estimator = estimator;
    enter(trellis, (const uint8_t *)pattern.data + left_out, statistics);
    for (size_t level = 1; level < width; level++)
        advance(trellis, level);

    const struct path *ends = trellis->levels[(width - 1) % 2], *best = ends;
    for (size_t position = 1; position < width; position++)
        if (ends[position].cost < best->cost)
            best = &ends[position];
    for (size_t i = 0; i < pattern.size; i++)
        order[i] = (uint32_t)(i < width ? left_out + best->steps[i] : pattern.size - 1 - i);
    pm_free(host, trellis);
    return PM_OK;
}
