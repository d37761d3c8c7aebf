/* pm_index: sequences stored in blocks, with an inverted index of their k-mers in segments.
 * docs/sequence-index.md describes the shadow tables. Each file uses only those below it.
 *
 *   region.c    the function pm_region
 *   locus.c     its positions and strand
 *   table.c     the table's columns and SQL
 *   update.c    INSERT, UPDATE, DELETE and the commands
 *   cursor.c    what SQL sees of a search
 *   planner.c   which patterns and which rows each pass searches
 *   search.c    one pass: from regions to hits
 *   range.c     clipping a region to the wanted starts
 *   run.c       short rows joined into one text
 *   group.c     the compiled patterns of a pass
 *   lookup.c    from a pattern to the regions that may hold its hits
 *   check.c     'integrity-check'
 *   writer.c    adding rows to the blocks, and removing them
 *   segments.c  making and merging segments
 *   pages.c     reading and writing one segment
 *   blocks.c    reading rows and letters from blocks
 *   state.c     the counters, the list of segments, and the rows' positions */
#ifndef PM_EXT_INDEX_H
#define PM_EXT_INDEX_H

#include "glue/hit_columns.h"
#include "packed/block.h"
#include "packed/scheme.h"
#include "vtab/shadow.h"
#include "vtab/write.h"

enum {
    PM_INDEX_ID,
    PM_INDEX_LENGTH,
    PM_INDEX_FIRST_HIT_COLUMN,
    PM_INDEX_PAT = PM_INDEX_FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT,
    PM_INDEX_ALGO,
    PM_INDEX_SEQ,
    PM_INDEX_COMMAND,
    PM_INDEX_FIRST_DETAIL_COLUMN,
};

enum pm_index_statement {
    PM_READ_CONFIG = PM_FIRST_OWN_STATEMENT,
    PM_WRITE_GROWTH,
    PM_WRITE_COUNTERS,
    PM_FIND_SPELT_NUMBER,
    PM_CHECK_IDS,
    PM_REINDEX_IDS,
    PM_READ_ROW,
    PM_READ_NEXT_ROW,
    PM_READ_LAST_ROWID,
    PM_HAS_NO_UTF8,
    PM_INSERT_ROW,
    PM_SET_ROW_ID,
    PM_MOVE_ROW,
    PM_DELETE_ROW,
    PM_READ_BLOCK,
    PM_READ_LAST_BLOCK,
    PM_WRITE_BLOCK,
    PM_DELETE_BLOCKS,
    PM_READ_SEGMENTS,
    PM_WRITE_SEGMENT,
    PM_DELETE_SEGMENTS,
    PM_READ_PAGE,
    PM_COUNT_PAGES,
    PM_WRITE_PAGE,
    PM_DELETE_PAGES,
    PM_INDEX_STATEMENT_COUNT
};

/* The columns of the statements that read rows. */
enum { PM_ROW_NUMBER, PM_ROW_ID, PM_ROW_LENGTH, PM_ROW_KIND, PM_ROW_POSITION, PM_ROW_SIZE };

struct pm_index_segment {
    uint64_t id;
    uint64_t from, until; /* positions */
};

enum { PM_SEGMENT_IDS = 1 << 13, PM_MOST_SEGMENT_KMERS = 1 << 29, PM_KMERS_IN_MEMORY = 1 << 22 };

struct pm_index_counters {
    uint64_t start, indexed, end; /* positions; the segments cover `start` to `indexed` */
    uint64_t letters;             /* bytes of the rows that are not deleted */
    uint64_t is_ordered;          /* rowids rise with positions */
    uint64_t last_rowid;          /* of the row last appended; really an int64_t */
};

struct pm_index_state {
    struct pm_index_counters counters;
    struct pm_buffer segments; /* struct pm_index_segment, by position */
};

static inline struct pm_index_segment *pm_segments_of(const struct pm_index_state *state)
{
    return (struct pm_index_segment *)state->segments.bytes;
}

static inline size_t pm_segment_count(const struct pm_index_state *state)
{
    return state->segments.size / sizeof(struct pm_index_segment);
}

struct pm_index_table {
    struct pm_shadow shadow;
    enum pm_molecule molecule;
    struct pm_scheme scheme;

    /* writer.c's cache of what is stored, so that a bulk load does not read it for each row. */
    uint64_t cached_at; /* valid while `changes` has this value */
    struct pm_index_state state;
    struct pm_index_counters saved;
    bool has_tail;
    struct pm_block tail; /* the last block: its id and directory */
    struct pm_packer tail_letters;
    struct pm_block_encoder tail_encoder;
    uint64_t deferred_epoch; /* in which indexing was deferred to the commit, or 0 */
    uint64_t search_epoch;   /* in which the table was last searched */
};

/* ---- The methods of the table's pm_shadow_kind ---- */

extern const struct pm_source pm_index_search;
int pm_index_explain(struct pm_cursor *, sqlite3_value *pattern, pm_bytes algo, struct pm_line *);
int pm_index_write(struct pm_shadow *table, const struct pm_write *write, sqlite3_int64 *inserted);
int pm_index_check(struct pm_shadow *table);

/* Checks only for what 'rebuild' cannot repair, and names the rows whose letters are lost. */
int pm_index_check_letters(struct pm_index_table *table);

#endif
