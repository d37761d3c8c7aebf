/* Runs a job's statements with its parameters bound. */
#ifndef PM_COMMAND_RUN_H
#define PM_COMMAND_RUN_H

#include "command/files.h"
#include "command/terminal.h"

/* After Ctrl-C it does not return. */
enum pm_exit_status pm_run_job(const struct pm_recipe *recipe, const struct pm_job_files *files);

#endif
