/* The encodings in which Windows saves text, turned into UTF-8. */
#ifndef PM_FILES_ENCODINGS_H
#define PM_FILES_ENCODINGS_H

#include "base/buffer.h"
#include "files/stream.h"

/* Reads the bytes of `*text` that are not valid UTF-8 as Windows-1252. If there are any, it then
 * points into `room`. */
pm_status pm_ensure_utf8(pm_bytes *text, struct pm_buffer *room);

/* Looks at the first bytes of `*top`, and gives PM_DONE if they are not UTF-16. */
pm_status pm_push_utf16(struct pm_arena *arena, struct pm_stream **top);

#endif
