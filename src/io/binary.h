/* Reading binary formats. The stream cannot seek, and no size in a file is trusted: memory is taken
 * only for bytes that have really come. */
#ifndef PM_IO_BINARY_H
#define PM_IO_BINARY_H

#include "io/record.h"

/* PM_DONE at the end of the file. */
pm_status pm_binary_has_more(pm_fastx *reader, pm_error *error);

/* Appends the next `size` bytes to `out`, or skips them if that is NULL. Fails if the file ends. */
pm_status pm_binary_read(pm_fastx *reader, uint64_t size, struct pm_buffer *out, pm_error *error);

/* Reads an unsigned number of up to eight bytes. */
pm_status pm_binary_read_number(pm_fastx *reader, size_t size, bool is_big_endian, uint64_t *number,
                                pm_error *error);

#endif
