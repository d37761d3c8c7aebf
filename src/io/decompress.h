/* Archives. */
#ifndef PM_IO_DECOMPRESS_H
#define PM_IO_DECOMPRESS_H

#include "io/stream.h"

/* Looks at the first bytes of `*top`, and gives PM_DONE if they are not those of an archive. */
pm_status pm_push_decompressor(struct pm_arena *arena, struct pm_stream **top, pm_error *error);

#endif
