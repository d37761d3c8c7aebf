/* Recodes UTF-8 to one byte a character, by binary search among the pattern's characters. */
#include "pattern/narrowing.h"
#include "base/hash.h"
#include "base/message.h"
#include "base/utf8.h"

enum { MOST_CHARACTERS = 5000 };
_Static_assert(MOST_CHARACTERS <= UINT16_MAX, "a code has 16 bits");

/* A character's bytes as a number. Only malformed text has letters so long that they need a
 * hash. */
static uint64_t key_of(const uint8_t *letter, size_t width)
{
    uint64_t key = 1;
    for (size_t i = 0; i < width; i++)
        key = key << 8 | letter[i];
    return width < sizeof key ? key
                              : pm_hash_bytes(0, (pm_bytes){letter, width}) | UINT64_C(1) << 63;
}

/* Whether `key` is there, and where it is or belongs. */
static bool find(const struct pm_narrowing *narrowing, uint64_t key, size_t *index)
{
    size_t low = 0, high = narrowing->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (narrowing->keys[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    *index = low;
    return low < narrowing->count && narrowing->keys[low] == key;
}

static bool is_ascii(const uint8_t *letter, size_t width)
{
    return width == 1 && letter[0] < 0x80;
}

pm_status pm_narrowing_build(struct pm_arena *arena, pm_bytes pattern,
                             const struct pm_narrowing **built, pm_error *error)
{
    const uint8_t *bytes = pattern.data;
    struct pm_narrowing *narrowing = PM_NEW(arena, struct pm_narrowing, 1);
    uint64_t *keys = PM_NEW(arena, uint64_t, pm_min(pattern.size, MOST_CHARACTERS));
    if (!narrowing || !keys)
        return PM_NO_MEMORY;
    narrowing->keys = keys;
    for (size_t at = 0, width, index; at < pattern.size; at += width) {
        width = pm_utf8_forward(bytes, pattern.size, at, 1) - at;
        uint64_t key = key_of(bytes + at, width);
        if (is_ascii(bytes + at, width) || find(narrowing, key, &index))
            continue;
        if (narrowing->count == MOST_CHARACTERS)
            return PM_REFUSE(error,
                             "the pattern has more than %d different characters, which is the "
                             "limit with these options; search for a part of it",
                             MOST_CHARACTERS);
        memmove(keys + index + 1, keys + index, (narrowing->count++ - index) * sizeof *keys);
        keys[index] = key;
    }
    *built = narrowing;
    return PM_OK;
}

struct pm_narrowed pm_narrow_letter(const struct pm_narrowing *narrowing, const uint8_t *letter,
                                    size_t width)
{
    size_t index;
    if (is_ascii(letter, width))
        return (struct pm_narrowed){letter[0], 0};
    if (!find(narrowing, key_of(letter, width), &index))
        return (struct pm_narrowed){0xff, 0};
    return (struct pm_narrowed){(uint8_t)(0x80 + index % PM_NARROW_BYTES),
                                pm_narrowing_has_codes(narrowing) ? (uint16_t)(index + 1) : 0};
}
