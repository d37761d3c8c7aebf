/* The help and the man page, which are made from the recipes' opening comments. */
#ifndef PM_COMMAND_HELP_H
#define PM_COMMAND_HELP_H

#include "command/recipe.h"

#include <stdio.h>

/* Lists the jobs. */
void pm_print_overview(FILE *stream);

void pm_print_help(const struct pm_recipe *recipe);
void pm_print_man_page(void);

#endif
