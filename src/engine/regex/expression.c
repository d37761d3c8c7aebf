/* The prefilter finds likely starts by the expression's outline. PCRE2 has a look-out of its own
 * for those, but it is slower, and mostly off in a text that comes a part at a time. */
#include "base/utf8.h"
#include "engine/regex/internal.h"

enum { LONGEST_EXPRESSION = 100000 }; /* bytes */

/* Nanoseconds: of a call for one start, and of a start in a call for many. */
static const double call_cost = 25, start_cost = 2.5;

static pm_status plan_prefilter(struct pm_arena *arena, const struct pm_outline *outline,
                                enum pm_text_kind kind, struct pm_prefilter *prefilter)
{
    struct pm_element elements[PM_OUTLINED];
    const struct pm_element *at[PM_OUTLINED];
    struct pm_factor factor = {at, .length = pm_lowest_bit(outline->lengths)};
    for (size_t i = 0; i < factor.length; i++) {
        elements[i] = (struct pm_element){.set = outline->at[i]};
        at[i] = &elements[i];
    }
    return pm_prefilter_for_mismatches(arena, &(struct pm_motif){.kind = kind}, &factor, call_cost,
                                       prefilter);
}

/* Drops one that would not pay, and gives the program's flags. Without endless repeats, PCRE2's own
 * look-out only costs time where the prefilter has been, or has found nothing to look for. */
static unsigned settle_prefilter(struct pm_prefilter *prefilter, const struct pm_outline *outline)
{
    static const struct pm_letter_set none = {{0}};
    unsigned flags = memcmp(&outline->endless, &none, sizeof none) == 0 ? PM_PROGRAM_UNGUARDED : 0;
    if (prefilter->probes == 0 || prefilter->cost <= start_cost)
        return flags | (prefilter->probes ? PM_PROGRAM_ANCHORED : 0);
    *prefilter = (struct pm_prefilter){0};
    return 0;
}

/* With its look-out, PCRE2 10.42 misses (?=A)C*A in A, and its machine code (CA|C)T*A in CA. */
static bool misleads_look_out(const struct pm_items *items)
{
    bool follows_bar = false, follows_letter = false;
    for (const struct pm_item *item = items->at; item < items->at + items->count; item++) {
        bool is_letter = item->kind <= PM_ITEM_NUMBERED;
        if ((item->kind == PM_ITEM_LOOK_AHEAD && !follows_letter) ||
            (is_letter && item->most == PM_ENDLESS && follows_bar))
            return true;
        follows_bar |= item->kind == PM_ITEM_BAR;
        follows_letter |= is_letter && item->least > 0 && items->of_kind[PM_ITEM_LOOK_BEHIND] == 0;
    }
    return false;
}

/* It is then little use to look for a letter that ends a repeat, unless that is a frame's stop. */
static bool takes_all_bases(const struct pm_letter_set *set)
{
    return pm_letter_set_has(set, 'a') && pm_letter_set_has(set, 'c') &&
           pm_letter_set_has(set, 'g') && pm_letter_set_has(set, 't');
}

/* Whether PCRE2 may pass over very many letters for this item, and count that as one step. */
static bool may_sweep(const struct pm_item *item)
{
    enum { MANY = 1000 };
    return item->kind == PM_ITEM_REFERENCE ||
           (item->kind <= PM_ITEM_NUMBERED && (item->is_lazy ? item->least : item->most) > MANY);
}

/* Look-behinds may lie within each other, and by a call within themselves. */
static size_t reach_behind(const struct pm_expression *expression, const struct pm_items *items)
{
    size_t count = items->of_kind[PM_ITEM_LOOK_BEHIND];
    uint64_t bytes = ((uint64_t)expression->program->look_behind + 1) * (count + 2) *
                     (expression->is_utf8 ? PM_LONGEST_CHARACTER : 1);
    return (count > 0 && items->of_kind[PM_ITEM_CALL] > 0) || bytes > INT32_MAX ? SIZE_MAX
                                                                                : (size_t)bytes;
}

