/* Gives a recipe's parameters their values from the command line. */
#ifndef PM_COMMAND_ARGUMENTS_H
#define PM_COMMAND_ARGUMENTS_H

#include "command/recipe.h"

/* `words` follow the job's name, and end with NULL. Both end the command on bad usage. The second
 * looks for missing ones, so a request for help comes between the two. */
void pm_read_arguments(struct pm_recipe *recipe, char **words, size_t count);
void pm_require_arguments(const struct pm_recipe *recipe);

/* The text that is bound to a parameter, or NULL. A list of several is a JSON array. */
const char *pm_bound_text(const struct pm_recipe *recipe, const struct pm_parameter *parameter);

#endif
