/* A page holds some of a segment's postings, sorted by key. Each is the difference from the
 * previous key, in an exponential Golomb code, and then the k-mer's number. */
#ifndef PM_PACKED_PAGE_H
#define PM_PACKED_PAGE_H

#include "packed/scheme.h"

enum {
    PM_PAGE_SIZE = 4050, /* with SQLite's own bytes, it just fits a page of 4,096 */
    PM_PAGE_SKIPS = 7,   /* skip pointers, from which reading can start: one per 512 bytes */
    PM_PAGE_HEADER = 16 + 8 * PM_PAGE_SKIPS,
    PM_PAGE_SLACK = 32, /* lets whole words be read and written up to the end */
};

struct pm_page {
    uint32_t base_key; /* the last key of the page before, or 0 */
    uint32_t key;      /* the one last written or read */
    size_t count;      /* of postings: written so far, or left to read */
    unsigned order;    /* of the Golomb code */
    unsigned number_bits;
    bool is_last;
    size_t bit, bits; /* the next, and the end when reading */
    size_t skips;     /* written so far */
    size_t step_bits; /* of all steps written, which set the next page's order */
    uint8_t bytes[PM_PAGE_SIZE + PM_PAGE_SLACK];
};

/* ---- Writing ---- */

void pm_page_begin_first(struct pm_page *page, uint64_t kmers);
void pm_page_begin_next(struct pm_page *page);

static inline bool pm_page_is_full(const struct pm_page *page)
{
    enum { LONGEST_POSTING = 12 };
    return page->bit > 8 * (PM_PAGE_SIZE - LONGEST_POSTING);
}

static inline void pm_page_put(struct pm_page *page, uint64_t value, unsigned bits)
{
    uint8_t *at = page->bytes + page->bit / 8;
    pm_store64(at, *at | value << page->bit % 8);
    page->bit += bits;
}

void pm_page_add_skip(struct pm_page *page);

static inline void pm_page_add(struct pm_page *page, pm_posting posting)
{
    PM_ASSERT(!pm_page_is_full(page) && posting >> 32 >= page->key);
    if (page->bit / 8 / 512 > page->skips)
        pm_page_add_skip(page);
    uint64_t step = (posting >> 32) - page->key, value = step + ((uint64_t)1 << page->order);
    unsigned top = pm_top_bit(value), zeros = top - page->order;
    uint64_t code = ((value ^ (uint64_t)1 << top) << 1 | 1) << zeros, number = (uint32_t)posting;
    unsigned code_bits = top + 1 + zeros;
    if (code_bits + page->number_bits <= 56) {
        pm_page_put(page, code | number << code_bits, code_bits + page->number_bits);
    } else {
        pm_page_put(page, code & pm_low_bits(zeros + 1), zeros + 1);
        pm_page_put(page, code >> (zeros + 1), top);
        pm_page_put(page, number, page->number_bits);
    }
    page->key = (uint32_t)(posting >> 32);
    page->step_bits += pm_top_bit(2 * step + 1);
    page->count++;
}

/* The page's stored form, which lasts until the next is begun. */
pm_bytes pm_page_finish(struct pm_page *page, uint64_t id, bool is_last);

/* ---- Reading ---- */

/* False if the page is damaged. */
bool pm_page_open(struct pm_page *page, uint64_t id, pm_bytes stored);

static inline uint64_t pm_page_peek(const struct pm_page *page, size_t bit)
{
    return pm_load64(page->bytes + bit / 8) >> bit % 8;
}

/* In a page just opened, jumps to the last skip pointer below `key`. */
void pm_page_skip_below(struct pm_page *page, uint32_t key);

/* Reads the next posting. False if the page is damaged. */
static inline bool pm_page_take(struct pm_page *page, pm_posting *posting)
{
    enum { MOST_BITS = 31 };
    PM_ASSERT(page->count > 0);
    size_t zeros = pm_lowest_bit(pm_page_peek(page, page->bit) | (uint64_t)1 << 32);
    size_t top = zeros + page->order, at = page->bit + zeros + 1;
    if (top > MOST_BITS || at + top + page->number_bits > page->bits)
        return false;
    uint64_t value = (pm_page_peek(page, at) & pm_low_bits(top)) | (uint64_t)1 << top;
    uint64_t key = page->key + value - ((uint64_t)1 << page->order);
    *posting = key << 32 | (pm_page_peek(page, at + top) & pm_low_bits(page->number_bits));
    page->bit = at + top + page->number_bits;
    page->key = (uint32_t)key;
    page->count--;
    return key >> 30 == 0;
}

#endif
