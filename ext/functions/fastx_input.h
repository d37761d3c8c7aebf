/* The records of one call of pm_fastx: those of a BLOB, or of each file that its path matches. */
#ifndef PM_EXT_FUNCTIONS_FASTX_INPUT_H
#define PM_EXT_FUNCTIONS_FASTX_INPUT_H

#include "vtab/source.h"

enum { PM_FASTX_PATH, PM_FASTX_ENCODING, PM_FASTX_ARGUMENTS };

struct pm_fastx_input {
    struct pm_cursor *cursor; /* which holds the arguments */
    pm_fastx_source source;   /* of the present file */
    struct pm_buffer paths;
    pm_fastx *reader;
    bool reads_id, reads_description;
};

/* Opens the first file. The caller has set `cursor`, `reads_*`, `wants_seq` and `wants_qual`. */
pm_status pm_fastx_input_open(struct pm_fastx_input *input, bool is_repeat, pm_error *error);
pm_status pm_fastx_input_next(struct pm_fastx_input *input, pm_record *record, pm_error *error);
void pm_fastx_input_free(struct pm_fastx_input *input);

#endif
