/* Compiles a pattern with the engine that the strategy chose, and notes what its user may have
 * meant instead. */
#include "engine/frames/frames.h"
#include "engine/matrix/matrix.h"
#include "engine/regex/regex.h"
#include "pattern/looks.h"
#include "search/pattern.h"
#include "search/words.h"

void pm_use_joint_matcher(pm_pattern *pattern, const struct pm_matcher *matcher, size_t span)
{
    static const struct pm_narrowing ascii_only = {0};
    const bool *has = pattern->options.has;
    pattern->is_joint = true;
    pattern->strands[0].matcher = matcher;
    pattern->strand_count = pattern->shortest = 1;
    pattern->chunk_size = matcher->chunk_size;
    pattern->span = span;
    pattern->context = pm_context_of(&pattern->options, span, false);
    pattern->costs.fallback = (struct pm_cost){PM_START_COST, matcher->cost};
    pm_costs_finish(&pattern->costs);
    /* A character beyond ASCII must count as one letter, in a codon or for a regex's '.'. A matrix
     * never matches it, and so needs no narrowing. */
    if (pattern->unit == PM_UTF8 && (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN]) &&
        !has[PM_OPTION_MATRIX])
        pattern->narrowing = &ascii_only;
    pattern->needs_view = pattern->narrowing || has[PM_OPTION_CIRCULAR];
}

static pm_status compile_regex(pm_pattern *pattern, pm_bytes letters, pm_error *error)
{
    const struct pm_matcher *matcher;
    PM_TRY(pm_regex_compile(&pattern->arena, letters, &pattern->options, pattern->unit, &matcher,
                            error));
    pm_use_joint_matcher(pattern, matcher, 0);
    return PM_OK;
}

static pm_status compile_matrix(pm_pattern *pattern, pm_bytes letters, pm_error *error)
{
    const struct pm_matcher *matcher;
    struct pm_weights *weights = PM_NEW(&pattern->arena, struct pm_weights, 1);
    PM_TRY(weights ? pm_weights_read(&pattern->arena, letters, &pattern->options.scoring, weights,
                                     error)
                   : PM_NO_MEMORY);
    PM_TRY(pm_matrices_compile(&pattern->arena, weights, 1, &pattern->options, &matcher));
    pattern->fewest_letters = pattern->most_letters = weights->width;
    pm_use_joint_matcher(pattern, matcher, weights->width);
    return PM_OK;
}

static const char *doubt_about_codes(pm_bytes expression, bool is_dna)
{
    if (pm_excludes_letter(expression, is_dna ? 'N' : 'X'))
        return is_dna
                   ? "N stands for any base, so [^N] matches none: write [ACGT]"
                   : "X stands for any residue, so [^X] matches none: write \\x58 for the letter";
    return pm_has_hyphens_of_motif(expression)
               ? "its hyphens must be in the text: leave them out, or write it for 'prosite'"
               : NULL;
}

static const char *doubt_about(pm_bytes letters, const struct pm_options *options)
{
    enum { ENOUGH_TO_TELL = 200 };
    const bool *has = options->has;
    letters.size = pm_min(letters.size, ENOUGH_TO_TELL);
    if (has[PM_OPTION_REGEX] && (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN]))
        return doubt_about_codes(letters, has[PM_OPTION_DNA]);
    if (has[PM_OPTION_TRANSLATE])
        return pm_looks_like_dna(letters, true)
                   ? "it looks like DNA, but is read as a protein: leave 'translate' out"
                   : NULL;
    if (has[PM_OPTION_PROSITE] && !has[PM_OPTION_DNA] && pm_looks_like_dna(letters, true))
        return "it looks like DNA, but is read as a protein: add 'dna'";
    if (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN])
        return NULL;
    if (pm_looks_like_dna(letters, has[PM_OPTION_REGEX]))
        return "it looks like DNA: add 'dna' for both strands, any case and ambiguity codes";
    if (has[PM_OPTION_REGEX])
        return NULL;
    if (pm_looks_like_matrix(letters))
        return "it looks like a matrix, but is taken letter for letter: add 'matrix'";
    if (pm_looks_like_regex(letters))
        return "it looks like a regular expression, but is taken letter for letter: add 'regex'";
    return pm_looks_like_motif(letters) ? "it looks like a motif, but is taken letter for letter: "
                                          "add 'prosite', and 'dna' for DNA"
                                        : NULL;
}

