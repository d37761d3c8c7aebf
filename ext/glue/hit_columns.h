/* The columns of a hit, the same in every table that returns hits. */
#ifndef PM_EXT_GLUE_HIT_COLUMNS_H
#define PM_EXT_GLUE_HIT_COLUMNS_H

#include "base/hash.h"
#include "glue/values.h"
#include "pattern/scan.h"
#include "search/alignment.h"

/* Initialisers of struct pm_column. */
/* clang-format off */
#define PM_HIT_COLUMNS                                                                             \
    {"start", "INTEGER"}, {"end", "INTEGER"}, {"strand", "TEXT"}, {"matched", ""},                 \
    {"distance", "INTEGER"}, {"upstream", ""}, {"downstream", ""}

/* These are hidden, and a table has them after its other hidden columns. */
#define PM_DETAIL_COLUMNS                                                                          \
    {"pm_cigar", "TEXT"}, {"pm_alignment", "TEXT"}, {"pm_score", "REAL"}, {"pm_pvalue", "REAL"},  \
    {"pm_ties", "INTEGER"}, {"pm_length", "INTEGER"}
/* clang-format on */

enum pm_hit_column {
    PM_HIT_START,
    PM_HIT_END,
    PM_HIT_STRAND,
    PM_HIT_MATCHED,
    PM_HIT_DISTANCE,
    PM_HIT_UPSTREAM,
    PM_HIT_DOWNSTREAM,
    PM_HIT_COLUMN_COUNT
};

enum pm_detail_column {
    PM_DETAIL_CIGAR,
    PM_DETAIL_ALIGNMENT,
    PM_DETAIL_SCORE,
    PM_DETAIL_PVALUE,
    PM_DETAIL_TIES,
    PM_DETAIL_LENGTH
};

/* The hit at which a cursor stands. */
struct pm_hit_row {
    pm_hit hit;
    pm_scan *scan;        /* the scan that found the hit */
    struct pm_text *text; /* what the positions refer to: the scan's text or a stored row */
};

/* A hash that tells the hits of one search apart, for the cursor's `mark`. */
static inline uint64_t pm_hit_hash(int64_t rowid, const pm_hit *hit)
{
    uint64_t place = pm_hash_word(pm_hash_word(1, (uint64_t)rowid), hit->start);
    return pm_hash_word(place, 2 * (uint64_t)hit->end + (hit->strand == '-'));
}

pm_status pm_result_hit_column(sqlite3_context *context, const struct pm_hit_row *row,
                               enum pm_hit_column column);

/* Whether pm_result_detail needs the pattern for this column. */
static inline bool pm_detail_needs_pattern(const struct pm_hit_row *row, int column)
{
    return column <= PM_DETAIL_ALIGNMENT && pm_has_alignments(row->scan->options);
}

/* `column` counts from the first of PM_DETAIL_COLUMNS. `pattern` is as it was written. Only
 * pm_patterns has labels that can tie, and counts those itself. */
pm_status pm_result_detail(sqlite3_context *context, const struct pm_hit_row *row, pm_bytes pattern,
                           int column);

#endif
