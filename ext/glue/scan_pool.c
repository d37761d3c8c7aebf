/* The pm_scan_provider that takes its scans from the connection's cache. */
#include "glue/scan_pool.h"
#include "pattern/scan.h"

struct borrowed {
    struct pm_cached *entry;
    pm_scan *scan;
};

static pm_status get_scan(struct pm_scan_provider *provider, pm_bytes letters, pm_bytes words,
                          pm_scan **scan, pm_error *error)
{
    struct pm_scan_pool *pool = (struct pm_scan_pool *)provider;
    struct borrowed item;
    PM_TRY(pm_buffer_reserve(&pool->scans, sizeof item));
    PM_TRY(pm_cache_get(pool->cache, &(struct pm_cache_key){letters, words, PM_BYTES}, &item.entry,
                        error));
    pm_status status = pm_cached_borrow_scan(item.entry, &item.scan);
    if (status != PM_OK) {
        pm_cached_release(item.entry);
        return status;
    }
    *scan = item.scan;
    memcpy(pool->scans.bytes + pool->scans.size, &item, sizeof item);
    pool->scans.size += sizeof item;
    return PM_OK;
}

struct pm_scan_pool pm_pool_new(const struct pm_connection *connection)
{
    struct pm_buffer empty = {.host = &connection->host};
    return (struct pm_scan_pool){{get_scan}, connection->cache, empty, empty};
}

static void give_back(struct pm_scan_pool *pool)
{
    const struct borrowed *items = (const struct borrowed *)pool->scans.bytes;
    for (size_t i = 0; i < pool->scans.size / sizeof *items; i++) {
        pm_cached_return_scan(items[i].entry, items[i].scan);
        pm_cached_release(items[i].entry);
    }
    pool->scans.size = pool->arguments.size = 0;
}

void pm_pool_free(struct pm_scan_pool *pool)
{
    give_back(pool);
    pm_buffer_free(&pool->scans);
    pm_buffer_free(&pool->arguments);
}

uint64_t pm_pool_time(const struct pm_scan_pool *pool, size_t letters)
{
    const struct borrowed *items = (const struct borrowed *)pool->scans.bytes;
    double time = 0;
    for (size_t i = 0; i < pool->scans.size / sizeof *items; i++)
        time += pm_scan_estimate(items[i].scan, letters, false).time;
    return (uint64_t)time;
}

bool pm_pool_is_for(const struct pm_scan_pool *pool, const struct pm_value *arguments, size_t count)
{
    const uint8_t *at = pool->arguments.bytes;
    for (size_t i = 0, size; i < count && pool->arguments.size > 0; i++, at += sizeof size + size) {
        memcpy(&size, at, sizeof size);
        if (!pm_bytes_equal((pm_bytes){at + sizeof size, size}, arguments[i].bytes))
            return false;
    }
    return pool->arguments.size > 0;
}

pm_status pm_pool_reset(struct pm_scan_pool *pool, const struct pm_value *arguments, size_t count)
{
    give_back(pool);
    for (size_t i = 0; i < count; i++) {
        const pm_bytes *bytes = &arguments[i].bytes;
        PM_TRY(pm_buffer_append(&pool->arguments, &bytes->size, sizeof bytes->size));
        PM_TRY(pm_buffer_append(&pool->arguments, bytes->data, bytes->size));
    }
    return PM_OK;
}
