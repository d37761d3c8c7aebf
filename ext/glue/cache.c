/* A hash table of compiled patterns. When full it evicts in the order of the hashes, which is as
 * good as at random: patterns that cycle through a loop would make "least recently used" miss every
 * time. */
#include "glue/cache.h"
#include "base/hash.h"
#include "base/workers.h"

enum { BUCKETS = 1024, MOST_ENTRIES = 4096, MOST_BYTES = 32 << 20 };

struct pm_cache {
    const pm_host *host;
    size_t entries, bytes;
    size_t users; /* holders of entries, and open cursors */
    pm_memo memo;
    size_t next_victim; /* a bucket */
    struct pm_cached *buckets[BUCKETS];
};

static size_t footprint(const struct pm_cached *entry)
{
    return sizeof *entry + entry->key.letters.size + entry->key.options.size +
           pm_pattern_footprint(entry->pattern);
}

static void drop_holder(struct pm_cached *entry)
{
    PM_ASSERT(entry->holders > 0);
    if (--entry->holders > 0)
        return;
    pm_scan_free(entry->spare_scan);
    pm_pattern_free(entry->pattern);
    pm_free(entry->cache->host, entry);
}

static void evict(struct pm_cache *cache, struct pm_cached **link)
{
    struct pm_cached *entry = *link;
    *link = entry->next;
    cache->entries--;
    cache->bytes -= footprint(entry);
    drop_holder(entry);
}

static void shrink(struct pm_cache *cache, size_t entries, size_t bytes)
{
    while (cache->entries > entries || cache->bytes > bytes) {
        struct pm_cached **bucket = &cache->buckets[cache->next_victim++ % BUCKETS];
        if (*bucket)
            evict(cache, bucket);
    }
}

struct pm_cache *pm_cache_new(const pm_host *host)
{
    struct pm_cache *cache = pm_allocate(host, 1, sizeof *cache);
    if (cache)
        cache->host = host;
    return cache;
}

void pm_cache_free(struct pm_cache *cache)
{
    if (!cache)
        return;
    shrink(cache, 0, 0);
    pm_memo_clear(&cache->memo);
    pm_free(cache->host, cache);
}

void pm_cache_enter(struct pm_cache *cache)
{
    cache->users++;
}

void pm_cache_leave(struct pm_cache *cache)
{
    PM_ASSERT(cache->users > 0);
    if (--cache->users > 0)
        return;
    pm_workers_stop(cache->host->workers);
    shrink(cache, MOST_ENTRIES, MOST_BYTES);
    if (cache->memo.footprint > MOST_BYTES)
        pm_memo_clear(&cache->memo);
}

static pm_bytes keep_bytes(uint8_t *home, pm_bytes bytes)
{
    return (pm_bytes){bytes.size ? memcpy(home, bytes.data, bytes.size) : home, bytes.size};
}

static pm_status compile_entry(struct pm_cache *cache, const struct pm_cache_key *key,
                               struct pm_cached **made, pm_error *error)
{
    pm_pattern *pattern;
    PM_TRY(pm_compile(cache->host, key->letters, key->options, key->unit, &pattern, error));
    struct pm_cached *entry =
        pm_allocate(cache->host, 1, sizeof *entry + key->letters.size + key->options.size);
    if (!entry) {
        pm_pattern_free(pattern);
        return PM_NO_MEMORY;
    }
    entry->key.letters = keep_bytes(entry->key_bytes, key->letters);
    entry->key.options = keep_bytes(entry->key_bytes + key->letters.size, key->options);
    entry->key.unit = key->unit;
    entry->pattern = pattern;
    entry->cache = cache;
    entry->holders = 1;
    *made = entry;
    return PM_OK;
}

pm_status pm_cache_get(struct pm_cache *cache, const struct pm_cache_key *key,
                       struct pm_cached **found, pm_error *error)
{
    uint64_t hash = pm_hash_bytes(pm_hash_bytes(0, key->letters), key->options);
    struct pm_cached **bucket = &cache->buckets[hash % BUCKETS];
    struct pm_cached *entry = *bucket;
    while (entry && !(entry->hash == hash && pm_cached_is(entry, key)))
        entry = entry->next;

    if (!entry) {
        PM_TRY(compile_entry(cache, key, &entry, error));
        shrink(cache, MOST_ENTRIES - 1, pm_sub_sat(MOST_BYTES, footprint(entry)));
        entry->hash = hash;
        entry->next = *bucket;
        *bucket = entry;
        cache->entries++;
        cache->bytes += footprint(entry);
    }
    *found = pm_cached_hold(entry);
    return PM_OK;
}

struct pm_cached *pm_cached_hold(struct pm_cached *entry)
{
    entry->holders++;
    pm_cache_enter(entry->cache);
    return entry;
}

void pm_cached_release(void *held)
{
    struct pm_cached *entry = held;
    if (!entry)
        return;
    struct pm_cache *cache = entry->cache;
    if (entry->holders == 2 && entry->spare_scan) /* only the cache is left */
        pm_scan_stop(entry->spare_scan);
    drop_holder(entry);
    pm_cache_leave(cache);
}

pm_status pm_cached_new_scan(struct pm_cached *entry, pm_scan **scan)
{
    PM_TRY(pm_scan_new(entry->pattern, scan));
    pm_scan_share(*scan, &entry->cache->memo);
    return PM_OK;
}

pm_status pm_cached_borrow_scan(struct pm_cached *entry, pm_scan **scan)
{
    *scan = entry->spare_scan;
    entry->spare_scan = NULL;
    return *scan ? PM_OK : pm_cached_new_scan(entry, scan);
}

void pm_cached_return_scan(struct pm_cached *entry, pm_scan *scan)
{
    pm_scan_stop(scan);
    if (entry->spare_scan)
        pm_scan_free(scan);
    else
        entry->spare_scan = scan;
}
