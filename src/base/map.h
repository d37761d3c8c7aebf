/* A hash table from words to words. */
#ifndef PM_BASE_MAP_H
#define PM_BASE_MAP_H

#include "base/host.h"

/* Starts out cleared but for its host. */
struct pm_map {
    const pm_host *host;
    struct pm_map_slot *slots;
    size_t count, capacity;
};

/* The value under `key`, or NULL. It stays in place until the next pm_map_put. */
const uint64_t *pm_map_find(const struct pm_map *map, uint64_t key);

pm_status pm_map_put(struct pm_map *map, uint64_t key, uint64_t value);

/* Gives the memory back; the map stays usable. */
void pm_map_clear(struct pm_map *map);

#endif
