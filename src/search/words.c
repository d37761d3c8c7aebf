/* Splits the `algo` argument into words, and says what is wrong with a bad one. */
#include "search/words.h"
#include "base/decimal.h"
#include "base/message.h"
#include "base/spaces.h"
#include "base/spelling.h"
#include "engine/published/published.h"
#include "pattern/fast_paths.h"
#include "pattern/translation.h"

#include <float.h>

enum { LARGEST_NUMBER = 1000000000 };

static const struct option_word {
    const char *name;
    const char *example; /* of its value; NULL if it takes none */
    int least;           /* if that is a whole number */
    bool takes_percentage, is_for_pcr;
} option_words[PM_OPTION_COUNT] = {
    [PM_OPTION_AUTO] = {.name = "auto"},
    [PM_OPTION_NOCASE] = {.name = "nocase"},
    [PM_OPTION_NOOVERLAP] = {.name = "nooverlap"},
    [PM_OPTION_BEST] = {.name = "best"},
    [PM_OPTION_FLANK] = {"flank", .example = "10"},
    [PM_OPTION_ALGORITHM] = {"order", .example = "3:1:2"},
    [PM_OPTION_DNA] = {.name = "dna"},
    [PM_OPTION_STRAND] = {"strand", .example = "+"},
    [PM_OPTION_PROTEIN] = {.name = "protein"},
    [PM_OPTION_IL] = {.name = "il"},
    [PM_OPTION_WILD] = {.name = "wild"},
    [PM_OPTION_PROSITE] = {.name = "prosite"},
    [PM_OPTION_ALL] = {.name = "all"},
    [PM_OPTION_MISMATCHES] = {"mismatches", .example = "2", .takes_percentage = true},
    [PM_OPTION_EXACT5] = {"exact5", .example = "3"},
    [PM_OPTION_EXACT3] = {"exact3", .example = "3"},
    [PM_OPTION_EDITS] = {"edits", .example = "2", .takes_percentage = true},
    [PM_OPTION_GAPS] = {"gaps", .example = "1", .takes_percentage = true},
    [PM_OPTION_AT] = {"at", .example = "start"},
    [PM_OPTION_PARTIAL5] = {"partial5", .example = "3", .least = 1},
    [PM_OPTION_PARTIAL3] = {"partial3", .example = "3", .least = 1},
    [PM_OPTION_CIRCULAR] = {.name = "circular"},
    [PM_OPTION_TRANSLATE] = {.name = "translate"},
    [PM_OPTION_CODE] = {"code", .example = "11"},
    [PM_OPTION_REGEX] = {.name = "regex"},
    [PM_OPTION_MATRIX] = {.name = "matrix"},
    [PM_OPTION_PSEUDO] = {"pseudo", .example = "0.8"},
    [PM_OPTION_GC] = {"gc", .example = "41", .takes_percentage = true},
    [PM_OPTION_P] = {"p", .example = "0.001"},
    [PM_OPTION_SCORE] = {"score", .example = "8.5", .takes_percentage = true},
    [PM_OPTION_LONGEST] = {"longest", .example = "3000", .least = 1, .is_for_pcr = true},
    [PM_OPTION_ANNEAL] = {"anneal", .example = "20", .least = 1, .is_for_pcr = true},
};

#define ONE(option) PM_LIST(option)
#define PARTIAL ONE(PARTIAL5), ONE(PARTIAL3)
#define EXACT ONE(EXACT5), ONE(EXACT3)
#define GAPPED ONE(EDITS), ONE(GAPS)

/* None of the first list combines with any of the second. What a kind of pattern does not handle is
 * refused anyway, by its row in fast_paths.c, and needs a row here only for better advice. */
