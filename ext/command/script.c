/* The statements are printed as the recipe has them. Their values go into the shell's table of
 * parameters, and dot commands set the shell up to print what the command would. */
#include "command/script.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "command/arguments.h"
#include "command/memory.h"
#include "command/system.h"
#include "command/terminal.h"
#include "io/system.h"

#if defined(_WIN32)
#define LIBRARY "pm.dll"
#elif defined(__APPLE__)
#define LIBRARY "pm.dylib"
#else
#define LIBRARY "pm.so"
#endif

/* A dot command's argument is quoted as a string is in C. */
static void print_dot_command(const char *command, const char *prefix, const char *argument)
{
    printf("%s \"%s", command, prefix);
    for (; *argument; argument++)
        if ((uint8_t)*argument < ' ' || *argument == '"' || *argument == '\\')
            printf("\\%03o", (uint8_t)*argument);
        else
            putchar(*argument);
    puts("\"");
}

/* The library lies beside the command in a build or a wheel, and under lib/ once installed. */
static const char *find_library(void)
{
    static const char *const places[] = {"/" LIBRARY, "/lib/sqlite-pm/" LIBRARY};
    struct pm_buffer path = {.host = &pm_command_host};
    const char *found = NULL;
    size_t folder = pm_append_own_path(&path) == PM_OK ? path.size : 0;
    for (size_t i = 0; i < PM_COUNT_OF(places) && folder > 0 && !found; i++) {
        while (--folder > 0 && !pm_is_separator((char)path.bytes[folder]))
            continue;
        path.size = folder;
        pm_need_memory(pm_buffer_append(&path, places[i], strlen(places[i]) + 1));
        if (pm_path_is_regular((const char *)path.bytes))
            found = pm_lasting_text(pm_buffer_contents(&path));
    }
    pm_buffer_free(&path);
    if (!found)
        pm_show_warning(LIBRARY " is not installed with this command; put its path after .load");
    return found ? found : "./" LIBRARY;
}

static void print_value(const struct pm_parameter *parameter, const char *value)
{
    if (!value || (parameter->type != PM_TEXT && parameter->type != PM_LIST)) {
        fputs(value ? value : "NULL", stdout);
        return;
    }
    putchar('\'');
    for (; *value; value++)
        if (*value == '\r' || *value == '\n') /* the shell reads by lines */
            printf("' || char(%d) || '", *value);
        else
            printf(*value == '\'' ? "''" : "%c", *value);
    putchar('\'');
}

static void print_parameters(const struct pm_recipe *recipe)
{
    puts(".parameter init");
    for (size_t i = 0; i < recipe->own_count; i++) {
        const struct pm_parameter *parameter = &recipe->parameters[i];
        printf("%s\n    ('%s', ", i ? "," : "REPLACE INTO temp.sqlite_parameters VALUES",
               parameter->name);
        print_value(parameter, pm_bound_text(recipe, parameter));
        fputs(i + 1 < recipe->own_count ? ")" : ");\n", stdout);
    }
}

static void print_destination(const char *file, const struct pm_job_files *files)
{
    if (files->prints_records)
        puts(".once stderr");
    else if (file) /* to the shell, a bare name could be an option, a pipe or "stdout" */
        print_dot_command(".once", pm_is_separator(file[0]) || file[1] == ':' ? "" : "./", file);
}

void pm_print_script(const struct pm_recipe *recipe, const struct pm_job_files *files)
{
    const char *threads = pm_value_of(recipe, "--threads");
    const char *file = pm_rows_go_to_file(recipe) ? pm_value_of(recipe, "--output") : NULL;
    const char *ending = file ? strrchr(file, '.') : NULL;
    if (ending && pm_is_one_of(pm_string_bytes(ending), ".gz .bgz .zst .xz .bz2"))
        pm_give_up(PM_BAD_USAGE,
                   "with --sql, -o cannot compress the rows, as the shell writes them");

    printf("-- %s\n.bail on\n", recipe->summary);
    print_dot_command(".load", "", find_library());
    if (threads)
        printf(".mode off\nPRAGMA threads = %s;\n", threads);
    puts(".mode list\n.separator \"\\t\" \"\\n\"\n.nullvalue \"\"\n.log stderr");
    print_parameters(recipe);
    for (size_t i = 0; i < recipe->statement_count; i++) {
        const struct pm_statement *statement = &recipe->statements[i];
        putchar('\n');
        if (statement->is_warning)
            puts(".headers off\n.once stderr");
        if (statement == pm_result_of(recipe)) {
            printf(".headers %s\n", statement->has_heading ? "on" : "off");
            print_destination(file, files);
        }
        puts(statement->sql);
    }
}
