/* Reads a recipe's opening comment, and splits its SQL into statements. */
#include "command/recipe.h"
#include "base/slices.h"
#include "command/memory.h"
#include "command/terminal.h"

#include <sqlite3.h>

/* A job that declares one of these itself also gives it its meaning. */
static const char common_options[] =
    "--   -o, --output FILE  Write to this file, which .gz, .zst, .xz or .bz2 compresses.\n"
    "--   -j, --threads N    Use up to N threads beside the main one.\n"
    "--   --sql              Print the job as a script for the sqlite3 shell, and do not run it.\n"
    "--   -h, --help         Print the job's help.\n";

pm_bytes pm_take_comment_line(pm_bytes *lines)
{
    pm_bytes line = pm_take_field(lines, '\n');
    pm_take_text(&line, "--");
    pm_take_text(&line, " ");
    return pm_is_text(pm_tail(line, 1), "\r") ? pm_slice(line, 0, line.size - 1) : line;
}

static size_t count_of(pm_bytes text, uint8_t byte)
{
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++)
        count += pm_byte_at(text, i) == byte;
    return count;
}

/* ---- Parameters ---- */

/* Both MATE-FILE and --mate-file are :mate_file. */
static const char *name_in_sql(pm_bytes spelling)
{
    pm_take_text(&spelling, "--");
    char *name = pm_lasting(spelling.size + 2, 1);
    name[0] = ':';
    for (size_t i = 0; i < spelling.size; i++)
        name[i + 1] =
            (char)(pm_byte_at(spelling, i) == '-' ? '_' : pm_to_lower(pm_byte_at(spelling, i)));
    return name;
}

static void read_form(pm_bytes form, struct pm_parameter *parameter)
{
    parameter->form = pm_lasting_text(form);
    parameter->is_option = pm_starts_with(form, "-");
    if (parameter->is_option && pm_byte_at(form, 2) == ',')
        parameter->letter = (char)pm_byte_at(pm_take_field(&form, ' '), 1);
    parameter->is_required = !parameter->is_option && !pm_take_text(&form, "[");
    pm_bytes word = pm_take_field(&form, ' '), spelling = pm_take_field(&word, ']');
    if (pm_is_text(pm_tail(spelling, 3), "...")) {
        parameter->type = PM_LIST;
        spelling.size -= 3;
    } else if (parameter->is_option) {
        parameter->placeholder = form.size ? pm_lasting_text(form) : NULL;
        parameter->type = form.size == 0          ? PM_SWITCH
                          : pm_is_text(form, "N") ? PM_WHOLE_NUMBER
                          : pm_is_text(form, "P") ? PM_NUMBER
                                                  : PM_TEXT;
    }
    parameter->spelling = pm_lasting_text(spelling);
    parameter->name = name_in_sql(spelling);
    if (!pm_is_letter((uint8_t)parameter->name[1]) ||
        parameter->is_option != pm_starts_with(spelling, "--"))
        pm_give_up(PM_BAD_INPUT, "the recipe declares '%s'; write NAME, --name or '-n, --name'",
                   parameter->form);
}

/* Joins the rest of a declaration's line to the lines that are indented further. */
static void read_help(pm_bytes start, pm_bytes *lines, struct pm_parameter *parameter)
{
    struct pm_buffer joined = {.host = &pm_command_host};
    pm_need_memory(pm_buffer_assign(&joined, pm_without_spaces(start)));
    while (pm_starts_with(*lines, "--    ")) {
        pm_bytes more = pm_without_spaces(pm_take_comment_line(lines));
        pm_need_memory(pm_buffer_append(&joined, " ", joined.size > 0));
        pm_need_memory(pm_buffer_append(&joined, more.data, more.size));
    }
    pm_bytes help = pm_buffer_contents(&joined);
    pm_bytes remark = pm_slice(help, pm_find_text(help, "[default: "), help.size);
    parameter->help = pm_lasting_text(help);
    parameter->is_required |= pm_find_text(help, "[required]") < help.size;
    if (pm_take_text(&remark, "[default: "))
        parameter->fallback = pm_lasting_text(pm_take_field(&remark, ']'));
    pm_buffer_free(&joined);
}

/* Stops at the first line that is not indented. */
static void read_parameters(pm_bytes *lines, struct pm_recipe *recipe)
{
    while (pm_starts_with(*lines, "--   ")) {
        struct pm_parameter parameter = {0};
        pm_bytes line = pm_without_spaces(pm_take_comment_line(lines));
        read_form(pm_take_bytes(&line, pm_find_text(line, "  ")), &parameter);
        read_help(line, lines, &parameter);
        if (!pm_parameter_called(recipe, pm_string_bytes(parameter.name)))
            recipe->parameters[recipe->parameter_count++] = parameter;
    }
}

