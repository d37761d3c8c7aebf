/* Searches with position weight matrices. A batch of the text is recoded once as pairs of bases,
 * and stays in the cache for all matrices and both strands. A vector filter sums deficits that are
 * scaled down to bytes, and the windows that pass it are scored exactly. */
#include "engine/matrix/internal.h"
#include "pattern/batches.h"
#include "pattern/fast_paths.h"
#include "simd/kernels.h"

enum { USUAL_BATCH = 1 << 13 };
_Static_assert(USUAL_BATCH <= UINT16_MAX, "the filter lists windows in 16 bits");

/* A matrix on one strand. */
struct variant {
    const struct pm_weights *weights;
    size_t number; /* as pm_joint_variant gives it */
    struct pm_pair_probe *probes;
    size_t probe_count;
};

struct matrices {
    struct pm_matcher matcher;
    const pm_host *host;
    const struct pm_weights *members;
    size_t member_count;
    struct variant *variants;
    size_t variant_count, probe_count, widest;
};

struct matrices_scan {
    const struct matrices *matrices;
    struct pm_subject *subject;
    struct pm_batches batches;
    struct pm_buffer room;      /* for a batch's pairs, and its windows that pass */
    struct pm_buffer *p_values; /* by member; NULL until one is asked for */
};

/* The deficit of a base at a position of the window, both as on the forward strand. */
static uint32_t deficit_of(const struct variant *variant, size_t position, size_t base)
{
    const struct pm_weights *weights = variant->weights;
    return pm_joint_is_minus(variant->number)
               ? weights->deficits[weights->width - 1 - position][3 - base]
               : weights->deficits[position][base];
}

/* ---- Searching ---- */

static void matrices_rewind(const struct pm_matcher *matcher, void *state)
{
    struct matrices_scan *scan = state;
    scan->matrices = (const struct matrices *)matcher;
    scan->room.host = scan->matrices->host;
    pm_batches_rewind(&scan->batches, scan->matrices->host);
}

static void matrices_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    struct matrices_scan *scan = state;
    (void)matcher, (void)host;
    pm_buffer_free_if_large(&scan->batches.found.hits);
    pm_buffer_free_if_large(&scan->room);
}

static void matrices_discard(const struct pm_matcher *matcher, void *state)
{
    const struct matrices *matrices = (const struct matrices *)matcher;
    struct matrices_scan *scan = state;
    for (size_t member = 0; scan->p_values && member < matrices->member_count; member++)
        pm_buffer_free(&scan->p_values[member]);
    pm_free(matrices->host, scan->p_values);
    pm_buffer_free(&scan->batches.found.hits);
    pm_buffer_free(&scan->room);
}

/* The window's deficit, or SIZE_MAX if it has a letter that is not a base. */
static size_t weigh_window(const struct variant *variant, const uint8_t *window)
{
    static const uint8_t numbers[256] = {['A'] = 1, ['C'] = 2, ['G'] = 3, ['T'] = 4, ['U'] = 4,
                                         ['a'] = 1, ['c'] = 2, ['g'] = 3, ['t'] = 4, ['u'] = 4};
    size_t deficit = 0;
    for (size_t position = 0; position < variant->weights->width; position++) {
        if (numbers[window[position]] == 0)
            return SIZE_MAX;
        deficit += deficit_of(variant, position, numbers[window[position]] - 1U);
    }
    return deficit;
}

static pm_status gather_variant(struct matrices_scan *scan, const struct variant *variant,
                                const uint8_t *pairs, uint16_t *passed)
{
    struct pm_subject *subject = scan->subject;
    size_t from = scan->batches.from, width = variant->weights->width;
    size_t windows = pm_sub_sat(pm_min(scan->batches.until, pm_start_limit(subject, width)), from);
    if (width > subject->longest_hit)
        return PM_OK;
    size_t count = scan->matrices->host->kernels->weigh_pairs(variant->probes, variant->probe_count,
                                                              pairs, windows, passed);
    for (size_t i = 0; i < count; i++) {
        size_t start = from + passed[i], deficit = weigh_window(variant, subject->bytes + start);
        if (deficit < variant->weights->bound)
            PM_TRY(pm_found_add_joint(
                &scan->batches.found,
                (struct pm_span){start, start + width, deficit, variant->number}));
    }
    return pm_meter_spend(&subject->meter, 16 + windows / 4 + count * width);
}

static pm_status gather_variants(void *context)
{
    struct matrices_scan *scan = context;
    const struct matrices *matrices = scan->matrices;
    size_t from = scan->batches.from, starts = scan->batches.until - from;
    size_t letters = pm_min(starts + matrices->widest, scan->subject->size - from);
    size_t read = starts + matrices->widest + PM_PAIRS_AT_A_TIME;
    PM_TRY(pm_buffer_reset(&scan->room, starts * sizeof(uint16_t) + read));
    uint16_t *passed = (uint16_t *)scan->room.bytes;
    uint8_t *pairs = (uint8_t *)(passed + starts);
    matrices->host->kernels->pair_up(scan->subject->bytes + from, letters, pairs);
    memset(pairs + letters, 0, read - letters);
    for (size_t i = 0; i < matrices->variant_count; i++) {
        if (pm_batch_is_crowded(&scan->batches))
            return PM_DONE;
        PM_TRY(gather_variant(scan, &matrices->variants[i], pairs, passed));
    }
    return PM_OK;
}

