/* Splits the `algo` argument into words, and says what is wrong with a bad one. */
#include "search/words.h"
#include "base/message.h"
#include "base/spelling.h"
#include "published/catalog.h"

enum { LARGEST_NUMBER = 1000000000 };

static const struct option_word {
    const char *name;
    const char *example; /* of its value; NULL if it takes none */
} option_words[PM_OPTION_COUNT] = {
    [PM_OPTION_AUTO] = {"auto", NULL},
    [PM_OPTION_NOCASE] = {"nocase", NULL},
    [PM_OPTION_NOOVERLAP] = {"nooverlap", NULL},
    [PM_OPTION_FLANK] = {"flank", "10"},
    [PM_OPTION_ORDER] = {"order", "3:1:2"},
    [PM_OPTION_DNA] = {"dna", NULL},
    [PM_OPTION_STRAND] = {"strand", "+"},
    [PM_OPTION_PROTEIN] = {"protein", NULL},
    [PM_OPTION_IL] = {"il", NULL},
    [PM_OPTION_WILD] = {"wild", NULL},
    [PM_OPTION_PROSITE] = {"prosite", NULL},
    [PM_OPTION_ALL] = {"all", NULL},
    [PM_OPTION_MISMATCHES] = {"mismatches", "2"},
    [PM_OPTION_EXACT5] = {"exact5", "3"},
    [PM_OPTION_EXACT3] = {"exact3", "3"},
    [PM_OPTION_EDITS] = {"edits", "2"},
    [PM_OPTION_CIRCULAR] = {"circular", NULL},
};

static const enum pm_option conflicts[][2] = {
    {PM_OPTION_DNA, PM_OPTION_PROTEIN},      {PM_OPTION_DNA, PM_OPTION_IL},
    {PM_OPTION_EDITS, PM_OPTION_MISMATCHES}, {PM_OPTION_EDITS, PM_OPTION_PROSITE},
    {PM_OPTION_EDITS, PM_OPTION_CIRCULAR},   {PM_OPTION_EXACT5, PM_OPTION_PROSITE},
    {PM_OPTION_EXACT3, PM_OPTION_PROSITE},   {PM_OPTION_EXACT5, PM_OPTION_EDITS},
    {PM_OPTION_EXACT3, PM_OPTION_EDITS},
};

static const struct {
    enum pm_option option, needs, or_else;
} dependencies[] = {
    {PM_OPTION_STRAND, PM_OPTION_DNA, PM_OPTION_DNA},
    {PM_OPTION_IL, PM_OPTION_PROTEIN, PM_OPTION_PROTEIN},
    {PM_OPTION_WILD, PM_OPTION_DNA, PM_OPTION_PROTEIN},
    {PM_OPTION_ALL, PM_OPTION_PROSITE, PM_OPTION_PROSITE},
    {PM_OPTION_EXACT5, PM_OPTION_MISMATCHES, PM_OPTION_MISMATCHES},
    {PM_OPTION_EXACT3, PM_OPTION_MISMATCHES, PM_OPTION_MISMATCHES},
};

/* One word as typed: `name` or `name=value`. */
struct word {
    struct pm_shown shown;
    pm_bytes name, value;
    bool has_value;
};