static const struct conflict {
    bool these[PM_OPTION_COUNT], those[PM_OPTION_COUNT];
    const char *advice;
} conflicts[] = {
    {{ONE(MATRIX)},
     {ONE(MISMATCHES), GAPPED, EXACT},
     "leave that out, and set a threshold with 'p=' or 'score='"},
    {{ONE(P)}, {ONE(SCORE)}, "keep one threshold"},
    {{ONE(REGEX)}, {ONE(AT)}, "leave that out, and anchor the pattern with '^' or '$'"},
    {{ONE(DNA)}, {ONE(PROTEIN), ONE(IL)}, "leave one out"},
    {{ONE(EDITS)},
     {ONE(MISMATCHES), ONE(GAPS)},
     "leave one out: 'edits' limits the total, and 'mismatches' with 'gaps' each kind"},
    {{GAPPED}, {ONE(PROSITE)}, "leave one out"},
    {{ONE(BEST)}, {ONE(NOOVERLAP)}, "leave that out; 'best=locus' gives hits that do not overlap"},
    {{EXACT, ONE(ANNEAL)}, {ONE(PROSITE)}, "leave one out"},
    {{ONE(AT)}, {ONE(PROSITE)}, "leave it out, and anchor the motif with '<' or '>'"},
    {{ONE(AT), PARTIAL}, {ONE(CIRCULAR)}, "leave one out, since a circle has no ends"},
    {{PARTIAL}, {ONE(AT), EXACT, ONE(PROSITE)}, "leave one out"},
};

/* Each of the first list needs one of the second. */
static const struct dependency {
    bool these[PM_OPTION_COUNT], needed[PM_OPTION_COUNT];
} dependencies[] = {
    {{ONE(STRAND)}, {ONE(DNA), ONE(TRANSLATE)}},
    {{ONE(IL)}, {ONE(PROTEIN)}},
    {{ONE(WILD)}, {ONE(DNA), ONE(PROTEIN)}},
    {{ONE(ALL)}, {ONE(PROSITE), ONE(REGEX)}},
    {{ONE(CODE)}, {ONE(TRANSLATE)}},
    {{ONE(PSEUDO), ONE(GC), ONE(P), ONE(SCORE)}, {ONE(MATRIX)}},
    {{EXACT}, {ONE(MISMATCHES), GAPPED}},
};

const char *pm_option_name(enum pm_option option)
{
    return option_words[option].name;
}

/* One word as typed: `name` or `name=value`. */
struct word {
    struct pm_shown shown;
    pm_bytes name, value;
    bool has_value;
};

static size_t separator_width(pm_bytes words, size_t at)
{
    return ((const uint8_t *)words.data)[at] == ',' ? 1 : pm_space_at(words, at);
}

static struct word split_word(const uint8_t *bytes, size_t size)
{
    struct word word = {.shown = pm_show(bytes, size), .name = {bytes, size}};
    const uint8_t *equals = memchr(bytes, '=', size);
    if (equals) {
        word.has_value = true;
        word.name.size = (size_t)(equals - bytes);
        word.value = (pm_bytes){equals + 1, size - word.name.size - 1};
    }
    return word;
}

static pm_status set_algorithm(struct pm_options *options, const struct pm_algorithm *algorithm,
                               pm_error *error)
{
    if (options->algorithm && options->algorithm != algorithm)
        return PM_FAIL(error, "'%s' does not combine with '%s'; keep one", algorithm->info.name,
                       options->algorithm->info.name);
    options->algorithm = algorithm;
    options->has[PM_OPTION_ALGORITHM] = true;
    return PM_OK;
}

static pm_status set_order(struct pm_options *options, const struct word *word, pm_error *error)
{
    if (word->value.size == 0)
        return PM_FAIL(error, "option 'order' needs positions, as in 'order=3:1:2'");
    if (options->order.size)
        return PM_FAIL(error, "option 'order' is given twice; keep one");
    options->order = word->value;
    return set_algorithm(options, &pm_given_order, error);
}

static pm_status read_strand(const struct word *word, size_t *value, pm_error *error)
{
    *value = pm_spells(word->value, "+") ? '+' : pm_spells(word->value, "-") ? '-' : 0;
    if (!*value && !pm_spells(word->value, "both"))
        return PM_FAIL(error,
                       "option '%s' names no strand; write 'strand=+', 'strand=-' or 'strand=both'",
                       word->shown.text);
    return PM_OK;
}

static pm_status read_ends(const struct word *word, size_t *value, pm_error *error)
{
    for (*value = PM_TEXT_START; *value <= (PM_TEXT_START | PM_TEXT_END); ++*value)
        if (pm_spells(word->value, pm_name_of_ends(*value)))
            return PM_OK;
    return PM_FAIL(error, "option '%s' names no end; write 'at=start', 'at=end' or 'at=both'",
                   word->shown.text);
}

