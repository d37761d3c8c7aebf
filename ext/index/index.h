/* pm_index: sequences stored in blocks, with segments that say where their grams are.
 * docs/index-format.md describes the shadow tables.
 *
 *   table.c     the module: connecting, transactions
 *   state.c     the counters and the list of segments
 *   stream.c    reading rows and letters from blocks
 *   writer.c    INSERT, UPDATE and DELETE
 *   pages.c     reading and writing one segment
 *   segments.c  making and merging segments
 *   lookup.c    from a pattern to the windows that may hold its hits
 *   search.c    from windows, or all rows, to hits
 *   cursor.c    what SQL sees of a listing or a search
 *   commands.c  optimize and rebuild
 *   check.c     integrity-check */
#ifndef PM_EXT_INDEX_H
#define PM_EXT_INDEX_H

#include "hit_columns.h"
#include "index/block.h"
#include "index/scheme.h"
#include "shadow.h"

enum {
    PM_INDEX_ID,
    PM_INDEX_LENGTH,
    PM_INDEX_FIRST_HIT_COLUMN,
    PM_INDEX_PAT = PM_INDEX_FIRST_HIT_COLUMN + PM_HIT_COLUMN_COUNT,
    PM_INDEX_ALGO,
    PM_INDEX_SEQ,
    PM_INDEX_COMMAND,
};

enum pm_index_statement {
    PM_READ_CONFIG,
    PM_WRITE_CONFIG,
    PM_READ_ROW,
    PM_READ_ALL_ROWS,
    PM_READ_ROWS_BY_ID,
    PM_READ_NEXT_ROW,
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

enum { PM_SEGMENT_IDS = 1 << 13, PM_MOST_SEGMENT_GRAMS = 1 << 29 };

/* Fewer new letters than this are not worth a segment: searches scan them. */
enum { PM_WORTH_A_SEGMENT = 1 << 15 };

struct pm_index_state {
    uint64_t start, indexed, end; /* positions: the segments cover from the first to the second */
    uint64_t letters;             /* bytes of the rows that are there */
    uint64_t is_ordered;          /* rowids rise with positions */
    uint64_t last_rowid;          /* the bits of the one last appended */
    struct pm_buffer segments;    /* struct pm_index_segment, by position */
};

static inline struct pm_index_segment *pm_segments_of(const struct pm_index_state *state,
                                                      size_t *count)
{
    *count = state->segments.size / sizeof(struct pm_index_segment);
    return (struct pm_index_segment *)state->segments.bytes;
}

struct pm_index_table {
    struct pm_shadow shadow;
    enum pm_molecule molecule;
    struct pm_scheme scheme;
    struct pm_pace pace;
    uint64_t changes; /* rises with this connection's writes and rollbacks */
    size_t cursors;   /* that are open */

    /* Between a write and the next flush, these are ahead of the shadow tables. */
    bool is_writing;
    struct pm_index_state state;
    struct pm_block tail; /* the last block: its id and directory */
    struct pm_buffer tail_letters;

    bool is_busy;   /* running its own statements, whose savepoints are not the user's */
    bool is_broken; /* a write failed half-way, so only a rollback may follow */
};

/* The result code for a status that has no message. */
static inline int pm_index_outcome(pm_status status)
{
    return status == PM_NO_MEMORY     ? SQLITE_NOMEM
           : status == PM_INTERRUPTED ? SQLITE_INTERRUPT
                                      : SQLITE_OK;
}

/* ---- state.c ---- */

int pm_state_load(struct pm_index_table *table, struct pm_index_state *state);
int pm_state_save(struct pm_index_table *table);

/* A statement with whole numbers bound to its first parameters. */
int pm_index_bind(struct pm_index_table *table, enum pm_index_statement index,
                  const uint64_t *numbers, int count, sqlite3_stmt **statement);

/* Run such a statement to its end, or to its first row, after which it must be reset. */
int pm_index_run(struct pm_index_table *table, enum pm_index_statement index,
                 const uint64_t *numbers, int count);
int pm_index_query(struct pm_index_table *table, enum pm_index_statement index, uint64_t number,
                   sqlite3_stmt **row);

int pm_index_write_blob(struct pm_index_table *table, enum pm_index_statement index, uint64_t id,
                        pm_bytes bytes);

/* The place of the row at which a statement stands. */
int pm_row_of(struct pm_index_table *table, sqlite3_stmt *statement, struct pm_stored_row *row);

/* Runs PM_READ_ROW or PM_READ_NEXT_ROW. Gives SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_find_row(struct pm_index_table *table, enum pm_index_statement index, int64_t rowid,
                struct pm_stored_row *row);

/* ---- writer.c ---- */

int pm_index_update(sqlite3_vtab *table, int argc, sqlite3_value **argv, sqlite3_int64 *rowid);

/* Stores what is held in memory, and indexes the new letters if they are worth a segment. */
int pm_index_flush(struct pm_index_table *table);

/* For the commands, which run within a write. A row is appended as its letters arrive. */
int pm_writer_begin(struct pm_index_table *table);
int pm_writer_store_tail(struct pm_index_table *table);
int pm_writer_append(struct pm_index_table *table, const struct pm_stored_row *row,
                     pm_bytes letters);

/* ---- segments.c ---- */

/* Indexes the stored rows beyond the last segment. */
int pm_segments_extend(struct pm_index_table *table);
int pm_segments_merge_all(struct pm_index_table *table);

/* Is given some postings of the rows in a segment's range, in order of position. */
typedef int pm_posting_sink(void *context, const pm_posting *postings, size_t count);
int pm_segment_postings(struct pm_index_table *table, const struct pm_index_segment *segment,
                        pm_posting_sink *sink, void *context);

/* ---- commands.c and check.c ---- */

int pm_index_optimize(struct pm_index_table *table);
int pm_index_rebuild(struct pm_index_table *table);
int pm_index_check(struct pm_index_table *table);

/* ---- cursor.c ---- */

int pm_index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **cursor);
int pm_index_close(sqlite3_vtab_cursor *cursor);
int pm_index_filter(sqlite3_vtab_cursor *cursor, int plan, const char *plan_text, int argc,
                    sqlite3_value **argv);
int pm_index_next(sqlite3_vtab_cursor *cursor);
int pm_index_column(sqlite3_vtab_cursor *cursor, sqlite3_context *context, int column);
int pm_index_rowid(sqlite3_vtab_cursor *cursor, sqlite3_int64 *rowid);

#endif
