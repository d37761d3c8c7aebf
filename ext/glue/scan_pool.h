/* The scans that a digest or a PCR has borrowed from the connection's cache. They are kept from one
 * call to the next, while the enzymes or primers stay the same. */
#ifndef PM_EXT_GLUE_SCAN_POOL_H
#define PM_EXT_GLUE_SCAN_POOL_H

#include "glue/cache.h"
#include "glue/values.h"
#include "lab/template.h"

struct pm_scan_pool {
    struct pm_scan_provider provider;
    struct pm_cache *cache;
    struct pm_buffer scans;
    struct pm_buffer arguments; /* that the scans are for, each after its size */
};

struct pm_scan_pool pm_pool_new(const struct pm_connection *connection);
void pm_pool_free(struct pm_scan_pool *pool);

/* Whether the last pm_pool_reset had these arguments. */
bool pm_pool_is_for(const struct pm_scan_pool *pool, const struct pm_value *arguments,
                    size_t count);

/* The nanoseconds that all the scans would take over a text. */
uint64_t pm_pool_time(const struct pm_scan_pool *pool, size_t letters);

/* Returns all scans to the cache, and notes the arguments for the next ones. */
pm_status pm_pool_reset(struct pm_scan_pool *pool, const struct pm_value *arguments, size_t count);

#endif
