/* Turns a pattern and its options into a motif, and checks them. prosite.c parses PROSITE. */
#include "base/spaces.h"
#include "base/utf8.h"
#include "pattern/motif.h"
#include "simd/kernels.h"

static pm_status read_letters(pm_bytes pattern, const struct pm_letters *letters,
                              struct pm_motif *motif, pm_error *error)
{
    const uint8_t *bytes = pattern.data;
    bool is_text = letters->molecule == PM_PLAIN_TEXT;
    for (size_t at = 0, next = 1; at < pattern.size; at = next++) {
        struct pm_narrowed letter = {pm_pattern_letter(letters, bytes[at]), 0};
        if (is_text && motif->narrowing) {
            next = pm_utf8_forward(bytes, pattern.size, at, 1);
            letter = pm_narrow_letter(motif->narrowing, bytes + at, next - at);
        }
        if (!is_text && pm_space_at(pattern, at)) {
            next = pm_skip_spaces(pattern, at);
            continue;
        }
        if (!is_text && !pm_meaning_of(letters, letter.byte))
            return pm_fail_foreign(letters, pattern, at, error);
        struct pm_element element = {pm_letters_like(letters, letter.byte), 1, 1, letter.code, 0};
        PM_TRY(pm_motif_append(motif, &element, error));
    }
    return PM_OK;
}

static pm_status check_budget(const struct pm_motif *motif, const struct pm_options *options,
                              pm_error *error)
{
    struct pm_budget budget = motif->budget;
    const bool *has = options->has;
    if (has[PM_OPTION_GAPS] && has[PM_OPTION_MISMATCHES] && budget.total >= motif->shortest)
        return PM_FAIL(error,
                       "'mismatches=%zu gaps=%zu' would match anything; keep their sum below the "
                       "pattern's length, %zu",
                       budget.mismatches, budget.gaps, motif->shortest);
    if (budget.total > 0 && budget.total >= motif->shortest)
        return PM_FAIL(
            error, "'%s=%zu' would match anything; keep it below the pattern's %slength, %zu",
            has[PM_OPTION_EDITS]  ? "edits"
            : has[PM_OPTION_GAPS] ? "gaps"
                                  : "mismatches",
            budget.total, motif->shortest < motif->longest ? "shortest " : "", motif->shortest);
    if (has[PM_OPTION_GAPS] && budget.gaps > PM_MOST_GAPS)
        return PM_REFUSE(error,
                         "'gaps' comes to %zu and the limit is %d; give fewer, or use 'edits'",
                         budget.gaps, PM_MOST_GAPS);
    return PM_OK;
}

static pm_status check_fit(const struct pm_motif *motif, const struct pm_options *options,
                           pm_error *error)
{
    if (motif->longest == 0)
        return pm_fail_empty(error);
    PM_TRY(check_budget(motif, options, error));
    if (pm_max(motif->exact_head, motif->exact_tail) > motif->longest)
        return PM_FAIL(error, "'%s' exceeds the pattern's length; give at most %zu",
                       motif->exact_head > motif->longest ? "exact5" : "exact3", motif->longest);
    if (options->has[PM_OPTION_CIRCULAR] && pm_motif_touches_edges(motif))
        return PM_FAIL(error, "'circular' does not combine with '<' or '>', since a circle has no "
                              "ends; leave one out");
    return PM_OK;
}

/* Normalises the motif, so that a palindrome compares equal to its mirror and is reported once. */
static void drop_what_has_no_effect(struct pm_motif *motif)
{
    if (motif->budget.total == 0 ||
        pm_ends_forbid_errors(motif->exact_head, motif->exact_tail, motif->longest,
                              motif->budget.gaps > 0, motif->anchors != 0)) {
        motif->budget = (struct pm_budget){0};
        motif->exact_head = motif->exact_tail = 0;
    }
    if (motif->fewest_at_start >= motif->longest)
        motif->fewest_at_start = 0;
    if (motif->fewest_at_end >= motif->longest)
        motif->fewest_at_end = 0;
}

pm_status pm_motif_read(struct pm_arena *arena, pm_bytes pattern, const struct pm_options *options,
                        pm_unit unit, struct pm_motif *motif, pm_error *error)
{
    struct pm_letters letters = pm_letters_for(options);
    *motif = (struct pm_motif){
        .elements = PM_NEW(arena, struct pm_element, pm_min(pattern.size, PM_LONGEST_MOTIF)),
        .anchors = (uint8_t)options->value[PM_OPTION_AT],
        .exact_head = options->value[PM_OPTION_EXACT5],
        .exact_tail = options->value[PM_OPTION_EXACT3],
        .fewest_at_start = options->value[PM_OPTION_PARTIAL5],
        .fewest_at_end = options->value[PM_OPTION_PARTIAL3],
        /* The enclosing hit may be one that nooverlap drops, so leave the choice to that. */
        .wants_enclosed = options->has[PM_OPTION_NOOVERLAP],
        .kind = letters.molecule == PM_DNA ? PM_LIKE_DNA : PM_LIKE_PROTEIN,
    };
    if (!motif->elements)
        return PM_NO_MEMORY;
    pm_bytes characters = {"", 0};
    if (letters.molecule == PM_PLAIN_TEXT) {
        characters = pattern;
        motif->kind = pm_guess_text_kind(pattern.data, pm_min(pattern.size, 256), letters.any_case);
    }
    if (unit == PM_UTF8 && (pm_allows_errors(options) ||
                            !arena->host->kernels->is_ascii(characters.data, characters.size)))
        PM_TRY(pm_narrowing_build(arena, characters, &motif->narrowing, error));
    PM_TRY(options->has[PM_OPTION_PROSITE] ? pm_prosite_read(pattern, &letters, motif, error)
                                           : read_letters(pattern, &letters, motif, error));
    motif->budget = pm_budget_for(options, motif->shortest);
    motif->wants_all = options->has[PM_OPTION_ALL] || motif->budget.total > 0;
    PM_TRY(check_fit(motif, options, error));
    drop_what_has_no_effect(motif);
    return PM_OK;
}
