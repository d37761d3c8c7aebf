/* Gives motifs and regular expressions variants by which seeds and lanes can find them: factors,
 * which are rows of letter sets that every hit has. */
#include "engine/regex/regex.h"
#include "search/set.h"

/* The definite letter that accepts just this set. If there is none, the wildcard, which gives no
 * seed. */
static uint8_t letter_for(const pm_set *set, const struct pm_letter_set *wanted)
{
    for (unsigned letter = 'a'; letter <= 'z'; letter++)
        if (pm_is_definite(pm_meaning_of(&set->alphabet, (uint8_t)letter)) &&
            memcmp(&set->accepts[letter], wanted, sizeof *wanted) == 0)
            return set->fold[letter];
    return set->alphabet.molecule == PM_DNA ? 'n' : 'x';
}

static void write_position(const pm_set *set, struct pm_variant *variant, size_t position,
                           const struct pm_letter_set *letters)
{
    uint32_t *classes = (uint32_t *)(variant->letters + pm_round_up(variant->length, 4));
    variant->letters[position] = letter_for(set, letters);
    classes[position] = pm_low_bits_of(letters);
}

static pm_status note_span(pm_set *set, uint32_t span)
{
    set->spans.size = set->count * sizeof span;
    return pm_buffer_append(&set->spans, &span, sizeof span);
}

static pm_status add_motif_factor(pm_set *set, struct pm_arena *scratch,
                                  const struct pm_motif *motif)
{
    struct pm_factor factor;
    struct pm_variant *variant;
    PM_TRY(pm_motif_factor(scratch, motif, &factor));
    PM_TRY(pm_variant_begin(set, factor.length, true, &variant));
    for (size_t i = 0; i < factor.length; i++)
        write_position(set, variant, i, &factor.at[i]->set);
    variant->budget = (uint16_t)pm_min(motif->budget.total, UINT16_MAX);
    variant->sought = motif->budget.total < UINT16_MAX;
    pm_variant_keep(set);
    return PM_OK;
}

static pm_status add_motif(pm_set *set, struct pm_arena *scratch, pm_bytes pattern, pm_error *error)
{
    struct pm_motif plus, minus;
    PM_TRY(pm_motif_read(scratch, pattern, &set->options, set->unit, &plus, error));
    PM_TRY(note_span(set, pm_motif_touches_edges(&plus) ? PM_ANY_SPAN : (uint32_t)plus.longest));
    if (pm_wants_strand(&set->options, '+'))
        PM_TRY(add_motif_factor(set, scratch, &plus));
    if (!pm_wants_strand(&set->options, '-'))
        return PM_OK;
    PM_TRY(pm_motif_mirror(scratch, &plus, &minus));
    return add_motif_factor(set, scratch, &minus);
}

/* An expression reads the text folded, and on the minus strand reversed and complemented. */
static pm_status add_expression_factor(pm_set *set, const struct pm_regex_factor *factor,
                                       bool minus)
{
    struct pm_variant *variant;
    PM_TRY(pm_variant_begin(set, factor->length, true, &variant));
    for (size_t i = 0; i < factor->length; i++) {
        struct pm_letter_set letters = {{0}};
        for (size_t byte = 0; byte < 256; byte++)
            if (pm_letter_set_has(&factor->at[i],
                                  set->fold[minus ? pm_complement((uint8_t)byte) : byte]))
                pm_letter_set_add(&letters, (uint8_t)byte);
        write_position(set, variant, minus ? factor->length - 1 - i : i, &letters);
    }
    variant->sought = true;
    pm_variant_keep(set);
    return PM_OK;
}

static pm_status add_expression(pm_set *set, struct pm_arena *scratch, pm_bytes pattern,
                                pm_error *error)
{
    struct pm_regex_factors factors;
    PM_TRY(pm_regex_factors(scratch, pattern, &set->options, set->unit, &factors, error));
    PM_TRY(note_span(set, factors.reach == SIZE_MAX ? PM_ANY_SPAN
                                                    : (uint32_t)factors.reach + PM_REGEX_PREFIX));
    for (size_t i = 0; i < 2 * factors.count; i++)
        if (pm_wants_strand(&set->options, i % 2 ? '-' : '+'))
            PM_TRY(add_expression_factor(set, &factors.at[i / 2], i % 2));
    return PM_OK;
}

pm_status pm_add_factors(pm_set *set, pm_bytes pattern, pm_error *error)
{
    struct pm_arena scratch = {.host = set->arena.host};
    pm_status status = (set->options.has[PM_OPTION_REGEX] ? add_expression : add_motif)(
        set, &scratch, pattern, error);
    pm_arena_free(&scratch);
    return status;
}
