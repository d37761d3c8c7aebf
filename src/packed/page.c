/* Writes and reads a page's header: the checksum; a word with the base key, the count and the
 * codes' parameters; then the skip pointers. */
#include "packed/page.h"
#include "packed/checksum.h"

enum { COUNT_SHIFT = 32, ORDER_SHIFT = 48, NUMBER_SHIFT = 56, LAST_SHIFT = 63, BIT_SHIFT = 48 };
_Static_assert(8 * PM_PAGE_SIZE <= UINT16_MAX, "counts and bit offsets are stored in 16 bits");

void pm_page_begin_next(struct pm_page *page)
{
    page->order = page->count ? (unsigned)((page->step_bits + page->count / 4) / page->count) : 8;
    page->base_key = page->key;
    page->count = page->step_bits = page->skips = 0;
    page->bit = 8 * PM_PAGE_HEADER;
    memset(page->bytes, 0, PM_PAGE_HEADER + 1);
}

void pm_page_begin_first(struct pm_page *page, uint64_t kmers)
{
    page->key = 0;
    page->count = 0;
    page->number_bits = pm_top_bit(kmers | 1) + 1;
    pm_page_begin_next(page);
}

static uint8_t *skip_at(struct pm_page *page, size_t index)
{
    return page->bytes + PM_PAGE_HEADER - 8 * (PM_PAGE_SKIPS - index);
}

void pm_page_add_skip(struct pm_page *page)
{
    PM_ASSERT(page->skips < PM_PAGE_SKIPS);
    pm_store64(skip_at(page, page->skips++),
               page->key | (uint64_t)page->count << COUNT_SHIFT | (uint64_t)page->bit << BIT_SHIFT);
}

pm_bytes pm_page_finish(struct pm_page *page, uint64_t id, bool is_last)
{
    size_t size = (page->bit + 7) / 8;
    pm_store64(page->bytes + PM_CHECKSUM_SIZE,
               page->base_key | (uint64_t)page->count << COUNT_SHIFT |
                   (uint64_t)page->order << ORDER_SHIFT |
                   (uint64_t)page->number_bits << NUMBER_SHIFT | (uint64_t)is_last << LAST_SHIFT);
    pm_put_checksum(id, page->bytes, size);
    return (pm_bytes){page->bytes, size};
}

bool pm_page_open(struct pm_page *page, uint64_t id, pm_bytes stored)
{
    if (stored.size < PM_PAGE_HEADER || stored.size > PM_PAGE_SIZE || !pm_has_checksum(id, stored))
        return false;
    memcpy(page->bytes, stored.data, stored.size);
    memset(page->bytes + stored.size, 0, PM_PAGE_SLACK);
    uint64_t header = pm_load64(page->bytes + PM_CHECKSUM_SIZE);
    page->key = page->base_key = (uint32_t)header;
    page->count = (uint16_t)(header >> COUNT_SHIFT);
    page->order = (uint8_t)(header >> ORDER_SHIFT);
    page->number_bits = header >> NUMBER_SHIFT & 0x7f;
    page->is_last = header >> LAST_SHIFT;
    page->bit = 8 * PM_PAGE_HEADER;
    page->bits = 8 * stored.size;
    return page->number_bits <= 32;
}

void pm_page_skip_below(struct pm_page *page, uint32_t key)
{
    for (size_t index = PM_PAGE_SKIPS; index-- > 0;) {
        uint64_t skip = pm_load64(skip_at(page, index));
        size_t passed = (uint16_t)(skip >> COUNT_SHIFT), bit = (size_t)(skip >> BIT_SHIFT);
        if (passed > 0 && passed <= page->count && bit <= page->bits && (uint32_t)skip < key) {
            page->key = (uint32_t)skip;
            page->count -= passed;
            page->bit = bit;
            return;
        }
    }
}