static pm_status read_percentage(const struct option_word *known, const struct word *word,
                                 size_t *value, pm_error *error)
{
    pm_bytes number = {word->value.data, word->value.size - 1};
    if (!pm_parse_shifted_number(number, PM_PERCENT_DECIMALS, PM_HUNDRED_PERCENT, value))
        return PM_FAIL(error,
                       "option '%s' needs a percentage from 0 with at most %d decimals, as in "
                       "'%s=10%%'",
                       word->shown.text, PM_PERCENT_DECIMALS, known->name);
    if (*value == PM_HUNDRED_PERCENT)
        return PM_FAIL(error, "'%s' would match anything; keep it below 100%%", word->shown.text);
    return PM_OK;
}

static pm_status read_number(enum pm_option option, const struct word *word, size_t *value,
                             pm_error *error)
{
    const struct option_word *known = &option_words[option];
    if (pm_parse_number(word->value, LARGEST_NUMBER, value) && *value >= (size_t)known->least)
        return PM_OK;
    return PM_FAIL(error, "option '%s' needs a whole number from %d to %d, as in '%s=%s'%s",
                   word->shown.text, known->least, LARGEST_NUMBER, known->name, known->example,
                   known->takes_percentage ? ", or a percentage, such as 10%" : "");
}

static bool gives_percentage(enum pm_option option, const struct word *word)
{
    return option_words[option].takes_percentage && word->value.size > 0 &&
           ((const char *)word->value.data)[word->value.size - 1] == '%';
}

static pm_status read_value(enum pm_option option, const struct word *word, size_t *value,
                            pm_error *error)
{
    const struct option_word *known = &option_words[option];
    if (option == PM_OPTION_BEST && word->has_value)
        return (*value = pm_spells(word->value, "locus"))
                   ? PM_OK
                   : PM_FAIL(error, "unknown option '%s'; write 'best' or 'best=locus'",
                             word->shown.text);
    if (!known->example)
        return word->has_value ? PM_FAIL(error, "option '%s' takes no value; write '%s'",
                                         word->shown.text, known->name)
                               : PM_OK;
    if (option == PM_OPTION_STRAND)
        return read_strand(word, value, error);
    if (option == PM_OPTION_AT)
        return read_ends(word, value, error);
    if (option == PM_OPTION_CODE)
        return pm_genetic_code_read(word->value, value, error);
    return gives_percentage(option, word) ? read_percentage(known, word, value, error)
                                          : read_number(option, word, value, error);
}

static pm_status fail_given_twice(enum pm_option option, pm_error *error)
{
    return PM_FAIL(error, "option '%s' is given twice with different values; keep one",
                   option_words[option].name);
}

/* The words for a matrix take numbers with fractions. */
static pm_status set_scoring(struct pm_options *options, enum pm_option option,
                             const struct word *word, pm_error *error)
{
    struct pm_scoring *scoring = &options->scoring;
    bool is_percentage = gives_percentage(option, word);
    const struct scoring_word {
        double *home, least, most;
        const char *wanted;
    } kinds[] = {
        {&scoring->pseudo, 0, LARGEST_NUMBER, "a number from 0 to 1000000000"},
        {&scoring->gc, 1, 99, "a percentage from 1 to 99"},
        {&scoring->p, DBL_MIN, 1, "a chance above 0 and up to 1"},
        {&scoring->score, is_percentage ? 0 : -LARGEST_NUMBER, is_percentage ? 100 : LARGEST_NUMBER,
         "a number of bits or a percentage from 0 to 100"},
    };
    const struct scoring_word *kind = &kinds[option - PM_OPTION_PSEUDO];
    double number;
    if (!pm_parse_decimal((pm_bytes){word->value.data, word->value.size - is_percentage},
                          &number) ||
        number < kind->least || number > kind->most)
        return PM_FAIL(error, "option '%s' needs %s, as in '%s=%s'", word->shown.text, kind->wanted,
                       option_words[option].name, option_words[option].example);
    is_percentage &= option == PM_OPTION_SCORE;
    if (options->has[option] &&
        (*kind->home != number || options->is_percentage[option] != is_percentage))
        return fail_given_twice(option, error);
    options->has[option] = true;
    options->is_percentage[option] = is_percentage;
    *kind->home = number;
    return PM_OK;
}

static pm_status set_option(struct pm_options *options, enum pm_option option,
                            const struct word *word, pm_error *error)
{
    size_t value = 0;
    bool is_percentage = gives_percentage(option, word);
    PM_TRY(read_value(option, word, &value, error));
    if (options->has[option] &&
        (options->value[option] != value || options->is_percentage[option] != is_percentage))
        return fail_given_twice(option, error);
    options->has[option] = true;
    options->value[option] = value;
    options->is_percentage[option] = is_percentage;
    return PM_OK;
}

