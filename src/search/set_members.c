/* Takes in the members of a set that is not joint, and compiles what they share. */
#include "base/spaces.h"
#include "base/utf8.h"
#include "search/set_barcodes.h"
#include "simd/kernels.h"

enum { MOST_BYTES = 1500000000 };

static bool is_text(const pm_set *set)
{
    return set->alphabet.molecule == PM_PLAIN_TEXT;
}

static bool has_factors(const pm_set *set)
{
    return set->way == PM_BY_REGIONS &&
           (set->options.has[PM_OPTION_PROSITE] || set->options.has[PM_OPTION_REGEX]);
}

void pm_members_begin(pm_set *set)
{
    set->alphabet = pm_letters_for(&set->options);
    pm_letters_fold(&set->alphabet, set->fold);
    for (size_t byte = 0; byte < 256; byte++) {
        set->blur |= (uint8_t)(byte ^ set->fold[byte]);
        set->accepts[byte] = pm_letters_like(&set->alphabet, (uint8_t)byte);
        set->low_bits[byte] = pm_low_bits_of(&set->accepts[byte]);
        uint32_t meaning = pm_meaning_of(&set->alphabet, (uint8_t)byte);
        set->is_ambiguous[byte] = meaning && !pm_is_definite(meaning);
    }
    set->way = pm_choose_set_way(set->arena.host, &set->options);
    set->has_variants = set->way == PM_ONE_BY_ONE
                            ? pm_may_use_bitplanes(set->arena.host, &set->options)
                            : !has_factors(set);
}

/* Whether a pattern is a row of letters that a variant can hold, and that is sure to compile. Any
 * other is kept as it was written. */
static bool is_simple(const pm_set *set, pm_bytes pattern)
{
    const struct pm_options *options = &set->options;
    const uint8_t *bytes = pattern.data;
    if (!set->has_variants || pattern.size == 0 || pattern.size > PM_LONGEST_MOTIF)
        return false;
    size_t length = is_text(set) ? pattern.size : 0;
    for (size_t i = 0; !is_text(set) && (i = pm_skip_spaces(pattern, i)) < pattern.size; i++) {
        if (!pm_meaning_of(&set->alphabet, pm_pattern_letter(&set->alphabet, bytes[i])))
            return false;
        length++;
    }
    bool counts_letters = pm_allows_errors(options) || options->has[PM_OPTION_EXACT5] ||
                          options->has[PM_OPTION_EXACT3] || pm_is_anchored(set);
    if (is_text(set) && set->unit == PM_UTF8 && (counts_letters || pm_is_continuation(bytes[0])) &&
        !set->arena.host->kernels->is_ascii(bytes, pattern.size))
        return false;
    struct pm_budget budget = pm_budget_for(options, length);
    return budget.total < pm_min(length, UINT16_MAX) && budget.gaps <= PM_MOST_GAPS &&
           length >= options->value[PM_OPTION_EXACT5] && length >= options->value[PM_OPTION_EXACT3];
}

/* Checks a pattern by compiling it, and gives the length of its longest hit. */
static pm_status compile_once(const pm_set *set, pm_bytes pattern, size_t *span, pm_error *error)
{
    pm_pattern *compiled;
    PM_TRY(pm_compile_parsed(set->arena.host, pattern, &set->options, set->unit, &compiled, error));
    *span = compiled->span;
    pm_pattern_free(compiled);
    return PM_OK;
}

pm_status pm_members_check(const pm_set *set, pm_bytes pattern, pm_error *error)
{
    size_t span;
    return is_simple(set, pattern) ? PM_OK : compile_once(set, pattern, &span, error);
}

static bool is_palindrome(const pm_set *set, const struct pm_variant *plus,
                          const struct pm_variant *minus)
{
    return pm_exact_head(set, plus) == pm_exact_tail(set, plus) &&
           pm_anchors_of(set, plus) == pm_anchors_of(set, minus) &&
           memcmp(plus->letters, minus->letters, plus->length) == 0;
}

static uint16_t errors_allowed(const pm_set *set, size_t length)
{
    struct pm_budget budget = pm_budget_for(&set->options, length);
    const size_t *value = set->options.value;
    return pm_ends_forbid_errors(value[PM_OPTION_EXACT5], value[PM_OPTION_EXACT3], length,
                                 budget.gaps > 0, pm_is_anchored(set))
               ? 0
               : (uint16_t)budget.total;
}

static pm_status add_simple(pm_set *set, pm_bytes pattern)
{
    struct pm_variant *plus, *minus;
    size_t offset = set->variants.size;
    PM_TRY(pm_variant_begin(set, pattern.size, false, &plus));
    size_t length = 0;
    bool definite = true;
    for (size_t at = 0; (at = is_text(set) ? at : pm_skip_spaces(pattern, at)) < pattern.size;
         at++) {
        uint8_t letter = pm_pattern_letter(&set->alphabet, ((const uint8_t *)pattern.data)[at]);
        definite &= is_text(set) || pm_is_definite(pm_meaning_of(&set->alphabet, letter));
        plus->letters[length++] = set->fold[letter];
    }
    plus->length = (uint32_t)length;
    plus->definite = definite;
    plus->budget = errors_allowed(set, length);
    plus->sought = pm_wants_strand(&set->options, '+');
    pm_variant_keep(set);
    set->longest_span = pm_max(set->longest_span, length);
    if (!pm_wants_strand(&set->options, '-'))
        return PM_OK;

    PM_TRY(pm_variant_begin(set, length, false, &minus));
    plus = pm_variant_at(set, offset);
    for (size_t i = 0; i < length; i++)
        minus->letters[i] = pm_complement(plus->letters[length - 1 - i]);
    minus->definite = definite;
    minus->budget = plus->budget;
    minus->sought = minus->minus = true;
    if (!plus->sought || !is_palindrome(set, plus, minus))
        pm_variant_keep(set);
    return PM_OK;
}

