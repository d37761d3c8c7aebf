/* Allocation through the host, and polling the host for interruption. */
#ifndef PM_BASE_HOST_H
#define PM_BASE_HOST_H

#include "base/common.h"

/* Room for `count` items of `size` bytes, not cleared, keeping what `block` held; or NULL. */
void *pm_reallocate(const pm_host *host, void *block, size_t count, size_t size);

/* As pm_reallocate for a new block, but cleared. */
void *pm_allocate(const pm_host *host, size_t count, size_t size);

void pm_free(const pm_host *host, void *block);

/* The C library's allocator, as a host's `resize`. */
void *pm_resize_with_libc(void *context, void *block, size_t size);

/* Meters work, so that the host is asked about interruption often enough but no oftener.
 * One unit of work is about a nanosecond. */
struct pm_meter {
    const pm_host *host;
    uint64_t unchecked_work;
};

enum { PM_WORK_BETWEEN_CHECKS = 1 << 22 };

static inline pm_status pm_meter_spend(struct pm_meter *meter, uint64_t work)
{
    meter->unchecked_work += work;
    if (meter->unchecked_work < PM_WORK_BETWEEN_CHECKS)
        return PM_OK;
    meter->unchecked_work = 0;
    const pm_host *host = meter->host;
    return host->interrupted && host->interrupted(host->context) ? PM_INTERRUPTED : PM_OK;
}

#endif
