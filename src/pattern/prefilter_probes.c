/* Chooses the positions that a prefilter probes: the most selective ones, until another probe would
 * cost more than the candidates that it saves. */
#include "pattern/fast_paths.h"
#include "pattern/frequency.h"
#include "pattern/pigeonhole.h"
#include "pattern/prefilter.h"
#include "pattern/stretch.h"

/* The most matches that lenient probes can need, and misses that they allow, in a byte counter. */
enum { MOST_NEEDED = 128, MOST_ALLOWED = 127 };

static const double probe_cost = 0.008; /* nanoseconds per window */

struct planner {
    const struct pm_factor *factor;
    double *rates; /* by position; 1 once it is probed */
    struct pm_class_probe *probes;
    struct pm_class_filter filter;
    size_t probe_count;
    double tolerable_rate;
};

static pm_status begin(struct pm_arena *arena, const struct pm_motif *motif,
                       const struct pm_factor *factor, size_t most_probes, struct planner *planner)
{
    *planner = (struct planner){.factor = factor,
                                .rates = PM_NEW(arena, double, factor->length),
                                .probes = PM_NEW(arena, struct pm_class_probe, most_probes),
                                .filter = {.groups = 1, .coarse = motif->kind == PM_LIKE_DNA}};
    if (!planner->rates || !planner->probes)
        return PM_NO_MEMORY;
    struct pm_shares shares = pm_shares_of(motif->kind);
    bool is_enabled = pm_is_enabled(arena->host, PM_FILTER_PROBES);
    for (size_t i = 0; i < factor->length; i++)
        planner->rates[i] = is_enabled ? pm_pass_rate(&shares, &factor->at[i]->set) : 1;
    return PM_OK;
}

/* The low four bits take S for C, D for T and W for G. So under `wild` they would pass all bases.
 */
static bool suits_coarse_probe(const struct pm_letter_set *set)
{
    enum { BASES = 1 << 'A' % 32 | 1 << 'C' % 32 | 1 << 'G' % 32 | 1 << 'T' % 32 };
    uint32_t members = pm_low_bits_of(set);
    return !set->words[2] && !set->words[3] &&
           ((members << 16 | members >> 16) & ~members & BASES) == 0;
}

/* Probes the rarest position left in a range and gives its pass rate; 1 if none is worth it. */
static double probe_rarest(struct planner *planner, size_t from, size_t until)
{
    size_t best = until;
    double rate = 0.9;
    for (size_t i = from; i < until; i++)
        if (planner->rates[i] < rate)
            rate = planner->rates[best = i];
    if (best == until)
        return 1;
    planner->rates[best] = 1;
    const struct pm_letter_set *set = &planner->factor->at[best]->set;
    planner->probes[planner->probe_count++] =
        (struct pm_class_probe){.members = pm_low_bits_of(set), .offset = (uint32_t)best};
    planner->filter.coarse &= suits_coarse_probe(set);
    return rate;
}

/* Adds strict probes to the group that starts at `group`. Returns `rate` times their pass rate. */
static double add_strict(struct planner *planner, size_t group, size_t from, size_t until,
                         double rate)
{
    while (rate > planner->tolerable_rate && planner->probe_count - group < PM_MAX_STRICT) {
        double next = probe_rarest(planner, from, until);
        if (next == 1)
            break;
        rate *= next;
    }
    planner->filter.strict = pm_max(planner->filter.strict, planner->probe_count - group);
    return rate;
}

/* Adds probes of which `budget` may miss. Returns `strict_rate` times their pass rate. */
static double add_lenient(struct planner *planner, size_t from, size_t until, size_t budget,
                          double strict_rate)
{
    PM_ASSERT(budget <= MOST_ALLOWED);
    double by_misses[MOST_ALLOWED + 1] = {1}, rate = 1; /* the chance of each number of misses */
    size_t count = 0;
    for (double next;
         rate * strict_rate > planner->tolerable_rate && count < budget + MOST_NEEDED &&
         (next = probe_rarest(planner, from, until)) < 1;
         count++) {
        rate -= by_misses[budget] * (1 - next);
        for (size_t misses = budget; misses > 0; misses--)
            by_misses[misses] = by_misses[misses] * next + by_misses[misses - 1] * (1 - next);
        by_misses[0] *= next;
    }
    planner->filter.lenient = count > budget ? count : 0;
    planner->filter.needed = pm_sub_sat(count, budget);
    planner->probe_count -= count - planner->filter.lenient;
    return rate * strict_rate;
}

/* For a budget that overflows the counters: cuts the factor into `groups` pieces, of which one has
 * at most its share of the mismatches. Returns the rate at which windows pass any. */
