/* Splits the `algo` argument into words, and says what is wrong with a bad one. */
#include "search/options.h"
#include "base/message.h"
#include "published/catalog.h"
#include "search/spelling.h"

enum { LARGEST_NUMBER = 1000000000 };

static const struct option_word {
    const char *name;
    const char *example; /* of its value; NULL if it takes none */
} option_words[PM_OPTION_COUNT] = {
    [PM_OPTION_AUTO] = {"auto", NULL},           [PM_OPTION_NOCASE] = {"nocase", NULL},
    [PM_OPTION_NOOVERLAP] = {"nooverlap", NULL}, [PM_OPTION_FLANK] = {"flank", "10"},
    [PM_OPTION_ORDER] = {"order", "3:1:2"},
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

static pm_status set_option(struct pm_options *options, enum pm_option option,
                            const struct word *word, pm_error *error)
{
    const struct option_word *known = &option_words[option];
    size_t value = 0;
    if (!known->example && word->has_value)
        return PM_FAIL(error, "option '%s' takes no value; write '%s'", word->shown.text,
                       known->name);
    if (known->example && !pm_parse_number(word->value, LARGEST_NUMBER, &value))
        return PM_FAIL(error, "option '%s' needs a whole number from 0 to %d, as in '%s=%s'",
                       word->shown.text, LARGEST_NUMBER, known->name, known->example);
    if (options->has[option] && options->value[option] != value)
        return PM_FAIL(error, "option '%s' is given twice with different values; keep one",
                       known->name);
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

static pm_status check_combination(const struct pm_options *options, pm_error *error)
{
    for (enum pm_option option = 0; option < PM_OPTION_COUNT && options->algorithm; option++)
        if (options->has[option] && option != PM_OPTION_NOOVERLAP && option != PM_OPTION_FLANK)
            return PM_FAIL(error,
                           "'%s' does not combine with '%s', only with 'nooverlap' and 'flank'; "
                           "leave one out",
                           options->algorithm->info.name, option_words[option].name);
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
