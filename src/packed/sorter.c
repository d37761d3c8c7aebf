/* A radix sort: the top digit picks the bucket, and each bucket is sorted from the lowest digit. */
#include "packed/sorter.h"

/* A bucket of 2^12 postings is 32 kB, the size of a first-level cache. */
enum { BUCKET_SIZE_BITS = 12, MOST_DIGIT_BITS = 10, KEY_SHIFT = 32 };

void pm_sorter_begin(struct pm_sorter *sorter, const struct pm_scheme *scheme, uint64_t kmers)
{
    size_t bits =
        pm_min(pm_sub_sat(pm_top_bit(kmers | 1) + 1, BUCKET_SIZE_BITS), PM_MOST_BUCKET_BITS);
    sorter->low_bits = (unsigned)(scheme->kmer * scheme->bits - bits);
    sorter->buckets = (size_t)1 << bits;
    memset(sorter->bucket, 0, sorter->buckets * sizeof *sorter->bucket);
}

void pm_sorter_count(struct pm_sorter *sorter, const pm_posting *postings, size_t count)
{
    const unsigned shift = KEY_SHIFT + sorter->low_bits;
    for (size_t i = 0; i < count; i++)
        sorter->bucket[postings[i] >> shift].end++;
}

pm_status pm_sorter_make_room(struct pm_sorter *sorter)
{
    uint32_t total = 0;
    size_t largest = 0;
    for (size_t i = 0; i < sorter->buckets; i++) {
        uint32_t size = sorter->bucket[i].end;
        sorter->bucket[i] = (struct pm_bucket){total, total, total + size};
        total += size;
        largest = pm_max(largest, size);
    }
    PM_TRY(pm_buffer_reset(&sorter->postings, total * sizeof(pm_posting)));
    return pm_buffer_reset(&sorter->spare, largest * sizeof(pm_posting));
}

bool pm_sorter_place(struct pm_sorter *sorter, const pm_posting *postings, size_t count)
{
    const unsigned shift = KEY_SHIFT + sorter->low_bits;
    pm_posting *placed = (pm_posting *)sorter->postings.bytes;
    for (size_t i = 0; i < count; i++) {
        struct pm_bucket *bucket = &sorter->bucket[postings[i] >> shift];
        if (bucket->next == bucket->end)
            return false;
        placed[bucket->next++] = postings[i];
    }
    return true;
}

static void order_by_digit(const pm_posting *from, pm_posting *to, size_t count, unsigned shift,
                           unsigned bits)
{
    const size_t mask = (size_t)pm_low_bits(bits);
    uint32_t starts[(1 << MOST_DIGIT_BITS) + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(from[i] >> shift & mask) + 1]++;
    for (size_t digit = 1; digit <= mask; digit++)
        starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[starts[from[i] >> shift & mask]++] = from[i];
}

const pm_posting *pm_sorter_sort(struct pm_sorter *sorter, size_t bucket, size_t *count)
{
    PM_ASSERT(bucket < sorter->buckets);
    const unsigned digits = (sorter->low_bits + MOST_DIGIT_BITS - 1) / MOST_DIGIT_BITS,
                   bits = (sorter->low_bits + digits - 1) / digits;
    pm_posting *copies[] = {(pm_posting *)sorter->postings.bytes + sorter->bucket[bucket].first,
                            (pm_posting *)sorter->spare.bytes};
    *count = sorter->bucket[bucket].next - sorter->bucket[bucket].first;
    for (unsigned i = 0; i < digits; i++)
        order_by_digit(copies[i % 2], copies[(i + 1) % 2], *count, KEY_SHIFT + i * bits, bits);
    return copies[digits % 2];
}

void pm_sorter_free(struct pm_sorter *sorter)
{
    pm_buffer_free(&sorter->postings);
    pm_buffer_free(&sorter->spare);
}
