/* From a file's bytes to the text that it holds. */
#ifndef PM_IO_CONTENTS_H
#define PM_IO_CONTENTS_H

#include "base/buffer.h"
#include "io/stream.h"

/* Puts streams on `*top` for its archives, and for UTF-16. PM_DONE if the text is not in that. */
pm_status pm_push_decoders(struct pm_arena *arena, struct pm_stream **top, pm_error *error);

/* Takes NULL. */
void pm_close_streams(struct pm_stream *top);

/* Replaces the contents of `text` with all that `*top` decodes to, which may be `limit` MiB. */
pm_status pm_read_contents(struct pm_arena *arena, struct pm_stream **top, size_t limit,
                           struct pm_buffer *text, pm_error *error);

#endif
