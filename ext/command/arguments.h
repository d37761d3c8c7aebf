/* Gives a recipe's parameters their values from the command line. */
#ifndef PM_COMMAND_ARGUMENTS_H
#define PM_COMMAND_ARGUMENTS_H

#include "command/recipe.h"

/* `words` follow the job's name, and end with NULL. Both end the command on bad usage. The second
 * looks at the arguments together, so a request for help comes between the two. */
void pm_read_arguments(struct pm_recipe *recipe, char **words, size_t count);
void pm_check_arguments_together(const struct pm_recipe *recipe);

/* The text that is bound to a parameter, or NULL. A list of several is a JSON array. */
const char *pm_bound_text(const struct pm_recipe *recipe, const struct pm_parameter *parameter);

/* The bytes in the files that the job reads, or 0 if one is a pipe. */
uint64_t pm_input_size(const struct pm_recipe *recipe);

#endif
