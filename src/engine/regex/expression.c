/* Compiles an expression, with a prefilter for likely starts. PCRE2's own start-of-match
 * optimisations are slower than the prefilter, and mostly off under partial matching. */
#include "base/slices.h"
#include "base/spaces.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "engine/regex/internal.h"

enum { LONGEST_EXPRESSION = 100000 }; /* bytes */

/* Nanoseconds: of a call for one start, and of a start in a call for many. */
static const double call_cost = 25, start_cost = 2.5;

static pm_status plan_prefilter(struct pm_arena *arena, const struct pm_regex_summary *summary,
                                enum pm_text_kind kind, struct pm_prefilter *prefilter)
{
    struct pm_element elements[PM_REGEX_PREFIX];
    const struct pm_element *at[PM_REGEX_PREFIX];
    struct pm_factor factor = {at, .length = pm_lowest_bit(summary->lengths)};
    for (size_t i = 0; i < factor.length; i++) {
        elements[i] = (struct pm_element){.set = summary->at[i]};
        at[i] = &elements[i];
    }
    return pm_prefilter_for_mismatches(arena, &(struct pm_motif){.kind = kind}, &factor, call_cost,
                                       prefilter);
}

/* Drops a prefilter that would not pay, and gives the program's flags. Without endless repeats,
 * PCRE2's start optimisations only cost time after the prefilter, or where it found no probe. */
static unsigned settle_prefilter(struct pm_prefilter *prefilter,
                                 const struct pm_regex_summary *summary)
{
    static const struct pm_letter_set none = {{0}};
    unsigned flags =
        memcmp(&summary->endless, &none, sizeof none) == 0 ? PM_PROGRAM_NO_START_OPT : 0;
    if (prefilter->probes == 0 || prefilter->cost <= start_cost)
        return flags | (prefilter->probes ? PM_PROGRAM_ANCHORED : 0);
    *prefilter = (struct pm_prefilter){0};
    return 0;
}

/* With start optimisations, PCRE2 10.42 misses (?=A)C*A in A, and its JIT (CA|C)T*A in CA. */
static bool breaks_start_opt(const struct pm_items *items)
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

/* A repeat of such a set hardly ever ends in DNA, so it gives no useful bound on a match. */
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

/* The bytes before a start that may be read. Look-behinds can nest, and with calls recurse. */
static size_t reach_behind(const struct pm_expression *expression, const struct pm_items *items)
{
    size_t count = items->of_kind[PM_ITEM_LOOK_BEHIND];
    uint64_t bytes = ((uint64_t)expression->program->look_behind + 1) * (count + 2) *
                     (expression->is_utf8 ? PM_LONGEST_CHARACTER : 1);
    return (count > 0 && items->of_kind[PM_ITEM_CALL] > 0) || bytes > INT32_MAX ? SIZE_MAX
                                                                                : (size_t)bytes;
}

static bool has_anchor(const struct pm_items *items)
{
    for (const struct pm_item *item = items->at; item < items->at + items->count; item++) {
        pm_bytes text = pm_slice(items->pattern, item->at, item->at + item->size);
        if (item->kind == PM_ITEM_EMPTY && pm_is_one_of(text, "^ $ \\a \\z"))
            return true;
    }
    return false;
}

/* The flags of the expression as its user wrote it. */
static unsigned flags_for(const struct pm_letters *alphabet, pm_unit unit)
{
    if (alphabet->molecule != PM_PLAIN_TEXT)
        return PM_PROGRAM_EXTENDED;
    return (unit == PM_UTF8 ? PM_PROGRAM_UTF8 : 0U) |
           (alphabet->any_case ? PM_PROGRAM_ANY_CASE : 0U);
}

