/* Compiles a pattern for each of its strands, with the engine that the strategy chose. */
#include "base/spaces.h"
#include "base/utf8.h"
#include "engine/edit/edit.h"
#include "engine/literal/literal.h"
#include "engine/published/published.h"
#include "pattern/motif.h"
#include "search/pattern.h"
#include "simd/kernels.h"

/* Adds a strand and gives the place for its matcher. Gives NULL if the options leave the strand
 * out, or if it would repeat the hits of a palindrome. An option by which the strands of a
 * palindrome can differ must rule the latter out here. */
static const struct pm_matcher **add_strand(pm_pattern *pattern, char sign, bool is_palindrome)
{
    if (!pm_wants_strand(&pattern->options, sign) || (is_palindrome && pattern->strand_count > 0))
        return NULL;
    pattern->strands[pattern->strand_count].sign = sign;
    return &pattern->strands[pattern->strand_count++].matcher;
}

static pm_status compile_text(pm_pattern *pattern, pm_bytes letters, const uint8_t *fold,
                              pm_error *error)
{
    const struct pm_options *options = &pattern->options;
    pattern->shortest = pattern->span = pattern->fewest_letters = letters.size;
    if (pattern->unit == PM_UTF8) {
        const uint8_t *bytes = letters.data;
        pattern->fewest_letters = pm_utf8_length(pattern->arena.host, bytes, letters.size);
        pattern->continuations = letters.size - pattern->fewest_letters;
        pattern->starts_mid_letter = pm_is_continuation(bytes[0]);
    }
    pattern->most_letters = pattern->fewest_letters;
    const struct pm_matcher **matcher = add_strand(pattern, '+', false);
    if (options->algorithm)
        return pm_algorithm_compile(options->algorithm, &pattern->arena, letters, options->order,
                                    matcher, error);
    return pm_literal_compile(&pattern->arena, letters, fold, matcher);
}

/* `ends_alike`: the options treat both ends of the pattern in the same way. */
static pm_status compile_sequence(pm_pattern *pattern, pm_bytes letters, const uint8_t *fold,
                                  bool ends_alike)
{
    uint8_t *plus = PM_NEW(&pattern->arena, uint8_t, 2 * letters.size);
    if (!plus)
        return PM_NO_MEMORY;
    size_t length = 0;
    for (size_t at = 0; (at = pm_skip_spaces(letters, at)) < letters.size; at++)
        plus[length++] = fold[((const uint8_t *)letters.data)[at]];
    uint8_t *minus = memcpy(plus + length, plus, length);
    pm_reverse_complement(minus, length, PM_BYTES);
    pattern->shortest = pattern->span = pattern->fewest_letters = pattern->most_letters = length;

    const struct pm_matcher **matcher = add_strand(pattern, '+', false);
    if (matcher)
        PM_TRY(pm_literal_compile(&pattern->arena, (pm_bytes){plus, length}, fold, matcher));
    matcher = add_strand(pattern, '-', ends_alike && memcmp(plus, minus, length) == 0);
    return matcher ? pm_literal_compile(&pattern->arena, (pm_bytes){minus, length}, fold, matcher)
                   : PM_OK;
}

static pm_status compile_literal(pm_pattern *pattern, const struct pm_letters *alphabet,
                                 pm_bytes letters, bool ends_alike, pm_error *error)
{
    if (!alphabet->any_case)
        return compile_text(pattern, letters, NULL, error);
    uint8_t *fold = PM_NEW(&pattern->arena, uint8_t, 256);
    if (!fold)
        return PM_NO_MEMORY;
    pm_letters_fold(alphabet, fold);
    return alphabet->molecule == PM_PLAIN_TEXT
               ? compile_text(pattern, letters, fold, error)
               : compile_sequence(pattern, letters, fold, ends_alike);
}

static pm_status compile_strand(pm_pattern *pattern, const struct pm_motif *motif,
                                const struct pm_matcher **matcher)
{
    return matcher ? pm_choose_for_motif(&pattern->options, motif)(&pattern->arena, motif, matcher)
                   : PM_OK;
}

static pm_status compile_motif(pm_pattern *pattern, const struct pm_motif *plus,
                               const struct pm_motif *minus)
{
    pattern->fewest_letters = plus->shortest;
    pattern->most_letters = plus->longest;
    pattern->shortest = pm_max(plus->shortest - plus->budget.gaps, 1);
    pattern->span = plus->longest + plus->budget.gaps;
    pattern->budget = plus->budget;
    pattern->narrowing = plus->narrowing;
    pattern->ends = pm_ends_read(&pattern->options);
    PM_TRY(compile_strand(pattern, plus, add_strand(pattern, '+', false)));
    if (!pm_wants_strand(&pattern->options, '-'))
        return PM_OK;
    return compile_strand(pattern, minus, add_strand(pattern, '-', pm_motifs_equal(plus, minus)));
}

