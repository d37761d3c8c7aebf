/* From a named encoding to UTF-8, by the system's tables.
 * converter_posix.c and converter_windows.c each do all of it. */
#ifndef PM_IO_CONVERTER_H
#define PM_IO_CONVERTER_H

#include "base/buffer.h"
#include "base/message.h"

/* `*converter` is then not NULL. */
pm_status pm_converter_open(const char *encoding, void **converter, pm_error *error);
void pm_converter_close(void *converter);

/* Takes all of `*text` and appends it to `out`; or stops at a bad letter, and gives PM_INVALID. */
pm_status pm_convert(void *converter, pm_bytes *text, struct pm_buffer *out);

#endif
