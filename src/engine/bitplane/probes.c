/* Chooses the letters that a filter compares: enough around the seed to rule out nearly all of its
 * chance occurrences. Any letters will do, since part of a hit has no more errors than the whole.
 * The rates and costs here affect only speed. */
#include "engine/bitplane/internal.h"

#include <math.h>

enum { MOST_PROBES = 1 << 14 };
_Static_assert(MOST_PROBES < 1 << (PM_COUNTER_BITS - 1), "the kernels' counters must not overflow");

/* Far below what would pay in random text, since a genome's repeats pass more often. */
static const double tolerable_rate = 2e-6;

static const double decisive_rate = 0.12 / PM_PLANE_LANES;

/* Whether a letter must match at a fixed distance from the seed. With gaps, only the exact end that
 * holds the seed does. */
static bool is_exact(const struct pm_target *target, struct pm_plane_seed seed, size_t position)
{
    size_t head = target->exact_head, tail = target->length - target->exact_tail;
    return target->errors == 0 || (position < head && (!target->gaps || seed.from < head)) ||
           (position >= tail && (!target->gaps || seed.until > tail));
}

enum pm_role pm_role_at(const struct pm_target *target, const struct pm_filter_spec *spec,
                        size_t position)
{
    bool is_strict = spec->kind != PM_SEMIGLOBAL && is_exact(target, spec->seed, position);
    if ((position >= spec->seed.from && position < spec->seed.until) ||
        (target->bases[position] == PM_ANY_BASE && (is_strict || !target->gaps)))
        return PM_IGNORED;
    return is_strict ? PM_STRICT : PM_LENIENT;
}

/* The chance that letters whose mismatches have this mean and variance stay within the budget.
 * Without gaps it is the normal curve's tail. With them, random DNA needs an edit for about every
 * second letter, and the spread grows as the cube root. */
static double chance_within(const struct pm_target *target, double mean, double variance)
{
    double errors = target->errors;
    if (target->gaps) {
        double surplus = mean * 4 / 3 - 2.2 * errors;
        return surplus > 0 ? pow(1e-5, pow(surplus / (8 * cbrt(errors + 1)), 1.3)) : 1;
    }
    double surplus = mean - errors - 0.5;
    return surplus > 0 ? 0.4 * exp(-surplus * surplus / (2 * variance)) : 1;
}

/* Rounded from profiles of `make bench BENCH=genome` with AVX2. */
static void estimate_costs(const struct pm_target *target, struct pm_filter_spec *spec, double rate)
{
    double length = target->length, errors = target->errors;
    double per_letter = spec->kind == PM_HAMMING  ? 0.002
                        : spec->kind == PM_BANDED ? 0.0035 * (2 * target->gaps + 1)
                                                  : 0.0035;
    double candidate_cost = target->gaps ? 100 + length * (4 + errors / 8) : 20 + errors / 4;
    spec->kernel_cost = 0.005 + 0.0005 * (double)spec->strict + per_letter * (double)spec->decisive;
    spec->cost = spec->kernel_cost + rate * candidate_cost;
}

struct pm_filter_spec pm_filter_spec_for(const struct pm_target *target, struct pm_plane_seed seed)
{
    struct pm_filter_spec spec = {.kind = !target->gaps            ? PM_HAMMING
                                          : seed.from < seed.until ? PM_BANDED
                                                                   : PM_SEMIGLOBAL,
                                  .seed = seed,
                                  .from = seed.from,
                                  .until = seed.until};
    double rate = 1, strict_rate = 1, mean = 0, variance = 0;
    while (spec.until - spec.from < pm_min(target->length, MOST_PROBES) && rate > tolerable_rate) {
        size_t position = spec.until < target->length ? spec.until++ : --spec.from;
        double chance = pm_chance_of(target->bases[position]);
        enum pm_role role = pm_role_at(target, &spec, position);
        if (role == PM_STRICT) {
            spec.strict++;
            strict_rate *= chance;
        } else if (role == PM_LENIENT) {
            spec.lenient++;
            mean += 1 - chance;
            variance += chance * (1 - chance);
        }
        rate = strict_rate * chance_within(target, mean, variance);
        if (rate > decisive_rate || target->gaps)
            spec.decisive = pm_round_up(spec.lenient + 1, 4);
    }
    spec.decisive = pm_min(spec.decisive, spec.lenient);
    if (spec.lenient <= target->errors) {
        spec.decisive = spec.lenient = 0;
        if (spec.kind == PM_SEMIGLOBAL)
            spec = (struct pm_filter_spec){PM_HAMMING, seed, seed.from, .until = seed.until};
    }
    estimate_costs(target, &spec, rate);
    return spec;
}