static pm_status add_other(pm_set *set, pm_bytes pattern, pm_error *error)
{
    struct pm_variant *verbatim;
    size_t span;
    PM_TRY(compile_once(set, pattern, &span, error));
    set->longest_verbatim = pm_max(set->longest_verbatim, span);
    PM_TRY(pm_variant_begin(set, pattern.size, false, &verbatim));
    memcpy(verbatim->letters, pattern.data, pattern.size);
    verbatim->verbatim = true;
    pm_variant_keep(set);
    return has_factors(set) ? pm_add_factors(set, pattern, error) : PM_OK;
}

pm_status pm_members_add(pm_set *set, pm_bytes pattern, pm_error *error)
{
    if (set->variants.size > MOST_BYTES)
        return PM_REFUSE(error, "the limit of a set is %d bytes; split it", MOST_BYTES);
    uint32_t first = (uint32_t)set->variants.size;
    pm_status status =
        is_simple(set, pattern) ? add_simple(set, pattern) : add_other(set, pattern, error);
    if (status == PM_OK)
        status = pm_buffer_append(&set->firsts, &first, sizeof first);
    if (status != PM_OK) {
        set->variants.size = first;
        return status;
    }
    set->count++;
    return PM_OK;
}

/* ---- What the members share ---- */

/* Makes a bit-plane target of each variant that is sought: first all on plus, then all on minus. */
static pm_status read_targets(const void *owner, struct pm_arena *arena, struct pm_target *next)
{
    const pm_set *set = owner;
    struct pm_meter meter = {.host = arena->host};
    for (int minus = 0; minus < 2; minus++) {
        for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
            const struct pm_variant *variant = pm_variant_at(set, at),
                                    *plus = pm_first_variant(set, variant->member);
            if (!variant->sought || variant->minus != minus)
                continue;
            PM_TRY(pm_target_read(arena, (pm_bytes){plus->letters, plus->length}, &set->options,
                                  minus, next));
            next++->variant = at;
            PM_TRY(pm_meter_spend(&meter, 200 * (size_t)variant->length));
        }
    }
    return PM_OK;
}

/* Bit planes serve all members or none. */
static struct pm_costs estimate_costs(const pm_set *set)
{
    struct pm_costs costs = {
        set->cost, .recipe = {.read = read_targets, .owner = set, .options = &set->options}};
    bool suits = pm_may_use_bitplanes(set->arena.host, &set->options);
    for (size_t at = 0; at < set->variants.size && suits; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        if (variant->sought)
            pm_costs_add_target(&costs, variant->length, pm_budget_of(set, variant));
        suits = !variant->verbatim && costs.bitplane_bytes <= PM_LARGEST_BITPLANES;
    }
    if (!suits)
        costs = (struct pm_costs){.fallback = costs.fallback};
    pm_costs_finish(&costs);
    return costs;
}

/* Wraps the matcher that members share as a pattern, so that a scan can drive it. */
static pm_status compile_shared(pm_set *set)
{
    static const struct pm_narrowing ascii_only = {0};
    const struct pm_options *options = &set->options;
    const struct pm_matcher *matcher;
    PM_TRY((pm_is_anchored(set) ? pm_ends_compile : pm_direct_compile)(set, &matcher));
    bool narrows = set->unit == PM_UTF8 && pm_allows_errors(options);
    size_t span = set->longest_span + pm_budget_for(options, set->longest_span).gaps;
    set->direct =
        (pm_pattern){.arena = {.host = set->arena.host},
                     .options = *options,
                     .unit = set->unit,
                     .strands = {{matcher, '+'}},
                     .strand_count = 1,
                     .chunk_size = matcher->chunk_size,
                     .is_of_set = true,
                     .costs = estimate_costs(set),
                     .context = pm_context_of(options, pm_max(span, set->longest_verbatim),
                                              options->has[PM_OPTION_PROSITE]),
                     .shortest = 1,
                     .span = span,
                     .ends = pm_ends_read(options),
                     .narrowing = narrows ? &ascii_only : NULL,
                     .needs_view = narrows || options->has[PM_OPTION_CIRCULAR]};
    return PM_OK;
}

pm_status pm_members_finish(pm_set *set, pm_error *error)
{
    pm_buffer_trim(&set->variants);
    pm_buffer_trim(&set->firsts);
    PM_TRY(pm_barcodes_build(set));
    if (set->barcodes && set->barcodes->finds_all)
        set->cost = (struct pm_cost){PM_START_COST, PM_COST_AT_AN_END};
    else
        PM_TRY(pm_set_build_tables(set, error));
    return compile_shared(set);
}
