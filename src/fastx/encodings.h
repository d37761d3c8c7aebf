/* The encodings in which Windows saves text, turned into UTF-8. */
#ifndef PM_FASTX_ENCODINGS_H
#define PM_FASTX_ENCODINGS_H

#include "base/buffer.h"

/* Reads the bytes of `*text` that are not valid UTF-8 as Windows-1252. If there are any, it then
 * points into `room`. */
pm_status pm_ensure_utf8(pm_bytes *text, struct pm_buffer *room);

#endif
