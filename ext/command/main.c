/* sqlite-pm JOB ARGUMENTS...: runs one file of sql/recipes with its named parameters bound. The
 * command knows nothing of any particular job. */
#include "base/slices.h"
#include "base/spelling.h"
#include "command/arguments.h"
#include "command/help.h"
#include "command/memory.h"
#include "command/run.h"
#include "command/script.h"
#include "command/system.h"
#include "io/paths.h"

enum { LARGEST_RECIPE_MIB = 1 };

/* A job like any other, so that it shows what the library reports. */
static const struct pm_recipe_file version = {
    "--version",
    "--\n-- Parameters:\n\n-- Otherwise (no heading):\n"
    "SELECT 'sqlite-pm ' || pm_version() UNION ALL SELECT 'SQLite ' || sqlite_version() "
    "UNION ALL SELECT detail || ' ' || pm_version FROM pm_features WHERE pm_version NOTNULL;"};

static struct pm_recipe_file read_recipe(const char *path)
{
    struct pm_arena arena = {.host = &pm_command_host};
    struct pm_buffer text = {.host = &pm_command_host};
    struct pm_stream *stream = NULL;
    struct pm_file_facts facts;
    pm_error error = {"out of memory"};
    if (pm_push_file(&arena, path, &stream, &facts, &error) != PM_OK ||
        pm_read_contents(&arena, &stream, LARGEST_RECIPE_MIB, &text, &error) != PM_OK)
        pm_give_up(PM_BAD_INPUT, "%s: %s", pm_show_path(path).text, error.message);
    pm_bytes contents = pm_buffer_contents(&text);
    pm_take_text(&contents, "\xef\xbb\xbf");
    struct pm_recipe_file file = {path, pm_lasting_text(contents)};
    pm_close_streams(stream);
    pm_arena_free(&arena);
    pm_buffer_free(&text);
    return file;
}

static struct pm_recipe_file find_recipe(const char *name)
{
    static const char *const others[] = {"--help", "--version", "--man"};
    pm_bytes typed = pm_string_bytes(name);
    if (pm_spells(pm_tail(typed, strlen(".sql")), ".sql"))
        return read_recipe(name);
    struct pm_speller speller = pm_speller_for(typed);
    for (const struct pm_recipe_file *file = pm_built_in_recipes; file->name; file++) {
        if (strcmp(name, file->name) == 0)
            return *file;
        pm_speller_consider(&speller, file->name);
    }
    for (size_t i = 0; i < PM_COUNT_OF(others); i++)
        pm_speller_consider(&speller, others[i]);
    const char *kind = name[0] == '-' ? "option" : "job";
    if (speller.nearest)
        pm_give_up(PM_BAD_USAGE, "unknown %s '%s'; did you mean '%s'?", kind,
                   pm_show(typed.data, typed.size).text, speller.nearest);
    pm_give_up(PM_BAD_USAGE, "unknown %s '%s'; a job's name comes first", kind,
               pm_show(typed.data, typed.size).text);
}

/* The exit status after printing a text. */
static enum pm_exit_status printed(void)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) || pm_is_output_abandoned()
               ? PM_SUCCESS
               : pm_report(PM_BAD_INPUT, "cannot write the output");
}

static enum pm_exit_status do_job(struct pm_recipe_file file, char **words, size_t count)
{
    struct pm_recipe recipe = pm_parse_recipe(file);
    pm_speak_for(recipe.name);
    pm_read_arguments(&recipe, words, count);
    if (pm_value_of(&recipe, "--help")) {
        pm_print_help(&recipe);
        return printed();
    }
    pm_require_arguments(&recipe);
    pm_choose_statements(&recipe);
    struct pm_job_files files = pm_survey_files(&recipe);
    if (!pm_value_of(&recipe, "--sql"))
        return pm_run_job(&recipe, &files);
    pm_print_script(&recipe, &files);
    return printed();
}

static enum pm_exit_status dispatch(char **words, size_t count)
{
    if (count == 0) {
        pm_print_overview(stderr);
        return PM_BAD_USAGE;
    }
    pm_bytes first = pm_string_bytes(words[0]);
    bool wants_help = pm_is_one_of(first, "--help -h help");
    if (pm_is_one_of(first, "--version -v version"))
        return do_job(version, words + count, 0);
    if (wants_help && count > 1)
        return do_job(find_recipe(words[1]), (char *[]){"--help", NULL}, 1);
    if (wants_help)
        pm_print_overview(stdout);
    else if (pm_is_text(first, "--man"))
        pm_print_man_page();
    else
        return do_job(find_recipe(words[0]), words + 1, count - 1);
    return printed();
}

int main(int argc, char **argv)
{
    /* Each message is then one write, so that jobs that share a log do not garble it. */
    static char messages[BUFSIZ];
    setvbuf(stderr, messages, _IOLBF, sizeof messages);
    pm_need_memory(pm_prepare_process(&argc, &argv) ? PM_OK : PM_NO_MEMORY);
    return (int)dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
}
