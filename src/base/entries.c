/* Sorts entries by an LSD radix sort, which skips the bits in which all keys agree. */
#include "base/entries.h"

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, FEW = 32 };

static void sort_by_insertion(struct pm_entry *entries, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        struct pm_entry moving = entries[i];
        size_t place = i;
        for (; place > 0 && entries[place - 1].key > moving.key; place--)
            entries[place] = entries[place - 1];
        entries[place] = moving;
    }
}

static void distribute(const struct pm_entry *entries, size_t count, size_t shift,
                       struct pm_entry *out)
{
    size_t places[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[(entries[i].key >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        places[digit] += places[digit - 1];
    for (size_t i = 0; i < count; i++)
        out[places[(entries[i].key >> shift) % DIGITS]++] = entries[i];
}

pm_status pm_entries_sort(struct pm_buffer *list, struct pm_buffer *spare)
{
    size_t count;
    const struct pm_entry *entries = pm_entries_of(list, &count);
    if (count <= FEW) {
        sort_by_insertion((struct pm_entry *)list->bytes, count);
        return PM_OK;
    }
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= entries[i].key ^ entries[0].key;
    PM_TRY(pm_buffer_reset(spare, list->size));
    /* The buffers are never swapped, as a fork could catch a worker half-way through a swap. */
    uint8_t *sorted = list->bytes;
    while (differing) {
        size_t shift = pm_lowest_bit(differing);
        uint8_t *other = sorted == list->bytes ? spare->bytes : list->bytes;
        distribute((const struct pm_entry *)sorted, count, shift, (struct pm_entry *)other);
        sorted = other;
        differing &= ~pm_low_bits(shift + DIGIT_BITS);
    }
    if (sorted != list->bytes)
        memcpy(list->bytes, sorted, list->size);
    return PM_OK;
}

pm_status pm_entries_sort_unique(struct pm_buffer *list, struct pm_buffer *spare)
{
    PM_TRY(pm_entries_sort(list, spare));
    struct pm_entry *entries = (struct pm_entry *)list->bytes;
    size_t kept = 0;
    for (size_t i = 0; i < list->size / sizeof *entries; i++)
        if (kept == 0 || entries[kept - 1].key != entries[i].key)
            entries[kept++] = entries[i];
    list->size = kept * sizeof *entries;
    return PM_OK;
}