static pm_status compile(struct pm_arena *arena, struct pm_arena *scratch, pm_bytes pattern,
                         const struct pm_options *options, struct pm_buffer *rewritten,
                         struct pm_expression *expression, pm_error *error)
{
    struct pm_letters alphabet = pm_letters_for(options);
    bool is_plain = alphabet.molecule == PM_PLAIN_TEXT;
    unsigned flags = !is_plain ? PM_PROGRAM_SPACED
                               : (expression->is_utf8 ? PM_PROGRAM_UTF8 : 0U) |
                                     (alphabet.any_case ? PM_PROGRAM_ANY_CASE : 0U);
    const struct pm_program *as_written; /* whose errors have the user's positions */
    struct pm_items items;
    PM_TRY(pm_program_compile(scratch, pattern, flags, &as_written, error));
    PM_TRY(pm_items_read(scratch, pattern, flags, &items, error));

    enum pm_text_kind kind = alphabet.molecule == PM_DNA ? PM_LIKE_DNA
                             : is_plain                  ? PM_LIKE_PROSE
                                                         : PM_LIKE_PROTEIN;
    if (is_plain) {
        pm_read_plain_letters(&items, expression->is_utf8);
    } else {
        PM_TRY(pm_spell_out_codes(scratch, &items, &alphabet, rewritten, error));
        pattern = pm_buffer_contents(rewritten);
        flags |= items.of_kind[PM_ITEM_NUMBERED] ? PM_PROGRAM_ANY_CASE : 0;
    }
    struct pm_outline outline;
    PM_TRY(pm_outline_of(scratch, &items, expression->is_utf8, &outline));
    PM_TRY(plan_prefilter(arena, &outline, kind, &expression->prefilter));
    flags |= settle_prefilter(&expression->prefilter, &outline);
    flags |= misleads_look_out(&items) ? PM_PROGRAM_UNGUARDED : 0;
    expression->endless = outline.endless;
    bool is_unbounded = (kind != PM_LIKE_PROTEIN && takes_all_bases(&outline.endless)) ||
                        items.of_kind[PM_ITEM_RESET] > 0;
    expression->others = is_unbounded ? SIZE_MAX : outline.others;
    expression->is_indivisible = items.of_kind[PM_ITEM_VERB] > 0;

    flags |= PM_PROGRAM_NATIVE | (expression->is_indivisible ? PM_PROGRAM_STEPPED : 0);
    PM_TRY(pm_program_compile(arena, pattern, flags, &expression->program, error));
    for (size_t i = 0; i < items.count; i++)
        expression->may_sweep |= may_sweep(&items.at[i]);
    expression->source = (pm_bytes){pm_arena_copy(arena, pattern.data, pattern.size), pattern.size};
    expression->flags = flags;
    if (!expression->source.data)
        return PM_NO_MEMORY;
    expression->look_behind =
        expression->is_indivisible ? SIZE_MAX : reach_behind(expression, &items);
    return PM_OK;
}

pm_status pm_expression_compile(struct pm_arena *arena, pm_bytes pattern,
                                const struct pm_options *options, pm_unit unit,
                                struct pm_expression *expression, pm_error *error)
{
    const bool *has = options->has;
    if (pattern.size > LONGEST_EXPRESSION)
        return PM_REFUSE(error,
                         "the regular expression has %zu bytes and the limit is %d; put its "
                         "alternatives into a pm_patterns table",
                         pattern.size, LONGEST_EXPRESSION);
    *expression = (struct pm_expression){
        .is_utf8 = unit == PM_UTF8 && !has[PM_OPTION_DNA] && !has[PM_OPTION_PROTEIN],
        /* In a frame, the first of all that overlaps none before it is the next successive one. */
        .wants_all = has[PM_OPTION_ALL] && !(has[PM_OPTION_TRANSLATE] && has[PM_OPTION_NOOVERLAP])};
    struct pm_arena scratch = {.host = arena->host};
    struct pm_buffer rewritten = {.host = arena->host};
    pm_status status = compile(arena, &scratch, pattern, options, &rewritten, expression, error);
    pm_buffer_free(&rewritten);
    pm_arena_free(&scratch);
    return status;
}