static pm_status fail_unknown(const struct word *word, bool is_pcr, pm_error *error)
{
    /* These two are equally near to the words for either end, so name both. */
    const char *stem = pm_spells(word->name, "partial") ? "partial"
                       : pm_spells(word->name, "exact") ? "exact"
                                                        : NULL;
    if (stem)
        return PM_FAIL(error,
                       "unknown option '%s'; write '%s3' for the pattern's end, or '%s5' for its "
                       "start",
                       word->shown.text, stem, stem);

    struct pm_speller speller = pm_speller_for(word->name);
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        if (is_pcr || !option_words[option].is_for_pcr)
            pm_speller_consider(&speller, option_words[option].name);
    for (size_t i = 0; pm_algorithm_at(i); i++)
        pm_speller_consider(&speller, pm_algorithm_at(i)->name);
    if (speller.nearest)
        return PM_FAIL(error, "unknown option '%s'; did you mean '%s'?", word->shown.text,
                       speller.nearest);

    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "unknown option '%s'; the options are", word->shown.text);
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        if (is_pcr || !option_words[option].is_for_pcr)
            pm_line_add(&line, "%s %s%s", option ? "," : "", option_words[option].name,
                        option_words[option].example ? "=" : "");
    pm_line_add(&line, ", and the names in pm_algorithms");
    return PM_INVALID;
}

/* PM_OPTION_COUNT if it names none. */
static enum pm_option option_of(const struct word *word)
{
    enum pm_option option = 0;
    while (option < PM_OPTION_COUNT && !pm_spells(word->name, option_words[option].name))
        option++;
    return option;
}

static pm_status apply_word(struct pm_options *options, const struct word *word, bool is_pcr,
                            pm_error *error)
{
    enum pm_option option = option_of(word);
    if (option < PM_OPTION_COUNT && option_words[option].is_for_pcr && !is_pcr)
        return PM_FAIL(error, "option '%s' is for pm_amplicons alone; leave it out",
                       word->shown.text);
    if (option == PM_OPTION_ALGORITHM)
        return set_order(options, word, error);
    if (option >= PM_OPTION_PSEUDO && option <= PM_OPTION_SCORE)
        return set_scoring(options, option, word, error);
    if (option < PM_OPTION_COUNT)
        return set_option(options, option, word, error);
    const struct pm_algorithm *algorithm = pm_algorithm_named(word->name);
    if (algorithm && word->has_value)
        return PM_FAIL(error, "option '%s' takes no value; write '%s'", word->shown.text,
                       algorithm->info.name);
    return algorithm ? set_algorithm(options, algorithm, error) : fail_unknown(word, is_pcr, error);
}

/* ---- Which options combine ---- */

/* The options that a search has, in the enum's order. They are few, so the checks loop over these.
 */
struct given {
    enum pm_option at[PM_OPTION_COUNT];
    size_t count;
};

/* The name of the first of them that is in `list`, or NULL. */
static const char *first_in(const struct given *given, const bool *list)
{
    for (size_t i = 0; i < given->count; i++)
        if (list[given->at[i]])
            return pm_option_name(given->at[i]);
    return NULL;
}

static pm_status fail_needing(const char *name, const bool *needed, pm_error *error)
{
    struct pm_line line = {error->message, sizeof error->message};
    const char *joint = "";
    pm_line_add(&line, "'%s' needs", name);
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++) {
        if (!needed[option])
            continue;
        bool is_last = !memchr(needed + option + 1, true, PM_OPTION_COUNT - 1U - option);
        pm_line_add(&line, "%s '%s'", *joint && is_last ? " or" : joint, pm_option_name(option));
        joint = ",";
    }
    pm_line_add(&line, "; add that, or leave it out");
    return PM_INVALID;
}

