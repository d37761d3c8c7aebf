/* What the arguments say about the files that a job will read and write. */
#ifndef PM_COMMAND_FILES_H
#define PM_COMMAND_FILES_H

#include "command/recipe.h"

struct pm_job_files {
    pm_bytes inputs;     /* pm_file_identity, of the regular ones */
    uint64_t input_size; /* in bytes; 0 if one is a pipe */
    bool writes_file;
    bool prints_records; /* the job's own output goes to standard output, so its rows must not */
};

/* Ends the command if an input is missing, is read twice or would be replaced. */
struct pm_job_files pm_survey_files(const struct pm_recipe *recipe);

/* Whether -o names a file for the job's rows. */
bool pm_rows_go_to_file(const struct pm_recipe *recipe);

#endif
