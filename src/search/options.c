/* Splits the `algo` argument into words, and says what is wrong with a bad one. */
#include "search/options.h"
#include "base/message.h"
#include "search/spelling.h"

enum { LARGEST_NUMBER = 1000000000 };

static const struct option_word {
    const char *name;
    const char *example; /* of its value; NULL if it takes none */
} option_words[PM_OPTION_COUNT] = {
    [PM_OPTION_AUTO] = {"auto", NULL},
    [PM_OPTION_NOCASE] = {"nocase", NULL},
    [PM_OPTION_NOOVERLAP] = {"nooverlap", NULL},
    [PM_OPTION_FLANK] = {"flank", "10"},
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

static bool parse_number(pm_bytes text, size_t *number)
{
    const uint8_t *digits = text.data;
    uint64_t value = 0;
    for (size_t i = 0; i < text.size; i++) {
        value = value * 10 + (uint8_t)(digits[i] - '0');
        if (!pm_is_digit(digits[i]) || value > LARGEST_NUMBER)
            return false;
    }
    *number = (size_t)value;
    return text.size > 0;
}

static pm_status set_option(struct pm_options *options, enum pm_option option,
                            const struct word *word, pm_error *error)
{
    const struct option_word *known = &option_words[option];
    size_t value = 0;
    if (!known->example && word->has_value)
        return PM_FAIL(error, "option '%s' takes no value; write '%s'", word->shown.text,
                       known->name);
    if (known->example && !parse_number(word->value, &value))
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
    if (speller.nearest)
        return PM_FAIL(error, "unknown option '%s'; did you mean '%s'?", word->shown.text,
                       speller.nearest);

    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "unknown option '%s'; the options are", word->shown.text);
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        pm_line_add(&line, "%s %s%s", option ? "," : "", option_words[option].name,
                    option_words[option].example ? "=" : "");
    return PM_INVALID;
}

static pm_status apply_word(struct pm_options *options, const struct word *word, pm_error *error)
{
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++)
        if (pm_spells(word->name, option_words[option].name))
            return set_option(options, option, word, error);
    return fail_unknown(word, error);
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
    return PM_OK;
}
