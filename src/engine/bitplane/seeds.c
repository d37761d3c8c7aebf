/* Chooses where each target's filter runs: at every position, or only where a seed occurs. The
 * choice affects only speed.
 *
 * A seed is a few letters that a hit has unchanged. An exact end, such as a PAM, gives one.
 * Otherwise, by the pigeonhole principle, each of K + 1 pieces gives one. The seeds of all pieces
 * are found in one pass, which groups the text's positions by their tetramer (next four letters).
 * Finding seeds pays only if enough targets share them. */
#include "base/map.h"
#include "engine/bitplane/internal.h"
#include "pattern/fast_paths.h"
#include "pattern/pigeonhole.h"

#include <math.h>

enum { LONGEST_END_SEED = 14 };
_Static_assert(PM_BASE_COUNT *LONGEST_END_SEED < 63, "an end seed must fit its key");

static const double rate_of_end_seed = 1.0 / 16;

static bool fits_band(const struct pm_target *target)
{
    return !target->gaps ||
           (target->gaps <= PM_WIDEST_BAND && target->errors >> PM_BAND_COUNTER_BITS == 0);
}

struct pm_plane_seed pm_empty_seed(const struct pm_target *target)
{
    bool at_start = target->gaps ? target->by_starts : target->exact_head >= target->exact_tail;
    size_t end = at_start ? 0 : target->length;
    return (struct pm_plane_seed){end, end, 1};
}

struct pm_plane_seed pm_end_seed(const struct pm_target *target)
{
    struct pm_plane_seed empty = pm_empty_seed(target), seed = empty;
    size_t exact = !target->errors ? target->length
                   : empty.from    ? target->exact_tail
                                   : target->exact_head;
    while (seed.rate > rate_of_end_seed) {
        if (seed.until - seed.from == pm_min(exact, LONGEST_END_SEED) || !fits_band(target))
            return empty;
        seed.rate *= pm_chance_of(target->bases[empty.from ? --seed.from : seed.until++]);
    }
    return seed;
}

uint64_t pm_end_seed_key(const struct pm_target *target, struct pm_plane_seed seed)
{
    uint64_t key = 1;
    for (size_t i = seed.from; i < seed.until; i++)
        key = key << PM_BASE_COUNT | target->bases[i];
    return key;
}

/* Only A, C, G and T count towards a seed. An ambiguity code can match a letter of the text such as
 * N, which is packed as an arbitrary base. */
static bool is_base(const void *bases, size_t position)
{
    return pm_is_definite(((const uint8_t *)bases)[position]);
}

static bool next_piece(const struct pm_target *target, size_t from, size_t until, size_t bases,
                       struct pm_plane_seed *seed)
{
    struct pm_piece piece;
    if (!pm_next_piece((struct pm_piece_rule){is_base, target->bases, bases, PM_TETRAMER_LETTERS},
                       from, until, &piece))
        return false;
    *seed = (struct pm_plane_seed){piece.from, piece.until, 1.0 / (double)((size_t)1 << 2 * bases)};
    return true;
}

/* Cuts `count` seeds of `bases` bases each, of which the first `longer` have one more. */
static bool cut(const struct pm_target *target, size_t count, size_t bases, size_t longer,
                struct pm_plane_seed *pieces)
{
    for (size_t i = 0, from = 0; i < count; from = pieces[i++].until)
        if (!next_piece(target, from, target->length, bases + (i < longer), &pieces[i]))
            return false;
    return true;
}

size_t pm_seeds_of_pieces(const struct pm_target *target,
                          struct pm_plane_seed seeds[PM_MOST_PIECES])
{
    size_t count = target->errors + 1, length = target->length;
    if (!fits_band(target))
        return 0;
    if (next_piece(target, 0, target->exact_head, PM_TETRAMER_LETTERS, seeds) ||
        next_piece(target, length - target->exact_tail, length, PM_TETRAMER_LETTERS, seeds))
        return 1;
    size_t bases = pm_min(length, count * PM_TETRAMER_LETTERS); /* in all pieces */
    for (; bases >= 2 * count && count <= PM_MOST_PIECES; bases--)
        if (cut(target, count, bases / count, bases % count, seeds))
            return count;
    return 0;
}

size_t pm_tetramers_of(const struct pm_target *target, struct pm_plane_seed piece,
                       uint8_t kmers[PM_TETRAMERS])
{
    size_t count = 1;
    kmers[0] = 0;
    for (size_t i = 0, at = piece.from; i < PM_TETRAMER_LETTERS; i++, at++) {
        if (at < piece.until && pm_is_definite(target->bases[at])) {
            for (size_t b = 0; b < count; b++)
                kmers[b] |= (uint8_t)(pm_lowest_bit(target->bases[at]) << 2 * i);
            continue;
        }
        for (size_t b = count; b < PM_BASE_COUNT * count; b++)
            kmers[b] = (uint8_t)(kmers[b % count] | b / count << 2 * i);
        count *= PM_BASE_COUNT;
    }
    return count;
}