pm_status pm_expression_read_for_ascii(struct pm_arena *arena, pm_bytes pattern,
                                       const struct pm_options *options, pm_unit unit,
                                       struct pm_items *items, pm_error *error)
{
    struct pm_letters alphabet = pm_letters_for(options);
    if (alphabet.molecule != PM_PLAIN_TEXT)
        PM_TRY(pm_make_spaces_plain(arena, &pattern));
    PM_TRY(pm_items_read(arena, pattern, flags_for(&alphabet, unit), items, error));
    if (alphabet.molecule == PM_PLAIN_TEXT) {
        pm_read_plain_letters(items, false);
        return PM_OK;
    }
    struct pm_buffer unused = {.host = arena->host};
    pm_status status = pm_spell_out_codes(arena, items, &alphabet, &unused, error);
    pm_buffer_free(&unused);
    return status;
}

static pm_status compile(struct pm_arena *arena, struct pm_arena *scratch, pm_bytes pattern,
                         const struct pm_options *options, struct pm_buffer *rewritten,
                         struct pm_expression *expression, pm_error *error)
{
    struct pm_letters alphabet = pm_letters_for(options);
    bool is_plain = alphabet.molecule == PM_PLAIN_TEXT;
    unsigned flags = flags_for(&alphabet, expression->is_utf8 ? PM_UTF8 : PM_BYTES);
    const struct pm_program *as_written; /* compiled first, so errors have the user's positions */
    struct pm_items items;
    PM_TRY(pm_program_compile(scratch, pattern, flags, &as_written, error));
    PM_TRY(pm_items_read(scratch, pattern, flags, &items, error));
    if (options->has[PM_OPTION_CIRCULAR] && has_anchor(&items))
        return PM_FAIL(error, "'circular' does not combine with '^' or '$', since a circle has no "
                              "ends; leave one out");

    enum pm_text_kind kind = pm_regex_text_kind(options);
    if (is_plain) {
        pm_read_plain_letters(&items, expression->is_utf8);
    } else {
        PM_TRY(pm_spell_out_codes(scratch, &items, &alphabet, rewritten, error));
        pattern = pm_buffer_contents(rewritten);
        flags |= items.of_kind[PM_ITEM_NUMBERED] ? PM_PROGRAM_ANY_CASE : 0;
    }
    struct pm_regex_summary summary;
    PM_TRY(pm_regex_summarise(scratch, &items, expression->is_utf8, &summary));
    PM_TRY(plan_prefilter(arena, &summary, kind, &expression->prefilter));
    flags |= settle_prefilter(&expression->prefilter, &summary);
    flags |= breaks_start_opt(&items) ? PM_PROGRAM_NO_START_OPT : 0;
    expression->endless = summary.endless;
    bool is_unbounded = (kind != PM_LIKE_PROTEIN && takes_all_bases(&summary.endless)) ||
                        items.of_kind[PM_ITEM_RESET] > 0;
    expression->others = is_unbounded ? SIZE_MAX : summary.others;
    expression->needs_one_call = items.of_kind[PM_ITEM_VERB] > 0;

    flags |= PM_PROGRAM_JIT | (expression->needs_one_call ? PM_PROGRAM_CALLOUTS : 0);
    PM_TRY(pm_program_compile(arena, pattern, flags, &expression->program, error));
    for (size_t i = 0; i < items.count; i++)
        expression->may_sweep |= may_sweep(&items.at[i]);
    expression->pattern =
        (pm_bytes){pm_arena_copy(arena, pattern.data, pattern.size), pattern.size};
    expression->flags = flags;
    if (!expression->pattern.data)
        return PM_NO_MEMORY;
    expression->look_behind =
        expression->needs_one_call ? SIZE_MAX : reach_behind(expression, &items);
    return PM_OK;
}

pm_status pm_expression_compile(struct pm_arena *arena, pm_bytes pattern,
                                const struct pm_options *options, pm_unit unit,
                                struct pm_expression *expression, pm_error *error)
{
    const bool *has = options->has;
    if (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN])
        PM_TRY(pm_make_spaces_plain(arena, &pattern));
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
