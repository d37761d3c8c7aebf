/* An arena as a list of separate allocations, so that sanitizers see the bounds of each. */
#include "base/arena.h"

struct pm_arena_block {
    struct pm_arena_block *older;
    uint64_t data[]; /* SQLite's allocator promises no more than this alignment */
};

struct pm_arena_cleanup {
    struct pm_arena_cleanup *older;
    void *object;
    void (*free)(void *object);
};

void *pm_arena_reserve(struct pm_arena *arena, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) ||
        __builtin_add_overflow(total, sizeof(struct pm_arena_block), &total))
        return NULL;
    struct pm_arena_block *block = pm_reallocate(arena->host, NULL, total, 1);
    if (!block)
        return NULL;
    block->older = arena->newest;
    arena->newest = block;
    arena->footprint += total;
    return block->data;
}

void *pm_arena_allocate(struct pm_arena *arena, size_t count, size_t size)
{
    void *room = pm_arena_reserve(arena, count, size);
    return room ? memset(room, 0, count * size) : NULL;
}

void *pm_arena_copy(struct pm_arena *arena, const void *bytes, size_t size)
{
    void *copy = pm_arena_reserve(arena, size, 1);
    return copy && size ? memcpy(copy, bytes, size) : copy;
}

pm_status pm_arena_adopt(struct pm_arena *arena, void *object, void (*free)(void *object))
{
    struct pm_arena_cleanup *cleanup = PM_NEW(arena, struct pm_arena_cleanup, 1);
    if (!cleanup) {
        free(object);
        return PM_NO_MEMORY;
    }
    *cleanup = (struct pm_arena_cleanup){arena->cleanups, object, free};
    arena->cleanups = cleanup;
    return PM_OK;
}

void pm_arena_free(struct pm_arena *arena)
{
    struct pm_arena old = *arena;
    *arena = (struct pm_arena){.host = old.host};
    for (; old.cleanups; old.cleanups = old.cleanups->older)
        old.cleanups->free(old.cleanups->object);
    while (old.newest) {
        struct pm_arena_block *older = old.newest->older;
        pm_free(old.host, old.newest);
        old.newest = older;
    }
}
