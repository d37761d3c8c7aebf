/* --sql: prints a job as a script for the sqlite3 shell. */
#ifndef PM_COMMAND_SCRIPT_H
#define PM_COMMAND_SCRIPT_H

#include "command/recipe.h"

void pm_print_script(const struct pm_recipe *recipe);

#endif