static pm_status add_partial_hits(pm_pattern *pattern, const struct pm_motif *plus,
                                  const struct pm_motif *minus)
{
    pattern->shortest = 1;
    pattern->lookahead = pattern->span;
    for (size_t i = 0; i < pattern->strand_count; i++)
        PM_TRY(pm_add_partial_hits(&pattern->arena, pattern->strands[i].sign == '+' ? plus : minus,
                                   &pattern->strands[i].matcher));
    return PM_OK;
}

/* `plus` is left cleared if the pattern is not read as a motif. */
static pm_status compile_strands(pm_pattern *pattern, pm_bytes letters, struct pm_motif *plus,
                                 pm_error *error)
{
    struct pm_letters alphabet = pm_letters_for(&pattern->options);
    if (pattern->is_literal && !pm_wants_partial_hits(&pattern->options))
        return compile_literal(pattern, &alphabet, letters, true, error);

    struct pm_motif minus = {0};
    PM_TRY(pm_motif_read(&pattern->arena, letters, &pattern->options, pattern->unit, plus, error));
    if (pm_wants_strand(&pattern->options, '-'))
        PM_TRY(pm_motif_mirror(&pattern->arena, plus, &minus));
    PM_ASSERT(!(pattern->is_literal && plus->narrowing));
    PM_TRY(pattern->is_literal
               ? compile_literal(pattern, &alphabet, letters,
                                 plus->fewest_at_start == plus->fewest_at_end, error)
               : compile_motif(pattern, plus, &minus));
    return plus->fewest_at_start || plus->fewest_at_end ? add_partial_hits(pattern, plus, &minus)
                                                        : PM_OK;
}

static pm_status read_targets(const void *owner, struct pm_arena *arena, struct pm_target *targets)
{
    const pm_pattern *pattern = owner;
    for (size_t i = 0; i < pattern->strand_count; i++) {
        PM_TRY(pm_target_read(arena, pattern->letters, &pattern->options,
                              pattern->strands[i].sign == '-', &targets[i]));
        targets[i].variant = i;
    }
    return PM_OK;
}

static pm_status estimate_costs(pm_pattern *pattern, pm_bytes letters)
{
    struct pm_costs *costs = &pattern->costs;
    bool may_use_bitplanes = pm_may_use_bitplanes(pattern->arena.host, &pattern->options) &&
                             pattern->most_letters <= PM_LONGEST_MOTIF;
    /* A genome has more near misses than the matchers expect of random text. */
    double bias = pattern->budget.total ? 2 : 1;
    *costs = (struct pm_costs){
        {PM_START_COST, 0},
        .recipe = {.read = read_targets, .owner = pattern, .options = &pattern->options}};
    for (size_t i = 0; i < pattern->strand_count; i++) {
        costs->fallback.per_letter += bias * pattern->strands[i].matcher->cost;
        if (may_use_bitplanes)
            pm_costs_add_target(costs, pattern->most_letters, pattern->budget);
    }
    pm_costs_finish(costs);
    if (!may_use_bitplanes)
        return PM_OK;
    pattern->letters =
        (pm_bytes){pm_arena_copy(&pattern->arena, letters.data, letters.size), letters.size};
    return pattern->letters.data ? PM_OK : PM_NO_MEMORY;
}

pm_status pm_compile_strands(pm_pattern *pattern, enum pm_engine engine, pm_bytes letters,
                             pm_error *error)
{
    struct pm_motif plus = {0};
    pattern->is_literal = engine != PM_GENERAL_ENGINES;
    PM_TRY(compile_strands(pattern, letters, &plus, error));
    pattern->context = pm_context_of(&pattern->options, pattern->span,
                                     plus.count > 0 && pm_motif_touches_edges(&plus));
    pattern->chunk_size = SIZE_MAX;
    for (size_t i = 0; i < pattern->strand_count; i++)
        pattern->chunk_size = pm_min(pattern->chunk_size, pattern->strands[i].matcher->chunk_size);
    pattern->needs_view = pattern->narrowing || pattern->options.has[PM_OPTION_CIRCULAR];
    return estimate_costs(pattern, letters);
}