struct pm_parameter *pm_parameter_called(const struct pm_recipe *recipe, pm_bytes word)
{
    for (size_t i = 0; i < recipe->parameter_count; i++)
        if (pm_is_text(word, recipe->parameters[i].spelling) ||
            pm_is_text(word, recipe->parameters[i].name))
            return &recipe->parameters[i];
    return NULL;
}

const char *pm_value_of(const struct pm_recipe *recipe, const char *spelling)
{
    const struct pm_parameter *parameter = pm_parameter_called(recipe, pm_string_bytes(spelling));
    return !parameter ? NULL : parameter->value_count ? parameter->values[0] : parameter->fallback;
}

/* ---- Statements ---- */

static void read_condition(pm_bytes line, const struct pm_recipe *recipe,
                           struct pm_statement *statement)
{
    pm_bytes mark = pm_take_field(&line, ':');
    const struct pm_parameter *parameter =
        pm_take_text(&mark, "With ") ? pm_parameter_called(recipe, pm_take_field(&mark, ' '))
                                     : NULL;
    if (!parameter && !pm_take_text(&mark, "Otherwise"))
        return;
    statement->condition = parameter ? parameter->spelling : "";
    statement->has_heading = pm_find_text(mark, "(no heading)") == mark.size;
}

static struct pm_statement read_statement(pm_bytes text, const struct pm_recipe *recipe)
{
    struct pm_statement statement = {.sql = pm_lasting_text(text), .has_heading = true};
    text.data = statement.sql; /* which ends with a NUL */
    for (; pm_starts_with(text, "--"); text = pm_without_spaces(text))
        read_condition(pm_take_comment_line(&text), recipe, &statement);
    statement.is_warning = sqlite3_strlike("% as warning%", text.data, 0) == 0;
    return statement;
}

static void read_statements(pm_bytes sql, struct pm_recipe *recipe)
{
    char *start = pm_lasting_text(sql);
    recipe->statements = pm_lasting(count_of(sql, ';') + 1, sizeof *recipe->statements);
    for (char *end = start; (end = strchr(end, ';'));) {
        char next = *++end;
        *end = '\0';
        if (sqlite3_complete(start)) {
            recipe->statements[recipe->statement_count++] =
                read_statement(pm_without_spaces(pm_string_bytes(start)), recipe);
            start = end;
        }
        *end = next;
    }
    for (pm_bytes rest = pm_string_bytes(start); (rest = pm_without_spaces(rest)).size > 0;)
        if (!pm_starts_with(pm_take_field(&rest, '\n'), "--"))
            pm_give_up(PM_BAD_INPUT, "the recipe's last statement lacks its semicolon");
}

void pm_choose_statements(struct pm_recipe *recipe)
{
    size_t kept = 0;
    bool has_chosen = false; /* among the alternatives that follow each other */
    for (size_t i = 0; i < recipe->statement_count; i++) {
        const char *condition = recipe->statements[i].condition;
        bool runs = !condition || (!has_chosen && (!*condition || pm_value_of(recipe, condition)));
        has_chosen = condition && *condition && (has_chosen || runs);
        if (runs)
            recipe->statements[kept++] = recipe->statements[i];
    }
    recipe->statement_count = kept;
}

const struct pm_statement *pm_result_of(const struct pm_recipe *recipe)
{
    for (size_t i = recipe->statement_count; i-- > 0;)
        if (!recipe->statements[i].is_warning)
            return &recipe->statements[i];
    return NULL;
}

/* ---- The whole ---- */

struct pm_recipe pm_parse_recipe(struct pm_recipe_file file)
{
    pm_bytes sql = pm_string_bytes(file.text), common = pm_string_bytes(common_options);
    while (pm_starts_with(sql, "--"))
        pm_take_field(&sql, '\n');
    pm_bytes comment = {file.text, strlen(file.text) - sql.size};
    struct pm_recipe recipe = {.name = file.name};
    recipe.parameters =
        pm_lasting(count_of(comment, '\n') + count_of(common, '\n'), sizeof *recipe.parameters);
    recipe.summary = pm_lasting_text(pm_take_comment_line(&comment));
    recipe.description = pm_take_bytes(&comment, pm_find_text(comment, "-- Parameters:"));
    if (comment.size == 0)
        pm_give_up(PM_BAD_USAGE, "%s is no job, as its opening comment has no line 'Parameters:'",
                   file.name);
    pm_take_comment_line(&comment);
    read_parameters(&comment, &recipe);
    recipe.own_count = recipe.parameter_count;
    read_parameters(&common, &recipe);
    recipe.examples = comment;
    read_statements(sql, &recipe);
    return recipe;
}
