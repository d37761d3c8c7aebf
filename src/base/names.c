/* The names lie one after another in a buffer, and a hash table with linear probing finds them. */
#include "base/names.h"
#include "base/hash.h"

enum { SMALLEST_CAPACITY = 64 };

struct pm_names pm_names_new(const pm_host *host)
{
    return (struct pm_names){.bytes.host = host, .ends.host = host};
}

pm_bytes pm_names_at(const struct pm_names *names, size_t number)
{
    const size_t *ends = (const size_t *)names->ends.bytes;
    size_t start = number ? ends[number - 1] + 1 : 0;
    return (pm_bytes){names->bytes.bytes + start, ends[number] - start};
}

/* The slot that has the name, or else the one that would get it. */
static size_t *slot_for(const struct pm_names *names, pm_bytes name)
{
    for (size_t at = (size_t)pm_hash_bytes(0, name);; at++) {
        size_t *slot = &names->slots[at & (names->capacity - 1)];
        if (*slot == 0 || pm_bytes_equal(pm_names_at(names, *slot - 1), name))
            return slot;
    }
}

bool pm_names_find(const struct pm_names *names, pm_bytes name, size_t *number)
{
    size_t found = names->count ? *slot_for(names, name) : 0;
    *number = found - 1;
    return found > 0;
}

static pm_status grow(struct pm_names *names)
{
    size_t capacity = pm_max(2 * names->capacity, SMALLEST_CAPACITY);
    size_t *slots = pm_allocate(names->bytes.host, capacity, sizeof *slots);
    if (!slots)
        return PM_NO_MEMORY;
    pm_free(names->bytes.host, names->slots);
    names->slots = slots;
    names->capacity = capacity;
    for (size_t number = 0; number < names->count; number++)
        *slot_for(names, pm_names_at(names, number)) = number + 1;
    return PM_OK;
}

pm_status pm_names_add(struct pm_names *names, pm_bytes name, size_t *number)
{
    if (2 * names->count >= names->capacity)
        PM_TRY(grow(names));
    size_t *slot = slot_for(names, name);
    if (*slot == 0) {
        size_t end = names->bytes.size + name.size;
        PM_TRY(pm_buffer_reserve(&names->bytes, name.size + 1));
        PM_TRY(pm_buffer_append(&names->ends, &end, sizeof end));
        PM_TRY(pm_buffer_append(&names->bytes, name.data, name.size));
        names->bytes.bytes[names->bytes.size++] = '\0';
        *slot = ++names->count;
    }
    *number = *slot - 1;
    return PM_OK;
}

void pm_names_clear(struct pm_names *names)
{
    if (names->capacity != SMALLEST_CAPACITY) {
        pm_names_free(names);
        return;
    }
    memset(names->slots, 0, names->capacity * sizeof *names->slots);
    names->count = names->bytes.size = names->ends.size = 0;
}

void pm_names_free(struct pm_names *names)
{
    pm_free(names->bytes.host, names->slots);
    pm_buffer_free(&names->bytes);
    pm_buffer_free(&names->ends);
    *names = pm_names_new(names->bytes.host);
}
