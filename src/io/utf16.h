/* A file in UTF-16, as Windows saves text, turned into UTF-8. */
#ifndef PM_IO_UTF16_H
#define PM_IO_UTF16_H

#include "io/stream.h"

/* Looks at the first bytes of `*top`, and gives PM_DONE if they are not UTF-16. */
pm_status pm_push_utf16(struct pm_arena *arena, struct pm_stream **top);

#endif
