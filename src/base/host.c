/* Allocation through the host. */
#include "base/host.h"

#include <stdlib.h>

void *pm_resize_with_libc(void *context, void *block, size_t size)
{
    (void)context;
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

void *pm_reallocate(const pm_host *host, void *block, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        return NULL;
    return host->resize(host->context, block, pm_max(total, 1));
}

void *pm_allocate(const pm_host *host, size_t count, size_t size)
{
    void *block = pm_reallocate(host, NULL, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void pm_free(const pm_host *host, void *block)
{
    if (block)
        host->resize(host->context, block, 0);
}
