/* The default host: the C library's allocator, and the choices that the environment can force. */
#include "base/host.h"
#include "pattern/fast_paths.h"
#include "simd/kernels.h"

#include <stdlib.h>

pm_status pm_host_init(pm_host *host, pm_error *error)
{
    *host = (pm_host){.resize = pm_resize_with_libc};
    PM_TRY(pm_fast_paths_parse(getenv("PM_DISABLE"), &host->disabled, error));
    return pm_kernels_choose(getenv("PM_ISA"), &host->kernels, error);
}
