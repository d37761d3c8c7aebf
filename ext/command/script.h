/* --sql: prints a job as a script for the sqlite3 shell. */
#ifndef PM_COMMAND_SCRIPT_H
#define PM_COMMAND_SCRIPT_H

#include "command/files.h"

void pm_print_script(const struct pm_recipe *recipe, const struct pm_job_files *files);

#endif
