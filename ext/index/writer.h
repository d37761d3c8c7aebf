/* Changes the stored sequences. The table's cached `state` and tail may be ahead of the shadow
 * tables only between pm_writer_begin and pm_writer_end. */
#ifndef PM_EXT_INDEX_WRITER_H
#define PM_EXT_INDEX_WRITER_H

#include "index/index.h"

int pm_writer_begin(struct pm_index_table *table);

/* As pm_writer_begin, but starts an empty index at this block. */
int pm_writer_begin_anew(struct pm_index_table *table, uint64_t first_block);

/* Stores the counters, after indexing what has become worth a segment. */
int pm_writer_end(struct pm_index_table *table);

/* Indexes what an earlier pm_writer_end has left to the commit. */
int pm_writer_sync(struct pm_shadow *shadow);

/* Gives the position of the next row. It must precede pm_writer_append. */
int pm_writer_position(struct pm_index_table *table, uint64_t *position);

/* Appends all or the next part of a row's letters. pm_writer_store_tail must follow the last. */
int pm_writer_append(struct pm_index_table *table, const struct pm_stored_row *row,
                     pm_bytes letters);
int pm_writer_store_tail(struct pm_index_table *table);

int pm_writer_remove(struct pm_index_table *table, const struct pm_stored_row *row);

#endif