static bool is_separator(uint8_t byte)
{
    return byte == ',' || pm_is_space(byte);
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

static pm_status read_value(enum pm_option option, const struct word *word, size_t *value,
                            pm_error *error)
{
    const struct option_word *known = &option_words[option];
    if (option == PM_OPTION_STRAND) {
        *value = pm_spells(word->value, "+") ? '+' : pm_spells(word->value, "-") ? '-' : 0;
        if (!*value && !pm_spells(word->value, "both"))
            return PM_FAIL(
                error, "option '%s' names no strand; write 'strand=+', 'strand=-' or 'strand=both'",
                word->shown.text);
    } else if (!known->example && word->has_value) {
        return PM_FAIL(error, "option '%s' takes no value; write '%s'", word->shown.text,
                       known->name);
    } else if (known->example && !pm_parse_number(word->value, LARGEST_NUMBER, value)) {
        return PM_FAIL(error, "option '%s' needs a whole number from 0 to %d, as in '%s=%s'",
                       word->shown.text, LARGEST_NUMBER, known->name, known->example);
    }
    return PM_OK;
}

static pm_status set_option(struct pm_options *options, enum pm_option option,
                            const struct word *word, pm_error *error)
{
    size_t value = 0;
    PM_TRY(read_value(option, word, &value, error));
    if (options->has[option] && options->value[option] != value)
        return PM_FAIL(error, "option '%s' is given twice with different values; keep one",
                       option_words[option].name);
    options->has[option] = true;
    options->value[option] = value;
    return PM_OK;
}

static pm_status fail_unknown(const struct word *word, pm_error *error)
{
    struct pm_speller speller = pm_speller_for(word->name);
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        pm_speller_offer(&speller, option_words[option].name);
    for (size_t i = 0; pm_algorithm_at(i); i++)
        pm_speller_offer(&speller, pm_algorithm_at(i)->name);
    if (speller.nearest)
        return PM_FAIL(error, "unknown option '%s'; did you mean '%s'?", word->shown.text,
                       speller.nearest);

    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "unknown option '%s'; the options are", word->shown.text);
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        pm_line_add(&line, "%s %s%s", option ? "," : "", option_words[option].name,
                    option_words[option].example ? "=" : "");
    pm_line_add(&line, ", and the names in pm_algorithms");
    return PM_INVALID;
}

static pm_status apply_word(struct pm_options *options, const struct word *word, pm_error *error)
{
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++)
        if (pm_spells(word->name, option_words[option].name))
            return option == PM_OPTION_ORDER ? set_order(options, word, error)
                                             : set_option(options, option, word, error);
    const struct pm_algorithm *algorithm = pm_algorithm_named(word->name);
    if (algorithm && word->has_value)
        return PM_FAIL(error, "option '%s' takes no value; write '%s'", word->shown.text,
                       algorithm->info.name);
    return algorithm ? set_algorithm(options, algorithm, error) : fail_unknown(word, error);
}

static pm_status check_combination(struct pm_options *options, pm_error *error)
{
    for (enum pm_option option = 0; option < PM_OPTION_COUNT && options->algorithm; option++)
        if (options->has[option] && option != PM_OPTION_NOOVERLAP && option != PM_OPTION_FLANK)
            return PM_FAIL(error,
                           "'%s' does not combine with '%s', only with 'nooverlap' and 'flank'; "
                           "leave one out",
                           options->algorithm->info.name, option_words[option].name);
    bool *has = options->has;
    has[PM_OPTION_PROTEIN] |= has[PM_OPTION_PROSITE] && !has[PM_OPTION_DNA];
    for (size_t i = 0; i < PM_COUNT_OF(conflicts); i++)
        if (has[conflicts[i][0]] && has[conflicts[i][1]])
            return PM_FAIL(error, "'%s' does not combine with '%s'; leave one out",
                           option_words[conflicts[i][0]].name, option_words[conflicts[i][1]].name);
    for (size_t i = 0; i < PM_COUNT_OF(dependencies); i++) {
        enum pm_option needs = dependencies[i].needs, or_else = dependencies[i].or_else;
        if (has[dependencies[i].option] && !has[needs] && !has[or_else])
            return PM_FAIL(error, "'%s' needs '%s%s%s'; add that, or leave it out",
                           option_words[dependencies[i].option].name, option_words[needs].name,
                           or_else == needs ? "" : "' or '",
                           or_else == needs ? "" : option_words[or_else].name);
    }
    return PM_OK;
}

pm_status pm_options_parse(pm_bytes words, struct pm_options *options, pm_error *error)
{
    *options = (struct pm_options){0};
    const uint8_t *bytes = words.data;
    for (size_t start = 0, end = 0; start < words.size; start = ++end) {
        while (end < words.size && !is_separator(bytes[end]))
            end++;
        if (end > start) {
            struct word word = split_word(bytes + start, end - start);
            PM_TRY(apply_word(options, &word, error));
        }
    }
    return check_combination(options, error);
}