static double add_lenient_groups(struct planner *planner, size_t groups, size_t budget)
{
    size_t part = planner->factor->length / groups;
    planner->probe_count = planner->filter.strict = 0;
    planner->tolerable_rate /= (double)groups;
    double rate = add_lenient(planner, 0, part, budget / groups, 1);
    for (size_t p = planner->probe_count; p < groups * planner->filter.lenient; p++) {
        size_t from = p / planner->filter.lenient * part;
        if (probe_rarest(planner, from, from + part) == 1)
            planner->probe_count = planner->filter.lenient = 0;
    }
    planner->filter.groups = planner->filter.lenient ? groups : 1;
    return planner->filter.lenient ? rate * (double)groups : 1;
}

static struct pm_prefilter finish(const struct pm_arena *arena, struct planner *planner)
{
    struct pm_class_filter *filter = &planner->filter;
    filter->probes = planner->probes;
    struct pm_prefilter prefilter = {.find = arena->host->kernels->for_classes(filter),
                                     .filter = *filter,
                                     .probes = planner->probe_count,
                                     .first = planner->probe_count ? SIZE_MAX : 0,
                                     .copied = PM_WINDOWS_PER_COPY};
    for (size_t p = 0; p < prefilter.probes; p++)
        prefilter.first = pm_min(prefilter.first, planner->probes[p].offset);
    for (size_t p = 0; p < prefilter.probes; p++) {
        pm_class_probe_ready(&planner->probes[p], filter->coarse,
                             filter->lenient && p >= filter->strict);
        planner->probes[p].offset -= (uint32_t)prefilter.first;
        prefilter.reach = pm_max(prefilter.reach, planner->probes[p].offset + 1);
    }
    return prefilter;
}

pm_status pm_prefilter_for_mismatches(struct pm_arena *arena, const struct pm_motif *motif,
                                      const struct pm_factor *factor, double cost,
                                      struct pm_prefilter *prefilter)
{
    struct planner planner;
    size_t budget = motif->budget.total, length = factor->length;
    size_t groups = budget / (MOST_ALLOWED + 1) + 1;
    PM_TRY(begin(arena, motif, factor,
                 pm_min(length, PM_MAX_STRICT + groups * (MOST_NEEDED + MOST_ALLOWED)), &planner));
    planner.tolerable_rate = probe_cost / cost;
    size_t head = budget ? motif->exact_head : length, tail = length - motif->exact_tail;
    double rate = add_strict(&planner, 0, 0, head, 1);
    rate = add_strict(&planner, 0, tail, length, rate);
    if (groups == 1)
        rate = add_lenient(&planner, head, tail, budget, rate);
    else if (rate * cost > probe_cost * (double)budget)
        rate = add_lenient_groups(&planner, groups, budget);
    *prefilter = finish(arena, &planner);
    prefilter->cost = probe_cost * (double)prefilter->probes + rate * cost;
    return PM_OK;
}

static pm_status plan_pieces(struct pm_arena *arena, const struct pm_motif *motif,
                             const struct pm_factor *factor, double cost_per_letter,
                             struct pm_prefilter *prefilter)
{
    struct planner planner;
    size_t pieces = motif->budget.total + 1, length = factor->length;
    PM_TRY(begin(arena, motif, factor, pieces * PM_MAX_STRICT, &planner));
    double candidate_cost = cost_per_letter * (double)(length + 2 * pieces) + 10;
    planner.tolerable_rate = probe_cost / candidate_cost;

    double cost = 0;
    struct pm_cutter cutter = pm_cutter_for(planner.rates, 0, length, pieces);
    for (size_t piece = 0; piece < pieces; piece++) {
        size_t from = cutter.at;
        pm_cutter_advance(&cutter);
        cost += candidate_cost * add_strict(&planner, planner.probe_count, from, cutter.at, 1);
        /* Pad the group by repeating a probe. A piece with none makes the filter too costly. */
        for (; planner.probe_count < (piece + 1) * PM_MAX_STRICT; planner.probe_count++)
            planner.probes[planner.probe_count] = planner.probes[piece * PM_MAX_STRICT];
    }
    size_t strict = planner.filter.strict;
    planner.filter.groups = pieces;
    cost += probe_cost * (double)(pieces * strict);
    planner.probe_count = cost < cost_per_letter ? pieces * strict : 0;
    for (size_t p = 0; p < planner.probe_count; p++)
        planner.probes[p] = planner.probes[p / strict * PM_MAX_STRICT + p % strict];
    *prefilter = finish(arena, &planner);
    prefilter->cost = fmin(cost, cost_per_letter);
    prefilter->lead = motif->budget.gaps;
    return PM_OK;
}

