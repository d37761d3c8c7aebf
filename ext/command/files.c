/* Paths are expanded as the library will expand them, so that a wildcard hides no input. */
#include "command/files.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "command/memory.h"
#include "command/system.h"
#include "command/terminal.h"
#include "io/paths.h"
#include "io/system.h"

struct inputs {
    struct pm_buffer identities, paths;
    uint64_t size;
    size_t dashes;
    bool has_stream;
};

static bool is_output(const struct pm_parameter *parameter)
{
    return pm_is_text(pm_tail(pm_string_bytes(parameter->name), strlen("output")), "output");
}

static bool is_standard_output(const char *path)
{
    return pm_is_one_of(pm_string_bytes(path), "- /dev/stdout /dev/fd/1");
}

/* An operand may be a pattern instead, so only `must_exist` makes it an error if it is no file. */
static void add_input(struct inputs *inputs, const char *given, bool must_exist)
{
    pm_error error = {"out of memory"};
    if (strcmp(given, "-") == 0 && ++inputs->dashes > 1)
        pm_give_up(PM_BAD_USAGE, "'-' is given twice, but standard input can be read only once");
    if (pm_expand_path(given, &inputs->paths, &error) != PM_OK) {
        if (must_exist)
            pm_give_up(PM_BAD_INPUT, "%s", error.message);
        return;
    }
    for (pm_bytes rest = pm_buffer_contents(&inputs->paths); rest.size > 0;) {
        const char *path = pm_take_field(&rest, '\0').data;
        struct pm_path_facts facts = pm_facts_of(path);
        if (must_exist && facts.kind == PM_NO_FILE && !pm_path_is_there(path))
            pm_give_up(PM_BAD_INPUT, "%s: cannot open: " PM_NO_SUCH_FILE, pm_show_path(path).text);
        inputs->has_stream |= facts.kind == PM_STREAM;
        if (facts.kind != PM_REGULAR_FILE)
            continue;
        inputs->size += facts.size;
        pm_need_memory(
            pm_buffer_append(&inputs->identities, &facts.identity, sizeof facts.identity));
    }
}

/* A path with {name} in it is checked only when it is written, by pm_output. */
static void check_output(struct inputs *inputs, const char *given)
{
    pm_error unused;
    if (pm_expand_home(given, &inputs->paths, &unused) == PM_OK &&
        pm_is_one_of_files((const char *)inputs->paths.bytes,
                           pm_buffer_contents(&inputs->identities)))
        pm_give_up(PM_BAD_USAGE, "%s: " PM_IS_AN_INPUT, pm_show_path(given).text);
}

static void add_inputs(struct inputs *inputs, const struct pm_recipe *recipe)
{
    if (strchr(recipe->name, '.')) /* a job of the user's own is named by its path */
        add_input(inputs, recipe->name, false);
    inputs->size = 0;
    for (size_t i = 0; i < recipe->own_count; i++) {
        const struct pm_parameter *parameter = &recipe->parameters[i];
        bool is_file = parameter->placeholder && strcmp(parameter->placeholder, "FILE") == 0;
        for (size_t j = 0; j < parameter->value_count; j++)
            if (!is_output(parameter) && (is_file || !parameter->is_option))
                add_input(inputs, parameter->values[j], is_file);
    }
}

struct pm_job_files pm_survey_files(const struct pm_recipe *recipe)
{
    struct inputs inputs = {.identities.host = &pm_command_host, .paths.host = &pm_command_host};
    add_inputs(&inputs, recipe);
    pm_bytes identities = pm_buffer_contents(&inputs.identities);
    struct pm_job_files files = {.inputs = {pm_lasting_text(identities), identities.size},
                                 .input_size = inputs.has_stream ? 0 : inputs.size};
    for (size_t i = 0; i < recipe->parameter_count; i++) {
        const struct pm_parameter *parameter = &recipe->parameters[i];
        const char *path = is_output(parameter) ? pm_value_of(recipe, parameter->name) : NULL;
        if (path && is_standard_output(path)) {
            files.prints_records |= i < recipe->own_count;
        } else if (path) {
            check_output(&inputs, path);
            files.writes_file = true;
        }
    }
    pm_buffer_free(&inputs.identities);
    pm_buffer_free(&inputs.paths);
    return files;
}

bool pm_rows_go_to_file(const struct pm_recipe *recipe)
{
    const struct pm_parameter *output = pm_parameter_called(recipe, pm_string_bytes(":output"));
    return output >= recipe->parameters + recipe->own_count && output->value_count > 0 &&
           !is_standard_output(output->values[0]);
}