/* If the search has the option `kind`, refuses any other that the kind's engine does not handle. */
static pm_status check_kind(const struct pm_options *options, enum pm_option kind,
                            enum pm_path path, pm_error *error)
{
    enum pm_option other = options->has[kind] ? pm_first_unhandled(path, options) : PM_OPTION_COUNT;
    if (other == PM_OPTION_COUNT)
        return PM_OK;
    if (kind == PM_OPTION_ALGORITHM)
        return PM_FAIL(error,
                       "'%s' does not combine with '%s', only with 'nooverlap' and 'flank'; "
                       "leave one out",
                       options->algorithm->info.name, pm_option_name(other));
    const char *advice = "leave one out";
    for (const struct conflict *row = conflicts; row < conflicts + PM_COUNT_OF(conflicts); row++)
        advice = row->these[kind] && row->those[other] ? row->advice : advice;
    return PM_FAIL(error, "'%s' does not combine with '%s'; %s", pm_option_name(kind),
                   pm_option_name(other), advice);
}

static void imply_alphabet(bool *has)
{
    if (has[PM_OPTION_MATRIX]) {
        has[PM_OPTION_DNA] = true;
    } else if (has[PM_OPTION_TRANSLATE] || (has[PM_OPTION_PROSITE] && !has[PM_OPTION_DNA])) {
        has[PM_OPTION_DNA] = false;
        has[PM_OPTION_PROTEIN] = true;
    }
}

static pm_status check_combination(struct pm_options *options, pm_error *error)
{
    PM_TRY(check_kind(options, PM_OPTION_ALGORITHM, PM_ONLY_ALGORITHM, error));
    imply_alphabet(options->has);
    PM_TRY(check_kind(options, PM_OPTION_MATRIX, PM_ONLY_MATRIX, error));
    PM_TRY(check_kind(options, PM_OPTION_REGEX, PM_ONLY_REGEX, error));
    PM_TRY(check_kind(options, PM_OPTION_TRANSLATE, PM_ONLY_FRAMES, error));

    struct given given = {.count = 0};
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++)
        if (options->has[option])
            given.at[given.count++] = option;
    for (const struct conflict *row = conflicts; row < conflicts + PM_COUNT_OF(conflicts); row++) {
        const char *one = first_in(&given, row->these), *other = first_in(&given, row->those);
        if (one && other)
            return PM_FAIL(error, "'%s' does not combine with '%s'; %s", one, other, row->advice);
    }
    for (size_t i = 0; i < PM_COUNT_OF(dependencies); i++) {
        const char *one = first_in(&given, dependencies[i].these);
        if (one && !first_in(&given, dependencies[i].needed))
            return fail_needing(one, dependencies[i].needed, error);
    }
    return PM_OK;
}

/* ---- Parsing ---- */

pm_bytes pm_take_option_word(pm_bytes *words)
{
    const uint8_t *bytes = words->data;
    size_t start = 0;
    while (start < words->size && separator_width(*words, start))
        start += separator_width(*words, start);
    if (start == words->size)
        return (pm_bytes){NULL, 0};
    size_t end = start;
    while (end < words->size && !separator_width(*words, end))
        end++;
    *words = (pm_bytes){bytes + end, words->size - end};
    return (pm_bytes){bytes + start, end - start};
}

pm_status pm_options_parse(pm_bytes words, struct pm_options *options, pm_error *error)
{
    *options = (struct pm_options){.scoring = {.pseudo = 0.1, .gc = 50, .p = 0.0001}};
    for (pm_bytes typed; (typed = pm_take_option_word(&words)).size > 0;) {
        struct word word = split_word(typed.data, typed.size);
        PM_TRY(apply_word(options, &word, false, error));
    }
    return check_combination(options, error);
}

pm_status pm_pcr_options_parse(pm_bytes words, struct pm_options *options,
                               struct pm_buffer *of_search, pm_error *error)
{
    *options = (struct pm_options){.has[PM_OPTION_DNA] = true};
    PM_TRY(pm_buffer_append(of_search, "dna ", strlen("dna ")));
    for (pm_bytes typed; (typed = pm_take_option_word(&words)).size > 0;) {
        struct word word = split_word(typed.data, typed.size);
        enum pm_option option = option_of(&word);
        if (option < PM_OPTION_COUNT && !pm_lists(PM_ONLY_PCR, option))
            return PM_FAIL(error, "option '%s' is not for primers; leave it out", word.shown.text);
        PM_TRY(apply_word(options, &word, true, error));
        if (option == PM_OPTION_STRAND ||
            (option < PM_OPTION_COUNT && option_words[option].is_for_pcr))
            continue;
        PM_TRY(pm_buffer_append(of_search, typed.data, typed.size));
        PM_TRY(pm_buffer_append(of_search, " ", 1));
    }
    return check_combination(options, error);
}
