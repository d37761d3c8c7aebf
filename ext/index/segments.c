/* Builds and merges segments, as in a log-structured merge tree. A segment holds the postings of a
 * range of positions, and never changes. Those of similar size are merged, so that a look-up has
 * few to read. */
#include "index/segments.h"
#include "index/blocks.h"
#include "index/pages.h"
#include "packed/sorter.h"

enum {
    KMERS_AT_A_TIME = 1 << 10,
    MOST_MERGED = 64,
    /* Merging large segments costs much and saves little, so they wait longer. */
    SMALL_MERGE = 6,
    LARGE_MERGE = 32,
};

static uint64_t kmers_between(const struct pm_index_table *table, uint64_t from, uint64_t until)
{
    return pm_kmers_below(&table->scheme, until) - pm_kmers_below(&table->scheme, from);
}

static int sink_row(struct pm_block_reader *reader, const struct pm_index_segment *segment,
                    const struct pm_stored_row *row, pm_posting_sink *sink, void *context)
{
    const struct pm_scheme *scheme = &reader->table->scheme;
    uint64_t kmer =
        pm_kmers_below(scheme, row->position > segment->from ? row->position : segment->from);
    uint64_t end =
        pm_kmers_below(scheme, pm_row_end(row) < segment->until ? pm_row_end(row) : segment->until);
    for (size_t count; kmer < end; kmer += count) {
        pm_posting postings[KMERS_AT_A_TIME];
        pm_bytes letters;
        uint64_t position = kmer * scheme->stride;
        count = pm_min((size_t)(end - kmer), KMERS_AT_A_TIME);
        size_t size = pm_min((count - 1) * scheme->stride + scheme->kmer,
                             (size_t)(pm_row_end(row) - position));
        PM_SQL_TRY(pm_reader_letters(reader, position, size, true, &letters));
        pm_postings_of(scheme, letters, count,
                       (uint32_t)(kmer - pm_kmers_below(scheme, segment->from)), postings);
        PM_SQL_TRY(sink(context, postings, count));
    }
    return SQLITE_OK;
}

