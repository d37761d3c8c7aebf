/* Rates and costs affect only speed. */
#include "engine/bitplane/internal.h"

#include <math.h>

enum { LONGEST_TRIAL = 1 << 14 };

/* Far below what would pay in random text, since a genome's repeats pass more often. */
static const double tolerable_rate = 2e-6;

static const double decisive_rate = 0.12 / PM_PLANE_LANES;

/* Beyond a gap, an exact letter has no fixed place. */
static bool is_exact(const struct pm_target *target, struct pm_gate gate, size_t position)
{
    size_t head = target->exact_head, tail = target->length - target->exact_tail;
    return target->errors == 0 || (position < head && (!target->gaps || gate.from < head)) ||
           (position >= tail && (!target->gaps || gate.until > tail));
}

enum pm_role pm_role_at(const struct pm_target *target, const struct pm_trial *trial,
                        size_t position)
{
    bool is_strict = trial->kind != PM_BY_STRETCHES && is_exact(target, trial->gate, position);
    if ((position >= trial->gate.from && position < trial->gate.until) ||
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
static void estimate_costs(const struct pm_target *target, struct pm_trial *trial, double rate)
{
    double length = target->length, errors = target->errors;
    double per_letter = trial->kind == PM_BY_WINDOWS ? 0.002
                        : trial->kind == PM_BY_BAND  ? 0.0035 * (2 * target->gaps + 1)
                                                     : 0.0035;
    double candidate_cost = target->gaps ? 100 + length * (4 + errors / 8) : 20 + errors / 4;
    trial->kernel_cost =
        0.005 + 0.0005 * (double)trial->strict + per_letter * (double)trial->decisive;
    trial->cost = trial->kernel_cost + rate * candidate_cost;
}

struct pm_trial pm_trial_for(const struct pm_target *target, struct pm_gate gate)
{
    struct pm_trial trial = {.kind = !target->gaps            ? PM_BY_WINDOWS
                                     : gate.from < gate.until ? PM_BY_BAND
                                                              : PM_BY_STRETCHES,
                             .gate = gate,
                             .from = gate.from,
                             .until = gate.until};
    double rate = 1, strict_rate = 1, mean = 0, variance = 0;
    while (trial.until - trial.from < pm_min(target->length, LONGEST_TRIAL) &&
           rate > tolerable_rate) {
        size_t position = trial.until < target->length ? trial.until++ : --trial.from;
        double chance = pm_chance_of(target->bases[position]);
        enum pm_role role = pm_role_at(target, &trial, position);
        if (role == PM_STRICT) {
            trial.strict++;
            strict_rate *= chance;
        } else if (role == PM_LENIENT) {
            trial.lenient++;
            mean += 1 - chance;
            variance += chance * (1 - chance);
        }
        rate = strict_rate * chance_within(target, mean, variance);
        if (rate > decisive_rate || target->gaps)
            trial.decisive = pm_round_up(trial.lenient + 1, 4);
    }
    trial.decisive = pm_min(trial.decisive, trial.lenient);
    if (trial.lenient <= target->errors) {
        trial.decisive = trial.lenient = 0;
        if (trial.kind == PM_BY_STRETCHES)
            trial = (struct pm_trial){PM_BY_WINDOWS, gate, gate.from, .until = gate.until};
    }
    estimate_costs(target, &trial, rate);
    return trial;
}
