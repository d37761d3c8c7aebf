/* A hash table with linear probing, never more than half full. */
#include "base/map.h"
#include "base/hash.h"

enum { SMALLEST_CAPACITY = 16 };

struct pm_map_slot {
    uint64_t key, value;
    bool is_used;
};

/* The slot that has the key, or else the one that would get it. */
static struct pm_map_slot *slot_for(const struct pm_map *map, uint64_t key)
{
    for (size_t at = (size_t)pm_hash_word(0, pm_hash_word(0, key));; at++) {
        struct pm_map_slot *slot = &map->slots[at & (map->capacity - 1)];
        if (!slot->is_used || slot->key == key)
            return slot;
    }
}

const uint64_t *pm_map_find(const struct pm_map *map, uint64_t key)
{
    const struct pm_map_slot *slot = map->count ? slot_for(map, key) : NULL;
    return slot && slot->is_used ? &slot->value : NULL;
}

static pm_status grow(struct pm_map *map)
{
    struct pm_map larger = *map;
    larger.capacity = pm_max(2 * map->capacity, SMALLEST_CAPACITY);
    larger.slots = pm_allocate(map->host, larger.capacity, sizeof *larger.slots);
    if (!larger.slots)
        return PM_NO_MEMORY;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].is_used)
            *slot_for(&larger, map->slots[i].key) = map->slots[i];
    pm_free(map->host, map->slots);
    *map = larger;
    return PM_OK;
}

pm_status pm_map_put(struct pm_map *map, uint64_t key, uint64_t value)
{
    if (2 * map->count >= map->capacity)
        PM_TRY(grow(map));
    struct pm_map_slot *slot = slot_for(map, key);
    map->count += !slot->is_used;
    *slot = (struct pm_map_slot){key, value, true};
    return PM_OK;
}

void pm_map_clear(struct pm_map *map)
{
    pm_free(map->host, map->slots);
    *map = (struct pm_map){.host = map->host};
}
