/* Reads options in any order and in the usual spellings: --name value, --name=value, -n value and
 * -nvalue. After "--", nothing is an option. */
#include "command/arguments.h"
#include "base/decimal.h"
#include "base/message.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "command/memory.h"
#include "command/terminal.h"

#include <stdio.h>

enum { LARGEST_WHOLE_NUMBER = 1000000000 };

/* ---- From the command line ---- */

static void check_value(const struct pm_parameter *parameter, const char *value)
{
    pm_bytes text = pm_string_bytes(value);
    size_t whole;
    double number;
    if (parameter->type == PM_WHOLE_NUMBER &&
        (pm_count_among(text, PM_DIGITS) < text.size ||
         !pm_parse_number(text, LARGEST_WHOLE_NUMBER, &whole)))
        pm_give_up(PM_BAD_USAGE, "%s needs a whole number from 0 to %d, not '%s'",
                   parameter->spelling, LARGEST_WHOLE_NUMBER, pm_show(text.data, text.size).text);
    if (parameter->type == PM_NUMBER && !pm_parse_decimal(text, &number))
        pm_give_up(PM_BAD_USAGE, "%s needs a number, not '%s'", parameter->spelling,
                   pm_show(text.data, text.size).text);
    /* It is usually a variable of the shell that was never set. */
    if (text.size == 0)
        pm_give_up(PM_BAD_USAGE, "%s is empty", parameter->spelling);
}

static void add_value(struct pm_parameter *parameter, const char *value)
{
    check_value(parameter, value);
    if (parameter->value_count > 0 && parameter->type != PM_LIST)
        pm_give_up(PM_BAD_USAGE, "%s is given twice", parameter->spelling);
    parameter->values[parameter->value_count++] = value;
}

_Noreturn static void refuse_option(const struct pm_recipe *recipe, pm_bytes typed)
{
    struct pm_shown shown = pm_show(typed.data, typed.size);
    pm_take_bytes(&typed, pm_count_among(typed, "-"));
    struct pm_speller speller = pm_speller_for(typed);
    for (size_t i = 0; i < recipe->parameter_count; i++) {
        const char *name = recipe->parameters[i].spelling + strlen("--");
        if (!recipe->parameters[i].is_option)
            continue;
        if (typed.size > 1 && strncmp(name, typed.data, typed.size) == 0)
            speller = (struct pm_speller){typed, name, .distance = 1};
        pm_speller_consider(&speller, name);
    }
    if (speller.nearest)
        pm_give_up(PM_BAD_USAGE, "unknown option '%s'; did you mean '--%s'?", shown.text,
                   speller.nearest);
    pm_give_up(PM_BAD_USAGE, "unknown option '%s'", shown.text);
}

/* Gives the option that a word names, and any value that the word also holds. A long name with one
 * dash, as in -mismatches, must not pass for -m with the value "ismatches". */
static struct pm_parameter *find_option(const struct pm_recipe *recipe, const char *word,
                                        const char **value)
{
    pm_bytes typed = {word, strcspn(word, "=")};
    for (size_t i = 0; i < recipe->parameter_count; i++) {
        struct pm_parameter *option = &recipe->parameters[i];
        if (option->is_option && pm_is_text(typed, option->spelling + 1))
            refuse_option(recipe, typed);
        if (word[1] == '-' ? pm_is_text(typed, option->spelling) : word[1] == option->letter) {
            const char *rest = word + (word[1] == '-' ? typed.size : strlen("-n"));
            *value = *rest ? rest + (*rest == '=') : NULL;
            return option;
        }
    }
    refuse_option(recipe, typed);
}

/* Gives the number of words that it takes. */
static size_t read_option(const struct pm_recipe *recipe, char **words)
{
    const char *value, *next = words[1];
    struct pm_parameter *option = find_option(recipe, words[0], &value);
    if (option->type == PM_SWITCH && value)
        pm_give_up(PM_BAD_USAGE, "%s takes no value", option->spelling);
    bool takes_next = option->type != PM_SWITCH && !value;
    if (takes_next && (!next || pm_starts_with(pm_string_bytes(next), "--")))
        pm_give_up(PM_BAD_USAGE, "%s needs a value, as in '%s %s'", option->spelling,
                   option->spelling, option->placeholder);
    add_value(option, takes_next ? next : value ? value : "1");
    return 1 + takes_next;
}

static void read_operand(const struct pm_recipe *recipe, const char *word)
{
    for (size_t i = 0; i < recipe->own_count; i++) {
        struct pm_parameter *operand = &recipe->parameters[i];
        if (!operand->is_option && (operand->value_count == 0 || operand->type == PM_LIST)) {
            add_value(operand, word);
            return;
        }
    }
    pm_give_up(PM_BAD_USAGE, "'%s' is one argument too many", pm_show_path(word).text);
}

void pm_read_arguments(struct pm_recipe *recipe, char **words, size_t count)
{
    for (size_t i = 0; i < recipe->parameter_count; i++)
        recipe->parameters[i].values = pm_lasting(count + 1, sizeof(const char *));
    for (bool takes_options = true; *words;) {
        if (takes_options && strcmp(*words, "--") == 0)
            takes_options = false, words++;
        else if (takes_options && (*words)[0] == '-' && (*words)[1])
            words += read_option(recipe, words);
        else
            read_operand(recipe, *words++);
    }
}

void pm_require_arguments(const struct pm_recipe *recipe)
{
    for (size_t i = 0; i < recipe->parameter_count; i++) {
        const struct pm_parameter *parameter = &recipe->parameters[i];
        if (parameter->is_required && parameter->value_count == 0)
            pm_give_up(PM_BAD_USAGE, "%s is missing",
                       parameter->is_option ? parameter->form : parameter->spelling);
    }
}

/* ---- For SQL ---- */

static void append_json_string(struct pm_buffer *json, const char *text)
{
    pm_need_memory(pm_buffer_append(json, "\"", 1));
    for (; *text; text++) {
        char escaped[sizeof "\\u0000"] = {*text};
        if ((uint8_t)*text < ' ' || *text == '"' || *text == '\\')
            snprintf(escaped, sizeof escaped, "\\u%04x", (uint8_t)*text);
        pm_need_memory(pm_buffer_append(json, escaped, strlen(escaped)));
    }
    pm_need_memory(pm_buffer_append(json, "\"", 1));
}

const char *pm_bound_text(const struct pm_recipe *recipe, const struct pm_parameter *parameter)
{
    const char *first = pm_value_of(recipe, parameter->spelling);
    if (parameter->type != PM_LIST || !first || (parameter->value_count <= 1 && first[0] != '['))
        return first;
    struct pm_buffer json = {.host = &pm_command_host};
    for (size_t i = 0; i < parameter->value_count; i++) {
        pm_need_memory(pm_buffer_append(&json, i ? "," : "[", 1));
        append_json_string(&json, parameter->values[i]);
    }
    pm_need_memory(pm_buffer_append(&json, "]", 1));
    const char *text = pm_lasting_text(pm_buffer_contents(&json));
    pm_buffer_free(&json);
    return text;
}
