/* Building and merging a table's segments. */
#ifndef PM_EXT_INDEX_SEGMENTS_H
#define PM_EXT_INDEX_SEGMENTS_H

#include "index/index.h"

/* Indexes the stored rows beyond the last segment. */
int pm_segments_extend(struct pm_index_table *table);
int pm_segments_merge_all(struct pm_index_table *table);

/* Computes the postings of a segment's range from the blocks, and passes them to `sink` by
 * position. */
typedef int pm_posting_sink(void *context, const pm_posting *postings, size_t count);
int pm_segment_postings(struct pm_index_table *table, const struct pm_index_segment *segment,
                        pm_posting_sink *sink, void *context);

#endif