static pm_status new_peptide_scan(const void *peptide, pm_scan **scan)
{
    return pm_scan_new(peptide, scan);
}

static void free_peptide(void *peptide)
{
    pm_pattern_free(peptide);
}

/* Gives a pattern that has only its options so far. It lies in its own arena. */
static pm_pattern *new_pattern(const pm_host *host, const struct pm_options *options, pm_unit unit)
{
    struct pm_arena arena = {.host = host};
    pm_pattern *pattern = PM_NEW(&arena, pm_pattern, 1);
    if (pattern)
        *pattern = (pm_pattern){.arena = arena, .options = *options, .unit = unit};
    return pattern;
}

static pm_status compile_peptide(pm_pattern *pattern, pm_bytes letters, pm_error *error)
{
    const pm_host *host = pattern->arena.host;
    struct pm_options options = pm_peptide_options(&pattern->options);
    PM_TRY(pm_check_peptide(letters, &options, error));
    pm_pattern *peptide = new_pattern(host, &options, PM_BYTES);
    PM_TRY(peptide ? pm_arena_adopt(&pattern->arena, peptide, free_peptide) : PM_NO_MEMORY);
    PM_TRY(pm_compile_strands(peptide, pm_choose_engine(host, &options, letters, PM_BYTES), letters,
                              error));
    pattern->arena.footprint += pm_pattern_footprint(peptide);
    pattern->fewest_letters = peptide->fewest_letters;
    pattern->most_letters = peptide->most_letters;
    pattern->is_literal = peptide->is_literal;
    const struct pm_matcher *matcher, *inner = peptide->strands[0].matcher;
    struct pm_peptide_search search = {peptide,          new_peptide_scan, 1,
                                       peptide->context, inner->cost,      inner};
    PM_TRY(pm_six_frames_compile(&pattern->arena, &pattern->options, search, &matcher));
    pm_use_joint_matcher(pattern, matcher, pm_span_in_bases(&search));
    return PM_OK;
}

static pm_status compile(pm_pattern *pattern, pm_bytes letters, pm_error *error)
{
    PM_TRY(pm_layers_take(&pattern->arena, &pattern->options, &pattern->layers));
    PM_TRY(pm_layers_add_member(pattern->layers, letters, pattern->unit));
    enum pm_engine engine =
        pm_choose_engine(pattern->arena.host, &pattern->options, letters, pattern->unit);
    pattern->doubt = doubt_about(letters, &pattern->options);
    switch (engine) {
    case PM_REGEX_ENGINE:
        return compile_regex(pattern, letters, error);
    case PM_MATRIX_ENGINE:
        return compile_matrix(pattern, letters, error);
    case PM_FRAMES_ENGINE:
        return compile_peptide(pattern, letters, error);
    default:
        return pm_compile_strands(pattern, engine, letters, error);
    }
}

pm_status pm_compile_parsed(const pm_host *host, pm_bytes letters, const struct pm_options *options,
                            pm_unit unit, pm_pattern **pattern, pm_error *error)
{
    *pattern = NULL;
    if (letters.size == 0)
        return pm_fail_empty(error);
    if (letters.size > PM_LONGEST_PATTERN)
        return PM_REFUSE(error,
                         "the pattern has %zu bytes and the limit is %d; search for a part of it",
                         letters.size, PM_LONGEST_PATTERN);
    pm_pattern *made = new_pattern(host, options, unit);
    pm_status status = made ? compile(made, letters, error) : PM_NO_MEMORY;
    if (status == PM_OK)
        *pattern = made;
    else
        pm_pattern_free(made);
    return pm_quote_pattern(status, error, letters);
}

pm_status pm_compile(const pm_host *host, pm_bytes letters, pm_bytes options, pm_unit unit,
                     pm_pattern **pattern, pm_error *error)
{
    struct pm_options parsed;
    *pattern = NULL;
    PM_TRY(pm_options_parse(options, &parsed, error));
    return pm_compile_parsed(host, letters, &parsed, unit, pattern, error);
}

void pm_pattern_free(pm_pattern *pattern)
{
    if (pattern)
        pm_arena_free(&pattern->arena);
}

size_t pm_pattern_footprint(const pm_pattern *pattern)
{
    size_t footprint = pattern->arena.footprint;
    for (size_t i = 0; i < pattern->strand_count; i++)
        footprint += pattern->strands[i].matcher->state_size;
    return footprint + (size_t)pattern->costs.bitplane_bytes;
}