static pm_status matrices_next(const struct pm_matcher *matcher, void *state,
                               struct pm_subject *subject, struct pm_span *hit)
{
    struct matrices_scan *scan = state;
    scan->subject = subject;
    return ((const struct matrices *)matcher)->variant_count == 0
               ? PM_DONE
               : pm_batches_next(&scan->batches, subject, USUAL_BATCH, gather_variants, scan, hit);
}

static pm_status matrices_rate(const struct pm_matcher *matcher, void *state, struct pm_span hit,
                               pm_rating rating, double *value)
{
    const struct matrices *matrices = (const struct matrices *)matcher;
    struct matrices_scan *scan = state;
    size_t member = pm_joint_member(hit.variant);
    const struct pm_weights *weights = &matrices->members[member];
    if (rating == PM_SCORE) {
        *value = (double)(weights->highest - (int32_t)hit.distance) / PM_UNITS_IN_BIT;
        return PM_OK;
    }
    if (!scan->p_values && !(scan->p_values = pm_allocate(matrices->host, matrices->member_count,
                                                          sizeof *scan->p_values)))
        return PM_NO_MEMORY;
    scan->p_values[member].host = matrices->host;
    return pm_p_value(weights, hit.distance, &scan->p_values[member], value);
}

/* With whole numbers, as printf's fractions follow the host's locale. */
static void explain_score(int32_t score, struct pm_line *line)
{
    int magnitude = score < 0 ? -score : score;
    pm_line_add(line, "%s%d.%03d", score < 0 ? "-" : "", magnitude / PM_UNITS_IN_BIT,
                magnitude % PM_UNITS_IN_BIT);
}

static void matrices_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct matrices *matrices = (const struct matrices *)matcher;
    const struct pm_weights *weights = matrices->members;
    if (weights->bound == 0) {
        pm_line_add(line, "none, as no window can reach the threshold; loosen 'p=' or 'score='");
        return;
    }
    if (matrices->variants->probe_count > 0)
        pm_line_add(line, "vector filter on %zu pairs of bases, then ",
                    matrices->variants->probe_count);
    pm_line_add(line, "scores from ");
    explain_score(weights->highest + 1 - (int32_t)weights->bound, line);
    pm_line_add(line, " to ");
    explain_score(weights->highest, line);
}

/* ---- Compiling ---- */

/* Builds a probe for each pair of positions. Costs are rounded down, so no hit is filtered out. */
static pm_status add_variant(struct pm_arena *arena, struct matrices *matrices, size_t member,
                             bool is_minus)
{
    const struct pm_weights *weights = &matrices->members[member];
    struct variant *variant = &matrices->variants[matrices->variant_count++];
    *variant =
        (struct variant){weights, pm_joint_variant(member, is_minus),
                         .probes = PM_NEW(arena, struct pm_pair_probe, (weights->width + 1) / 2)};
    for (uint32_t offset = 0; variant->probes && offset < weights->width; offset += 2) {
        struct pm_pair_probe *probe = &variant->probes[variant->probe_count];
        bool can_cost = false;
        for (size_t pair = 0; pair < 16; pair++) {
            uint64_t deficit =
                deficit_of(variant, offset, pair / 4) +
                (offset + 1 < weights->width ? deficit_of(variant, offset + 1, pair % 4) : 0);
            probe->costs[pair] =
                (uint8_t)(deficit < weights->bound ? deficit * PM_FAILING_COST / weights->bound
                                                   : PM_FAILING_COST);
            can_cost |= probe->costs[pair] > 0;
        }
        probe->offset = offset;
        variant->probe_count += can_cost && pm_is_enabled(arena->host, PM_FILTER_PAIRS);
    }
    matrices->probe_count += variant->probe_count;
    matrices->widest = pm_max(matrices->widest, weights->width);
    return variant->probes ? PM_OK : PM_NO_MEMORY;
}

pm_status pm_matrices_compile(struct pm_arena *arena, struct pm_weights *members, size_t count,
                              const struct pm_options *options, const struct pm_matcher **matcher)
{
    static const struct pm_method method = {.rewind = matrices_rewind,
                                            .next = matrices_next,
                                            .release = matrices_release,
                                            .discard = matrices_discard,
                                            .rate = matrices_rate,
                                            .explain = matrices_explain};
    struct pm_meter meter = {.host = arena->host};
    struct matrices *matrices = PM_NEW(arena, struct matrices, 1);
    struct variant *variants = PM_NEW(arena, struct variant, 2 * count);
    if (!matrices || !variants)
        return PM_NO_MEMORY;
    *matrices = (struct matrices){{&method, sizeof(struct matrices_scan), pm_chunk_size_for(4), 0},
                                  arena->host,
                                  members,
                                  count,
                                  .variants = variants};
    for (size_t member = 0; member < count; member++) {
        PM_TRY(pm_set_bound(&members[member], options, arena->host));
        for (const char *sign = "+-"; *sign && members[member].bound > 0; sign++)
            if (pm_wants_strand(options, *sign))
                PM_TRY(add_variant(arena, matrices, member, *sign == '-'));
        PM_TRY(pm_meter_spend(&meter, members[member].width * (members[member].bound + 1000)));
    }
    /* Rounded from `make bench BENCH=kinds` with AVX2. */
    matrices->matcher.cost = 0.03 + 0.008 * (double)matrices->probe_count;
    *matcher = &matrices->matcher;
    return PM_OK;
}
