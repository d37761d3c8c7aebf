/* A group of allocations that are freed together, so that builders need no clean-up paths. */
#ifndef PM_BASE_ARENA_H
#define PM_BASE_ARENA_H

#include "base/host.h"

struct pm_arena {
    const pm_host *host;
    struct pm_arena_block *newest;
    struct pm_arena_cleanup *cleanups;
    size_t footprint; /* bytes held */
};

/* Cleared room for `count` items of `size` bytes, or NULL. */
void *pm_arena_allocate(struct pm_arena *arena, size_t count, size_t size);

/* As pm_arena_allocate, but not cleared: clearing hundreds of megabytes cannot be interrupted. */
void *pm_arena_reserve(struct pm_arena *arena, size_t count, size_t size);

#define PM_NEW(arena, type, count) ((type *)pm_arena_allocate(arena, count, sizeof(type)))

/* A copy of `size` bytes, or NULL. */
void *pm_arena_copy(struct pm_arena *arena, const void *bytes, size_t size);

/* Makes the arena call `free` on `object` when it is freed. On failure it calls `free` at once. */
pm_status pm_arena_adopt(struct pm_arena *arena, void *object, void (*free)(void *object));

/* Frees everything; the arena may itself lie in one of its blocks. */
void pm_arena_free(struct pm_arena *arena);

#endif