int pm_segment_postings(struct pm_index_table *table, const struct pm_index_segment *segment,
                        pm_posting_sink *sink, void *context)
{
    struct pm_block_reader reader;
    struct pm_stored_row row;
    int rc = SQLITE_OK;
    pm_reader_begin(&reader, table);
    for (uint64_t position = segment->from; position < segment->until && rc == SQLITE_OK;) {
        rc = pm_reader_row_from(&reader, position, &row);
        if (rc != SQLITE_ROW)
            break;
        /* Only damage makes rows overlap; then count no k-mer twice. */
        row.size -= row.position < position ? (size_t)(position - row.position) : 0;
        row.position = row.position < position ? position : row.position;
        rc = sink_row(&reader, segment, &row, sink, context);
        position = pm_row_end(&row);
    }
    pm_reader_end(&reader);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int unused_id(struct pm_index_table *table, uint64_t *id)
{
    bool taken[PM_SEGMENT_IDS] = {false};
    for (size_t i = 0; i < pm_segment_count(&table->state); i++)
        taken[pm_segments_of(&table->state)[i].id] = true;
    for (*id = 0; *id < PM_SEGMENT_IDS; ++*id)
        if (!taken[*id])
            return SQLITE_OK;
    return pm_shadow_error(&table->shadow, SQLITE_FULL,
                           "the index is at its limit of %d segments; split the table",
                           PM_SEGMENT_IDS);
}

/* Replaces `replaced` segments, from index `first` on, with a new one. */
static int enter_segment(struct pm_index_table *table, struct pm_index_segment segment,
                         size_t first, size_t replaced)
{
    PM_SQL_TRY(
        pm_index_run(table, PM_DELETE_SEGMENTS, (uint64_t[]){segment.from, segment.until - 1}, 2));
    PM_SQL_TRY(pm_index_run(table, PM_WRITE_SEGMENT,
                            (uint64_t[]){segment.id, segment.from, segment.until}, 3));
    PM_SQL_TRY(pm_result_code(pm_buffer_reserve(&table->state.segments, sizeof segment)));
    size_t count = pm_segment_count(&table->state);
    struct pm_index_segment *segments = pm_segments_of(&table->state);
    memmove(segments + first + 1, segments + first + replaced,
            (count - first - replaced) * sizeof segment);
    segments[first] = segment;
    table->state.segments.size = (count + 1 - replaced) * sizeof segment;
    return SQLITE_OK;
}

/* ---- Merging ---- */

struct merge {
    struct pm_pages output, inputs[MOST_MERGED];
    uint32_t numbers[MOST_MERGED], first_numbers[MOST_MERGED];
    size_t leaves;
    uint64_t tournament[2 * MOST_MERGED]; /* a tree of key << 32 | input, with the least at 1 */
};

static inline int advance_input(struct merge *merge, size_t input)
{
    pm_posting posting = 0;
    int rc = pm_pages_next(&merge->inputs[input], &posting);
    uint64_t least = rc == SQLITE_ROW ? posting >> 32 << 32 | input : UINT64_MAX;
    merge->numbers[input] = merge->first_numbers[input] + (uint32_t)posting;
    size_t node = merge->leaves + input;
    for (; node > 1; node /= 2) {
        merge->tournament[node] = least;
        least = merge->tournament[node ^ 1] < least ? merge->tournament[node ^ 1] : least;
    }
    merge->tournament[node] = least;
    return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

/* Pages are deleted as they are read, so that the output takes their place in the file. */
static int run_merge(struct pm_index_table *table, struct merge *merge,
                     const struct pm_index_segment *inputs, size_t count,
                     struct pm_index_segment output)
{
    memset(merge->tournament, 0xff, sizeof merge->tournament);
    for (merge->leaves = 1; merge->leaves < count;)
        merge->leaves *= 2;
    for (size_t i = 0; i < count; i++) {
        merge->first_numbers[i] = (uint32_t)kmers_between(table, output.from, inputs[i].from);
        PM_SQL_TRY(pm_pages_seek(&merge->inputs[i], table, inputs[i], 0, true));
        PM_SQL_TRY(advance_input(merge, i));
    }
    pm_pages_begin_writing(&merge->output, table, output);
    for (uint64_t least; (least = merge->tournament[1]) != UINT64_MAX;) {
        size_t input = (uint32_t)least;
        PM_SQL_TRY(pm_pages_add(&merge->output, least - input + merge->numbers[input]));
        PM_SQL_TRY(advance_input(merge, input));
    }
    return pm_pages_write_page(&merge->output, true);
}

static int merge_segments(struct pm_index_table *table, size_t first, size_t count)
{
    PM_ASSERT(count <= MOST_MERGED && first + count <= pm_segment_count(&table->state));
    const struct pm_index_segment *inputs = pm_segments_of(&table->state) + first;
    struct pm_index_segment output = {.from = inputs[0].from, .until = inputs[count - 1].until};
    PM_SQL_TRY(unused_id(table, &output.id));
    const pm_host *host = pm_shadow_host(&table->shadow);
    struct merge *merge = pm_reallocate(host, NULL, 1, sizeof *merge);
    int rc = merge ? run_merge(table, merge, inputs, count, output) : SQLITE_NOMEM;
    pm_free(host, merge);
    return rc == SQLITE_OK ? enter_segment(table, output, first, count) : rc;
}

/* How many segments before index `end` fit one merge, with at most `largest` k-mers each. */
static size_t count_mergeable(const struct pm_index_table *table, size_t end, uint64_t largest)
{
    size_t count = 0;
    const struct pm_index_segment *segments = pm_segments_of(&table->state);
    for (; count < pm_min(end, MOST_MERGED); count++) {
        const struct pm_index_segment *segment = &segments[end - 1 - count];
        if (kmers_between(table, segment->from, segment->until) > largest ||
            kmers_between(table, segment->from, segments[end - 1].until) > PM_MOST_SEGMENT_KMERS)
            break;
    }
    return count;
}

static int merge_newest(struct pm_index_table *table)
{
    for (;;) {
        size_t total = pm_segment_count(&table->state);
        const struct pm_index_segment *newest = pm_segments_of(&table->state) + total - 1;
        uint64_t kmers = kmers_between(table, newest->from, newest->until);
        size_t count = count_mergeable(table, total, 2 * kmers);
        if (count < (kmers < PM_KMERS_IN_MEMORY / 2 ? SMALL_MERGE : LARGE_MERGE))
            return SQLITE_OK;
        PM_SQL_TRY(merge_segments(table, total - count, count));
    }
}

int pm_segments_merge_all(struct pm_index_table *table)
{
    for (size_t end = pm_segment_count(&table->state); end > 1;) {
        size_t count = pm_max(count_mergeable(table, end, UINT64_MAX), 1);
        if (count > 1)
            PM_SQL_TRY(merge_segments(table, end - count, count));
        end -= count > 1 ? count - 1 : 1;
    }
    return SQLITE_OK;
}

/* ---- New segments ---- */

struct builder {
    struct pm_index_table *table;
    struct pm_sorter sorter;
    struct pm_pages pages;
};

static int count_postings(void *context, const pm_posting *postings, size_t count)
{
    struct builder *builder = context;
    pm_sorter_count(&builder->sorter, postings, count);
    return SQLITE_OK;
}

static int place_postings(void *context, const pm_posting *postings, size_t count)
{
    struct builder *builder = context;
    return pm_sorter_place(&builder->sorter, postings, count)
               ? SQLITE_OK
               : pm_shadow_damaged(&builder->table->shadow, "a block changed while it was indexed");
}

static int write_sorted(struct builder *builder, struct pm_index_segment segment)
{
    pm_pages_begin_writing(&builder->pages, builder->table, segment);
    for (size_t bucket = 0, count; bucket < builder->sorter.buckets; bucket++) {
        const pm_posting *postings = pm_sorter_sort(&builder->sorter, bucket, &count);
        for (size_t i = 0; i < count; i++)
            PM_SQL_TRY(pm_pages_add(&builder->pages, postings[i]));
    }
    return pm_pages_write_page(&builder->pages, true);
}

static int add_segment(struct builder *builder, uint64_t until)
{
    struct pm_index_table *table = builder->table;
    struct pm_index_segment segment = {.from = table->state.counters.indexed, .until = until};
    PM_SQL_TRY(unused_id(table, &segment.id));
    pm_sorter_begin(&builder->sorter, &table->scheme, kmers_between(table, segment.from, until));
    PM_SQL_TRY(pm_segment_postings(table, &segment, count_postings, builder));
    PM_SQL_TRY(pm_result_code(pm_sorter_make_room(&builder->sorter)));
    PM_SQL_TRY(pm_segment_postings(table, &segment, place_postings, builder));
    PM_SQL_TRY(write_sorted(builder, segment));
    table->state.counters.indexed = until;
    PM_SQL_TRY(enter_segment(table, segment, pm_segment_count(&table->state), 0));
    return merge_newest(table);
}

int pm_segments_extend(struct pm_index_table *table)
{
    const struct pm_index_counters *counters = &table->state.counters;
    uint64_t letters = counters->end - counters->indexed,
             most = PM_KMERS_IN_MEMORY * table->scheme.stride;
    if (letters == 0)
        return SQLITE_OK;
    /* In equal parts, so that the last segment is not tiny. */
    uint64_t part = letters / ((letters - 1) / most + 1) + 1;
    struct pm_buffer empty = {.host = pm_shadow_host(&table->shadow)};
    struct builder builder = {.table = table, .sorter = {.postings = empty, .spare = empty}};
    int rc = SQLITE_OK;
    while (rc == SQLITE_OK && counters->indexed < counters->end)
        rc = add_segment(&builder, counters->end - counters->indexed > part
                                       ? counters->indexed + part
                                       : counters->end);
    pm_sorter_free(&builder.sorter);
    return rc;
}
