/* Compiles a pattern: with a matcher for each strand, or with the joint one of its kind. */
#include "search/compile.h"
#include "base/spaces.h"
#include "engine/frames/frames.h"
#include "engine/matrix/matrices.h"
#include "engine/regex/regex.h"
#include "pattern/looks.h"
#include "search/strands.h"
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
    double cost = matcher->method->cost ? matcher->method->cost(matcher) : 2;
    pattern->offer = pm_bitplane_offer((struct pm_bitplane_recipe){0}, 0, cost);
    /* A character beyond ASCII is one letter of a codon, or for '.'. No matrix can match it. */
    if (pattern->unit == PM_UTF8 && (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN]) &&
        !has[PM_OPTION_MATRIX])
        pattern->narrowing = &ascii_only;
    pattern->needs_view = pattern->narrowing || has[PM_OPTION_CIRCULAR];
}

static pm_status compile_regex(pm_pattern *pattern, const pm_pattern *home, pm_bytes letters,
                               pm_error *error)
{
    const struct pm_matcher *matcher;
    const bool *has = pattern->options.has;
    (void)home;
    if (has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN])
        PM_TRY(pm_make_spaces_plain(&pattern->arena, &letters));
    PM_TRY(pm_regex_compile(&pattern->arena, letters, &pattern->options, pattern->unit, &matcher,
                            error));
    pm_use_joint_matcher(pattern, matcher, 0);
    return PM_OK;
}

static pm_status compile_matrix(pm_pattern *pattern, const pm_pattern *home, pm_bytes letters,
                                pm_error *error)
{
    const struct pm_matcher *matcher;
    struct pm_weights *weights = PM_NEW(&pattern->arena, struct pm_weights, 1);
    (void)home;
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

typedef pm_status compiler(pm_pattern *, const pm_pattern *home, pm_bytes letters, pm_error *);

static pm_status make_pattern(const pm_host *host, pm_bytes letters,
                              const struct pm_options *options, pm_unit unit, compiler *compile,
                              pm_pattern **pattern, pm_error *error)
{
    pm_pattern draft = {.arena = {.host = host},
                        .options = *options,
                        .unit = unit,
                        .doubt = doubt_about(letters, options)};
    pm_pattern *home = PM_NEW(&draft.arena, pm_pattern, 1);
    pm_status status = home ? compile(&draft, home, letters, error) : PM_NO_MEMORY;
    if (status != PM_OK) {
        pm_arena_free(&draft.arena);
        return status;
    }
    *home = draft;
    *pattern = home;
    return PM_OK;
}

/* ---- A peptide in six frames ---- */

static pm_status new_scan(const void *peptide, void **scan)
{
    pm_scan *made;
    pm_status status = pm_scan_new(peptide, &made);
    *scan = made;
    return status;
}

static void free_scan(void *scan)
{
    pm_scan_free(scan);
}

static void start_scan(void *scan, pm_bytes residues)
{
    pm_scan_start(scan, residues);
}

/* Only the named algorithms fail with a message. */
static pm_status next_hit(void *scan, pm_hit *hit, size_t *member, pm_error *error)
{
    (void)error;
    *member = 0;
    return pm_scan_next(scan, hit);
}

static void free_peptide(void *peptide)
{
    pm_pattern_free(peptide);
}

static pm_status compile_peptide(pm_pattern *pattern, const pm_pattern *home, pm_bytes letters,
                                 pm_error *error)
{
    struct pm_options options = pm_peptide_options(&pattern->options);
    const struct pm_matcher *matcher;
    pm_pattern *peptide;
    (void)home;
    PM_TRY(pm_check_peptide(letters, &options, error));
    PM_TRY(make_pattern(pattern->arena.host, letters, &options, PM_BYTES, pm_compile_strands,
                        &peptide, error));
    PM_TRY(pm_arena_adopt(&pattern->arena, peptide, free_peptide));
    pattern->arena.footprint += pm_pattern_footprint(peptide);
    pattern->fewest_letters = peptide->fewest_letters;
    pattern->most_letters = peptide->most_letters;
    pattern->is_literal = peptide->is_literal;
    struct pm_peptide_search search = {
        peptide,   1,          peptide->span, new_scan,
        free_scan, start_scan, next_hit,      peptide->strands[0].matcher};
    PM_TRY(pm_six_frames_compile(&pattern->arena, &pattern->options, search, &matcher));
    pm_use_joint_matcher(pattern, matcher, pm_span_in_bases(&search));
    return PM_OK;
}

/* ---- Any pattern ---- */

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
    const bool *has = options->has;
    compiler *compile = has[PM_OPTION_REGEX]       ? compile_regex
                        : has[PM_OPTION_MATRIX]    ? compile_matrix
                        : has[PM_OPTION_TRANSLATE] ? compile_peptide
                                                   : pm_compile_strands;
    return pm_quote_pattern(make_pattern(host, letters, options, unit, compile, pattern, error),
                            error, letters);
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
    return footprint + pattern->offer.bytes;
}
