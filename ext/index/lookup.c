/* Probes give positions in the stream, and the blocks' directories turn those into windows of rows.
 */
#include "index/lookup.h"
#include "index/pages.h"
#include "packed/probe_plan.h"

#include <stdlib.h>

/* Nanoseconds. */
enum { LEAST_BUDGET = 300000, POSTING_COST = 15, LETTERS_PER_NANOSECOND = 2 };
enum { MOST_CANDIDATES = 1 << 20 };

/* Where a piece of the pattern may start. */
struct candidate {
    uint64_t position;
    uint32_t probe;
    bool is_confirmed;
};

struct lookup {
    struct pm_stream_reader *reader;
    const struct pm_index_state *state;
    uint64_t letters; /* that a scan would have to search */
    struct pm_probe_plan plan;
    size_t most_candidates;
    struct pm_buffer candidates;
    size_t first; /* of the present probe's candidates */
    uint32_t probe;
    struct pm_pages pages;
};

static struct candidate *candidates_of(const struct lookup *lookup, size_t *count)
{
    *count = lookup->candidates.size / sizeof(struct candidate);
    return (struct candidate *)lookup->candidates.bytes;
}

static int by_position(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return (a->position > b->position) - (a->position < b->position);
}

typedef int position_visitor(struct lookup *lookup, uint64_t position);

static int add_candidate(struct lookup *lookup, uint64_t position)
{
    struct candidate candidate = {position, lookup->probe, false};
    return pm_result_code(pm_buffer_append(&lookup->candidates, &candidate, sizeof candidate));
}

static int confirm_candidate(struct lookup *lookup, uint64_t position)
{
    size_t count;
    struct candidate *all = candidates_of(lookup, &count), wanted = {.position = position};
    struct candidate *found =
        bsearch(&wanted, all + lookup->first, count - lookup->first, sizeof wanted, by_position);
    if (found)
        found->is_confirmed = true;
    return SQLITE_OK;
}

/* Visits where the piece would start for each posting of a gram. SQLITE_DONE: it has more than
 * `most`. */
static int visit_gram(struct lookup *lookup, const struct pm_gram *gram, size_t most,
                      position_visitor *visit)
{
    struct pm_index_table *table = lookup->reader->table;
    const struct pm_scheme *scheme = &table->scheme;
    size_t count;
    const struct pm_index_segment *segments = pm_segments_of(lookup->state, &count);
    for (size_t i = 0; i < gram->ranges * count; i++) {
        struct pm_index_segment segment = segments[i / gram->ranges];
        uint64_t first_gram = pm_grams_below(scheme, segment.from);
        uint32_t lowest, highest;
        pm_gram_range(scheme, gram, i % gram->ranges, &lowest, &highest);
        PM_SQL_TRY(pm_pages_seek(&lookup->pages, table, segment, lowest, false));
        pm_page_skip_below(&lookup->pages.page, lowest);
        pm_posting posting = 0;
        int rc;
        while ((rc = pm_pages_next(&lookup->pages, &posting)) == SQLITE_ROW &&
               posting >> 32 <= highest) {
            uint64_t position = (first_gram + (uint32_t)posting) * scheme->stride;
            if (posting >> 32 < lowest)
                continue;
            if (most-- == 0)
                return SQLITE_DONE;
            if (position >= gram->offset)
                PM_SQL_TRY(visit(lookup, position - gram->offset));
        }
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
    }
    return SQLITE_OK;
}

/* Drops the probe's candidates that another of its grams lacks, if asking is cheaper than
 * verifying. */
static int narrow_down(struct lookup *lookup, const struct pm_gram *gram)
{
    size_t count, segments, kept = lookup->first;
    struct candidate *all = candidates_of(lookup, &count);
    (void)pm_segments_of(lookup->state, &segments);
    size_t saving = (count - lookup->first) * PM_CANDIDATE_COST;
    if ((double)(gram->ranges * segments * PM_LOOK_UP_COST) + gram->postings * POSTING_COST >=
        (double)saving)
        return SQLITE_OK;
    qsort(all + lookup->first, count - lookup->first, sizeof *all, by_position);
    for (size_t i = lookup->first; i < count; i++)
        all[i].is_confirmed = false;
    int rc = visit_gram(lookup, gram, pm_min(saving / POSTING_COST / 8, lookup->most_candidates),
                        confirm_candidate);
    if (rc != SQLITE_OK)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    for (size_t i = lookup->first; i < count; i++)
        if (all[i].is_confirmed)
            all[kept++] = all[i];
    lookup->candidates.size = kept * sizeof *all;
    return SQLITE_OK;
}

/* Takes the first gram that is not in a repeat, and narrows down by the next. */
static int run_probe(struct lookup *lookup)
{
    const struct pm_gram *gram = lookup->plan.probes[lookup->probe].grams,
                         *end = gram + PM_GRAM_CHOICES;
    int rc = SQLITE_DONE;
    (void)candidates_of(lookup, &lookup->first);
    for (; rc == SQLITE_DONE && gram < end && gram->length > 0; gram++) {
        lookup->candidates.size = lookup->first * sizeof(struct candidate);
        rc = visit_gram(lookup, gram, lookup->most_candidates - lookup->first, add_candidate);
    }
    return rc == SQLITE_OK && gram < end && gram->length > 0 ? narrow_down(lookup, gram) : rc;
}

