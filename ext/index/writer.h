/* Changes the concatenation. Between pm_writer_begin and pm_writer_end, the table's `state` and
 * last block are ahead of the shadow tables; at no other time. */
#ifndef PM_EXT_INDEX_WRITER_H
#define PM_EXT_INDEX_WRITER_H

#include "index/index.h"

int pm_writer_begin(struct pm_index_table *table);

/* Instead of pm_writer_begin: an empty concatenation that starts with this block. */
int pm_writer_begin_anew(struct pm_index_table *table, uint64_t first_block);

/* Stores the counters, after indexing what has become worth a segment. */
int pm_writer_end(struct pm_index_table *table);

/* Indexes what an earlier pm_writer_end has left to the commit. */
int pm_writer_sync(struct pm_shadow *shadow);

/* Where the next row will lie. */
int pm_writer_position(struct pm_index_table *table, uint64_t *position);

/* Appends a row that lies there, as its letters arrive. pm_writer_store_tail must follow. */
int pm_writer_append(struct pm_index_table *table, const struct pm_stored_row *row,
                     pm_bytes letters);
int pm_writer_store_tail(struct pm_index_table *table);

int pm_writer_remove(struct pm_index_table *table, const struct pm_stored_row *row);

#endif