/* Nanoseconds for a word of the text: of one row with one number of errors, and of a set. */
static const double step_cost = 0.17, set_cost = 1;

/* Gives each distinct set of the stretch a probe. */
static void add_rows(struct planner *planner, struct pm_stretch stretch, uint8_t *probe_of)
{
    for (size_t at = stretch.from; at < stretch.until; at++) {
        const struct pm_letter_set *set = &planner->factor->at[at]->set;
        uint32_t members = pm_low_bits_of(set);
        size_t p = 0;
        while (p < planner->probe_count && planner->probes[p].members != members)
            p++;
        planner->probes[p].members = members;
        planner->probe_count = planner->filter.strict = pm_max(planner->probe_count, p + 1);
        planner->filter.coarse &= suits_coarse_probe(set);
        probe_of[planner->filter.rows++] = (uint8_t)p;
    }
    planner->filter.probe_of = probe_of;
}

/* Settles after how many rows of the stretch the automaton leaves each number of errors behind.
 * Adds up its steps, and gives the share of windows that pass. */
static double plan_steps(struct pm_stretch_search search, size_t rows, double tolerable_rate,
                         uint8_t *rows_within, size_t *steps)
{
    double all = 0;
    size_t edits = search.errors;
    for (search.errors = search.length = 0; search.errors <= edits; search.errors++) {
        double rate;
        while (((rate = pm_best_stretch(&search, rows).rate) > tolerable_rate ||
                search.errors == edits) &&
               search.length < rows)
            search.length++;
        *steps += rows_within[search.errors] = (uint8_t)search.length;
        all += search.length < rows || search.errors == edits ? rate : 0;
    }
    return all;
}

/* Replaces the prefilter if the automaton is cheaper. */
static pm_status try_automaton(struct pm_arena *arena, const struct pm_motif *motif,
                               const struct pm_factor *factor, double cost_per_letter,
                               struct pm_prefilter *prefilter)
{
    struct planner planner;
    size_t edits = motif->budget.total, length = pm_min(factor->length, PM_FARTHEST_STRETCH);
    uint8_t information[PM_FARTHEST_STRETCH];
    uint8_t *probe_of = PM_NEW(arena, uint8_t, PM_MOST_FILTERED_ROWS + edits + 1);
    PM_TRY(probe_of ? begin(arena, motif, factor, PM_MOST_FILTERED_ROWS, &planner) : PM_NO_MEMORY);
    for (size_t i = 0; i < length; i++)
        information[i] = pm_information_of(planner.rates[i]);
    double candidate_cost = cost_per_letter * (double)(factor->length + 2 * edits) + 100;
    double tolerable_rate = 0.015 / candidate_cost;
    struct pm_stretch_search search = {information, length, edits, .has_gaps = true};
    struct pm_stretch stretch = pm_shortest_stretch(&search, tolerable_rate, PM_MOST_FILTERED_ROWS);
    add_rows(&planner, stretch, probe_of);
    size_t rows = planner.filter.rows, steps = 0;
    search.information += stretch.from;
    planner.filter.rows_within = probe_of + rows;
    double cost =
        plan_steps(search, rows, tolerable_rate, probe_of + rows, &steps) * candidate_cost;
    cost += (step_cost * (double)steps + set_cost * (double)planner.probe_count) /
            (double)(65 - rows - edits);
    if (cost >= prefilter->cost)
        return PM_OK;
    for (size_t p = 0; p < planner.probe_count; p++)
        pm_class_probe_ready(&planner.probes[p], planner.filter.coarse, false);
    planner.filter.probes = planner.probes;
    *prefilter = (struct pm_prefilter){.find = arena->host->kernels->for_edits(edits),
                                       .filter = planner.filter,
                                       .probes = planner.probe_count,
                                       .first = stretch.from,
                                       .reach = planner.filter.rows + edits,
                                       .lead = motif->budget.gaps + edits,
                                       .copied = 16 * (size_t)PM_BATCH,
                                       .cost = cost};
    return PM_OK;
}

pm_status pm_prefilter_for_edits(struct pm_arena *arena, const struct pm_motif *motif,
                                 const struct pm_factor *factor, double cost_per_letter,
                                 struct pm_prefilter *prefilter)
{
    PM_TRY(plan_pieces(arena, motif, factor, cost_per_letter, prefilter));
    return motif->budget.total <= PM_MOST_FILTERED_EDITS
               ? try_automaton(arena, motif, factor, cost_per_letter, prefilter)
               : PM_OK;
}
