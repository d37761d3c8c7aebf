/* The C library's allocator, with the best kernels for this CPU. */
#include "simd/choose.h"

#include <stdlib.h>

static void *resize_with_libc(void *context, void *block, size_t size)
{
    (void)context;
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

pm_status pm_host_init(pm_host *host, pm_error *error)
{
    *host = (pm_host){.resize = resize_with_libc};
    return pm_kernels_choose(getenv("PM_ISA"), &host->kernels, error);
}
