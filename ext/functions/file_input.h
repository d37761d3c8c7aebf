/* The rows of one call of a function that reads files: those of a BLOB, or of each file that its
 * path matches. */
#ifndef PM_EXT_FUNCTIONS_FILE_INPUT_H
#define PM_EXT_FUNCTIONS_FILE_INPUT_H

#include "vtab/source.h"

struct pm_file_input {
    struct pm_cursor *cursor;

    /* Reads the next row to wherever the cursor keeps it. `is_trial` while the files are only being
     * checked; it must then fail if giving a column would. */
    pm_status (*read)(struct pm_cursor *, pm_fastx *reader, bool is_trial, pm_error *);

    const char *encoding;   /* or NULL */
    pm_fastx_source source; /* of the present file */
    struct pm_buffer paths;
    pm_fastx *reader;
    uint64_t bytes_done; /* of the present file, as the watcher has been told */
};

/* Opens the first file of `given`, which must stay in place. The caller has set the first three
 * members and what `source` wants. With `is_lazy`, rows will be given before the last is read. */
pm_status pm_file_input_open(struct pm_file_input *input, struct pm_kept_value *given, bool is_lazy,
                             pm_error *error);

pm_status pm_file_input_next(struct pm_file_input *input, pm_error *error);

/* Closes the present file. A pipe stays claimed until pm_file_input_free. */
void pm_file_input_close(struct pm_file_input *input);
void pm_file_input_free(struct pm_file_input *input);

/* The id and the description lie in one buffer, with their separator between them. */
static inline pm_bytes pm_whole_header(const pm_record *record)
{
    const char *start = record->id.data, *description = record->description.data;
    return record->description.size == 0
               ? record->id
               : (pm_bytes){start, (size_t)(description - start) + record->description.size};
}

#endif
