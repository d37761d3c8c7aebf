/* One arena holds the recipe and the arguments. */
#include "command/memory.h"
#include "base/arena.h"
#include "command/terminal.h"

const pm_host pm_command_host = {.resize = pm_resize_with_libc};

static struct pm_arena arena = {.host = &pm_command_host};

void pm_need_memory(pm_status status)
{
    if (status != PM_OK)
        pm_give_up(PM_BAD_INPUT, "out of memory");
}

void *pm_lasting(size_t count, size_t size)
{
    void *block = pm_arena_allocate(&arena, count, size);
    if (!block)
        pm_give_up(PM_BAD_INPUT, "out of memory");
    return block;
}

char *pm_lasting_text(pm_bytes text)
{
    char *copy = pm_lasting(text.size + 1, 1);
    return text.size ? memcpy(copy, text.data, text.size) : copy;
}
