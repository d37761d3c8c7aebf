/* Each allocation is a block of its own, so that sanitizers see its bounds. */
#include "base/arena.h"

struct pm_arena_block {
    struct pm_arena_block *older;
    uint64_t data[]; /* SQLite's allocator promises no more than this alignment */
};

struct pm_arena_ward {
    struct pm_arena_ward *older;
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
    struct pm_arena_ward *ward = PM_NEW(arena, struct pm_arena_ward, 1);
    if (!ward) {
        free(object);
        return PM_NO_MEMORY;
    }
    *ward = (struct pm_arena_ward){arena->wards, object, free};
    arena->wards = ward;
    return PM_OK;
}

void pm_arena_free(struct pm_arena *arena)
{
    struct pm_arena doomed = *arena;
    *arena = (struct pm_arena){.host = doomed.host};
    for (; doomed.wards; doomed.wards = doomed.wards->older)
        doomed.wards->free(doomed.wards->object);
    while (doomed.newest) {
        struct pm_arena_block *older = doomed.newest->older;
        pm_free(doomed.host, doomed.newest);
        doomed.newest = older;
    }
}
