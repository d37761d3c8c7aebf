/* A job is a file of SQL whose opening comment declares its parameters. docs/command.md has the
 * format. */
#ifndef PM_COMMAND_RECIPE_H
#define PM_COMMAND_RECIPE_H

#include "base/common.h"

/* The files of sql/recipes that are jobs, up to one without a name. The build writes this table. */
struct pm_recipe_file {
    const char *name, *text;
};

extern const struct pm_recipe_file pm_built_in_recipes[];

struct pm_parameter {
    const char *form;        /* as it is declared: "[MATES]" or "-m, --mismatches N" */
    const char *spelling;    /* "MATES" or "--mismatches" */
    const char *name;        /* in SQL: ":mates" or ":mismatches" */
    const char *help;        /* on one line */
    const char *placeholder; /* of an option's value; NULL for a switch */
    const char *fallback;    /* the default, or NULL */
    char letter;             /* of the short option, or 0 */
    enum { PM_TEXT, PM_LIST, PM_SWITCH, PM_WHOLE_NUMBER, PM_NUMBER } type;
    bool is_option, is_required;

    /* What the command line gives it. A switch that is on has the value "1". */
    const char **values;
    size_t value_count;
};

struct pm_statement {
    const char *sql;       /* with the comments above it */
    const char *condition; /* the spelling after "-- With", "" for "-- Otherwise", or NULL */
    bool is_warning, has_heading;
};

struct pm_recipe {
    const char *name;
    const char *summary;            /* the comment's first line */
    pm_bytes description, examples; /* lines that each start with "--" */

    struct pm_parameter *parameters; /* its own, and then those that all jobs have */
    size_t parameter_count, own_count;
    struct pm_statement *statements;
    size_t statement_count;
};

/* Ends the command if the text is no job. */
struct pm_recipe pm_parse_recipe(struct pm_recipe_file file);

/* Finds a parameter by its spelling or its name in SQL, or gives NULL. */
struct pm_parameter *pm_parameter_called(const struct pm_recipe *recipe, pm_bytes word);

/* The one value that an option has or falls back on, or NULL. */
const char *pm_value_of(const struct pm_recipe *recipe, const char *spelling);

/* Once the parameters have their values, drops the statements whose conditions do not hold. */
void pm_choose_statements(struct pm_recipe *recipe);

/* The statement whose rows are printed: the last that is no warning. */
const struct pm_statement *pm_result_of(const struct pm_recipe *recipe);

/* Takes a line of a comment off `lines`, and gives it without the dashes and one space. */
pm_bytes pm_take_comment_line(pm_bytes *lines);

#endif