/* ---- Which seeds pay. Costs are in nanoseconds per letter of text. ---- */

/* Per letter, relative to `gather_cost`: grouping by tetramer, and looking for one end seed. */
static const double kmer_share = 0.4, seed_share = 0.01;

struct estimate {
    double of[PM_BY_PIECES + 1];
    struct pm_plane_seed end;
};

static struct estimate estimate_for(const struct pm_target *target, bool tries_end,
                                    bool tries_pieces, double *kmers_used)
{
    struct estimate estimate = {
        {pm_filter_spec_for(target, pm_empty_seed(target)).cost, INFINITY, INFINITY},
        pm_end_seed(target)};
    if (tries_end && estimate.end.rate < 1)
        estimate.of[PM_BY_END] = estimate.end.rate * pm_filter_spec_for(target, estimate.end).cost;
    struct pm_plane_seed pieces[PM_MOST_PIECES];
    size_t count = tries_pieces ? pm_seeds_of_pieces(target, pieces) : 0;
    double rate = 0;
    for (size_t i = 0; i < count; i++)
        rate += pieces[i].rate;
    if (count > 0)
        estimate.of[PM_BY_PIECES] = PM_CROWDING * rate * pm_filter_spec_for(target, pieces[0]).cost;
    *kmers_used += rate;
    return estimate;
}

static double saved_by_pieces(const struct estimate *estimate)
{
    return fmin(estimate->of[PM_UNSEEDED], estimate->of[PM_BY_END]) - estimate->of[PM_BY_PIECES];
}

static double cost_of_end(struct pm_plane_seed seed, double gather_cost)
{
    return gather_cost * (seed_share + seed.rate);
}

/* Uses an end seed if it saves its targets more than it costs. `sharers` maps each seed to the
 * first target that has it, whose balance holds the net saving of them all. */
static pm_status choose_ends(const struct pm_target *targets, const struct estimate *estimates,
                             size_t count, double gather_cost, struct pm_map *sharers,
                             double *balances, uint8_t *seedings, double *cost)
{
    for (size_t i = 0; i < count; i++) {
        const struct estimate *estimate = &estimates[i];
        if (seedings[i] == PM_BY_PIECES || estimate->of[PM_BY_END] >= estimate->of[PM_UNSEEDED])
            continue;
        uint64_t key = pm_end_seed_key(&targets[i], estimate->end);
        if (!pm_map_find(sharers, key)) {
            PM_TRY(pm_map_put(sharers, key, i));
            balances[i] = -cost_of_end(estimate->end, gather_cost);
        }
        balances[*pm_map_find(sharers, key)] += estimate->of[PM_UNSEEDED] - estimate->of[PM_BY_END];
        seedings[i] = PM_BY_END;
    }
    for (size_t i = 0; i < count; i++) {
        if (seedings[i] != PM_BY_END)
            continue;
        if (balances[*pm_map_find(sharers, pm_end_seed_key(&targets[i], estimates[i].end))] <= 0)
            seedings[i] = PM_UNSEEDED;
        if (balances[i] > 0)
            *cost += cost_of_end(estimates[i].end, gather_cost);
    }
    return PM_OK;
}

pm_status pm_choose_seeding(struct pm_arena *scratch, const struct pm_target *targets, size_t count,
                            bool wild, double gather_cost, uint8_t *seedings, double *cost)
{
    struct estimate *estimates = PM_NEW(scratch, struct estimate, count);
    double *balances = PM_NEW(scratch, double, count);
    if (!estimates || !balances)
        return PM_NO_MEMORY;
    struct pm_meter meter = {.host = scratch->host};
    double saving = 0, kmers_used = 0;
    bool tries_ends = pm_is_enabled(scratch->host, PM_FILTER_END_SEEDS);
    /* Under `wild`, a letter that is no base would belong to every tetramer. */
    bool tries_pieces = !wild && pm_is_enabled(scratch->host, PM_FILTER_PIECE_SEEDS);
    for (size_t i = 0; i < count; i++) {
        estimates[i] = estimate_for(&targets[i], tries_ends, tries_pieces, &kmers_used);
        saving += fmax(saved_by_pieces(&estimates[i]), 0);
        PM_TRY(pm_meter_spend(&meter, 100 * (size_t)targets[i].length));
    }
    double cost_of_kmers = gather_cost * (kmer_share + 1 - exp(-kmers_used));
    bool has_kmers = saving > cost_of_kmers;
    *cost = has_kmers ? cost_of_kmers : 0;
    for (size_t i = 0; i < count; i++)
        seedings[i] = has_kmers && saved_by_pieces(&estimates[i]) > 0 ? PM_BY_PIECES : PM_UNSEEDED;

    struct pm_map sharers = {.host = scratch->host};
    pm_status status =
        choose_ends(targets, estimates, count, gather_cost, &sharers, balances, seedings, cost);
    pm_map_clear(&sharers);
    return status;
}
