/* Compiled patterns, kept so that a statement compiles each only once.
 *
 * SQLite's auxdata survives only for literals and parameters, and a cursor in a correlated subquery
 * lives for one row. So each connection also has this bounded cache. It keeps the latest suffix
 * tree too. */
#ifndef PM_EXT_GLUE_CACHE_H
#define PM_EXT_GLUE_CACHE_H

#include "base/common.h"

struct pm_cache_key {
    pm_bytes letters, options;
    pm_unit unit;
};

/* One compiled pattern. It lives until it is both evicted and released by all who hold it. */
struct pm_cached {
    struct pm_cache_key key; /* points into `key_bytes` */
    pm_pattern *pattern;
    pm_scan *spare_scan; /* NULL while borrowed */
    struct pm_cache *cache;
    struct pm_cached *next; /* in its bucket */
    uint64_t hash;
    size_t holders; /* counts the cache too, until it evicts the entry */
    uint8_t key_bytes[];
};

struct pm_cache *pm_cache_new(const pm_host *host);
void pm_cache_free(struct pm_cache *cache);

/* Bracket a use of the cache; holding an entry counts as one. When the last use ends, whatever
 * exceeds the cache's limits is freed, and the host's worker threads are dismissed. */
void pm_cache_enter(struct pm_cache *cache);
void pm_cache_leave(struct pm_cache *cache);

/* Finds or compiles a pattern, and holds it for the caller. */
pm_status pm_cache_get(struct pm_cache *cache, const struct pm_cache_key *key,
                       struct pm_cached **entry, pm_error *error);

struct pm_cached *pm_cached_hold(struct pm_cached *entry);

/* Takes a pm_cached or NULL; typed to serve as a destructor of auxdata. */
void pm_cached_release(void *entry);

/* Makes a scan of the pattern that shares the cache's suffix tree. */
pm_status pm_cached_new_scan(struct pm_cached *entry, pm_scan **scan);

/* Borrowing takes the entry's spare scan, or makes a new one. */
pm_status pm_cached_borrow_scan(struct pm_cached *entry, pm_scan **scan);
void pm_cached_return_scan(struct pm_cached *entry, pm_scan *scan);

static inline bool pm_cached_is(const struct pm_cached *entry, const struct pm_cache_key *key)
{
    return entry->key.unit == key->unit && pm_bytes_equal(entry->key.letters, key->letters) &&
           pm_bytes_equal(entry->key.options, key->options);
}

#endif
