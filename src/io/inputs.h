/* The streams at the bottom: bytes in memory, and a file or pipe. */
#ifndef PM_IO_INPUTS_H
#define PM_IO_INPUTS_H

#include "io/stream.h"

pm_status pm_push_memory(struct pm_arena *arena, pm_bytes contents, struct pm_stream **top);

struct pm_file_facts {
    bool is_rereadable; /* opening it again would give the same bytes */
    pm_file_identity identity;
};

/* "-" is standard input. */
pm_status pm_push_file(struct pm_arena *arena, const char *path, struct pm_stream **top,
                       struct pm_file_facts *facts, pm_error *error);

#endif
