/* The pages of one segment. A page's id is the segment's, then its own last key, then its number in
 * the segment. The last page has the largest key there is, so a search for any key finds a page. */
#ifndef PM_EXT_INDEX_PAGES_H
#define PM_EXT_INDEX_PAGES_H

#include "index/state.h"
#include "packed/page.h"

struct pm_pages {
    struct pm_index_table *table;
    struct pm_index_segment segment;
    uint64_t id;     /* of the page last read */
    uint64_t number; /* of the page at hand */
    bool consumes;   /* deletes each page that it has read */
    struct pm_page page;
};

void pm_pages_begin_writing(struct pm_pages *pages, struct pm_index_table *table,
                            struct pm_index_segment segment);
int pm_pages_write_page(struct pm_pages *pages, bool is_last);

/* Postings must come in order. End with pm_pages_write_page. */
static inline int pm_pages_add(struct pm_pages *pages, pm_posting posting)
{
    if (pm_page_is_full(&pages->page))
        PM_SQL_TRY(pm_pages_write_page(pages, false));
    pm_page_add(&pages->page, posting);
    return SQLITE_OK;
}

/* Starts reading at or a little before the first posting with this key. */
int pm_pages_seek(struct pm_pages *pages, struct pm_index_table *table,
                  struct pm_index_segment segment, uint32_t key, bool consumes);

/* For pm_pages_next. */
int pm_pages_turn(struct pm_pages *pages);
int pm_pages_damaged(struct pm_index_table *table);

/* Gives SQLITE_ROW, SQLITE_DONE or a failure. */
static inline int pm_pages_next(struct pm_pages *pages, pm_posting *posting)
{
    while (pages->page.count == 0) {
        if (pages->page.is_last)
            return SQLITE_DONE;
        PM_SQL_TRY(pm_pages_turn(pages));
    }
    return pm_page_take(&pages->page, posting) ? SQLITE_ROW : pm_pages_damaged(pages->table);
}

#endif