static int add_window(struct pm_buffer *windows, struct pm_row_window window)
{
    return pm_result_code(pm_buffer_append(windows, &window, sizeof window));
}

/* A candidate that lies in no row belonged to one that has been deleted. */
static int add_candidates_windows(struct lookup *lookup, struct pm_buffer *windows)
{
    size_t count;
    struct candidate *candidates = candidates_of(lookup, &count);
    bool has_deleted = lookup->state->counters.letters <
                       lookup->state->counters.end - lookup->state->counters.start;
    struct pm_stored_row row = {0};
    if (count == 0)
        return SQLITE_OK;
    qsort(candidates, count, sizeof *candidates, by_position);
    for (const struct candidate *at = candidates; at < candidates + count; at++) {
        int rc = at->position < pm_row_end(&row)
                     ? SQLITE_ROW
                     : pm_reader_row_from(lookup->reader, at->position, &row);
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
        if (rc == SQLITE_DONE || at->position < row.position) {
            if (!has_deleted && at->position >= lookup->state->counters.start)
                return pm_shadow_damaged(&lookup->reader->table->shadow,
                                         "the index leads to no sequence; run 'integrity-check'");
            continue;
        }
        const struct pm_index_probe *probe = &lookup->plan.probes[at->probe];
        size_t offset = (size_t)(at->position - row.position);
        struct pm_row_window window = {row, 0, row.size};
        if (!lookup->plan.needs_whole_rows && row.kind != PM_ROW_UTF8)
            window = (struct pm_row_window){row, pm_less(offset, probe->before),
                                            pm_min(offset + probe->after, row.size)};
        PM_SQL_TRY(add_window(windows, window));
    }
    return SQLITE_OK;
}

static int add_unindexed_rows(struct lookup *lookup, struct pm_buffer *windows)
{
    struct pm_stored_row row;
    for (uint64_t position = lookup->state->counters.indexed;
         position < lookup->state->counters.end; position = pm_row_end(&row)) {
        int rc = pm_reader_row_from(lookup->reader, position, &row);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        PM_SQL_TRY(add_window(windows, (struct pm_row_window){row, 0, row.size}));
    }
    return SQLITE_OK;
}

static int by_rowid_and_offset(const void *left, const void *right)
{
    const struct pm_row_window *a = left, *b = right;
    if (a->row.rowid != b->row.rowid)
        return a->row.rowid < b->row.rowid ? -1 : 1;
    return (a->from > b->from) - (a->from < b->from);
}

static void sort_and_join(struct pm_buffer *buffer)
{
    struct pm_row_window *windows = (struct pm_row_window *)buffer->bytes, *last = windows;
    size_t count = buffer->size / sizeof *windows;
    if (count < 2)
        return;
    qsort(windows, count, sizeof *windows, by_rowid_and_offset);
    for (size_t i = 1; i < count; i++) {
        if (windows[i].row.position == last->row.position && windows[i].from <= last->until)
            last->until = pm_min(pm_max(last->until, windows[i].until), last->row.size);
        else
            *++last = windows[i];
    }
    buffer->size = (size_t)(last + 1 - windows) * sizeof *windows;
}

static int look_up(struct lookup *lookup, struct pm_arena *arena, pm_bytes pattern,
                   const struct pm_options *options, struct pm_buffer *windows)
{
    const struct pm_scheme *scheme = &lookup->reader->table->scheme;
    const struct pm_index_state *state = lookup->state;
    struct pm_index_size size = {
        .grams = pm_grams_below(scheme, state->counters.indexed - state->counters.start)};
    (void)pm_segments_of(state, &size.segments);
    if (size.segments == 0)
        return SQLITE_DONE;
    PM_SQL_TRY(
        pm_result_code(pm_plan_probes(arena, scheme, size, pattern, options, &lookup->plan)));
    /* What a scan would cost. Candidates that lie close together share their blocks, so those that
     * come unexpectedly may be more. */
    double budget =
        (double)(lookup->letters * (1 + pm_allowance(options))) / LETTERS_PER_NANOSECOND +
        LEAST_BUDGET;
    if (lookup->plan.cost > budget)
        return SQLITE_DONE;
    lookup->most_candidates = pm_min((size_t)(2 * budget / PM_CANDIDATE_COST), MOST_CANDIDATES);
    for (; lookup->probe < lookup->plan.count; lookup->probe++)
        PM_SQL_TRY(run_probe(lookup));
    PM_SQL_TRY(add_candidates_windows(lookup, windows));
    PM_SQL_TRY(add_unindexed_rows(lookup, windows));
    sort_and_join(windows);
    return SQLITE_OK;
}

int pm_look_up(struct pm_stream_reader *reader, const struct pm_index_state *state,
               pm_bytes pattern, const struct pm_options *options, uint64_t letters,
               struct pm_buffer *windows)
{
    struct pm_arena arena = {.host = windows->host};
    struct lookup lookup = {
        .reader = reader, .state = state, .letters = letters, .candidates.host = windows->host};
    windows->size = 0;
    int rc = look_up(&lookup, &arena, pattern, options, windows);
    pm_buffer_free(&lookup.candidates);
    pm_arena_free(&arena);
    return rc;
}
