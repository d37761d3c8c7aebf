/* Seed and verify: the postings of a pattern's seeds give candidate positions, and the blocks'
 * directories turn those into regions of rows. */
#include "index/lookup.h"
#include "index/pages.h"
#include "packed/seed_plan.h"
#include "pattern/fast_paths.h"

#include <stdlib.h>

/* Nanoseconds. */
enum { EXTRA_TIME = 300000, POSTING_COST = 15, ROW_COST = 100 };
enum { MOST_CANDIDATES = 1 << 20 };

/* Where a piece of the pattern may start. */
struct candidate {
    uint64_t position;
    uint32_t seed;
    bool is_confirmed;
};

struct lookup {
    struct pm_block_reader *reader;
    const struct pm_index_state *state;
    double time_limit;
    struct pm_seed_plan plan;
    size_t most_candidates;
    struct pm_buffer candidates;
    size_t first; /* of the present seed's candidates */
    uint32_t seed;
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
    return pm_compare(a->position, b->position);
}

typedef int position_visitor(struct lookup *lookup, uint64_t position);

static int add_candidate(struct lookup *lookup, uint64_t position)
{
    struct candidate candidate = {position, lookup->seed, false};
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

/* Visits the start of the piece for each posting of a k-mer. SQLITE_DONE if there are over
 * `most`. */
static int visit_kmer(struct lookup *lookup, const struct pm_kmer *kmer, size_t most,
                      position_visitor *visit)
{
    struct pm_index_table *table = lookup->reader->table;
    const struct pm_scheme *scheme = &table->scheme;
    for (size_t i = 0; i < kmer->ranges * pm_segment_count(lookup->state); i++) {
        struct pm_index_segment segment = pm_segments_of(lookup->state)[i / kmer->ranges];
        uint64_t first_kmer = pm_kmers_below(scheme, segment.from);
        uint32_t lowest, highest;
        pm_kmer_range(scheme, kmer, i % kmer->ranges, &lowest, &highest);
        PM_SQL_TRY(pm_pages_seek(&lookup->pages, table, segment, lowest, false));
        pm_page_skip_below(&lookup->pages.page, lowest);
        pm_posting posting = 0;
        int rc;
        while ((rc = pm_pages_next(&lookup->pages, &posting)) == SQLITE_ROW &&
               posting >> 32 <= highest) {
            uint64_t position = (first_kmer + (uint32_t)posting) * scheme->stride;
            if (posting >> 32 < lowest)
                continue;
            if (most-- == 0)
                return SQLITE_DONE;
            if (position >= kmer->offset)
                PM_SQL_TRY(visit(lookup, position - kmer->offset));
        }
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
    }
    return SQLITE_OK;
}

/* Drops the seed's candidates that lack a second k-mer, if looking that up is cheaper than
 * verifying them. */
static int intersect(struct lookup *lookup, const struct pm_kmer *kmer)
{
    size_t count, segments = pm_segment_count(lookup->state), kept = lookup->first;
    struct candidate *all = candidates_of(lookup, &count);
    uint64_t saving = (uint64_t)(count - lookup->first) * PM_CANDIDATE_COST;
    if (!pm_is_enabled(lookup->candidates.host, PM_FILTER_INDEX_PAIRS) ||
        (double)(kmer->ranges * segments * PM_LOOK_UP_COST) + kmer->postings * POSTING_COST >=
            (double)saving)
        return SQLITE_OK;
    qsort(all + lookup->first, count - lookup->first, sizeof *all, by_position);
    for (size_t i = lookup->first; i < count; i++)
        all[i].is_confirmed = false;
    int rc = visit_kmer(lookup, kmer,
                        pm_min((size_t)(saving / POSTING_COST / 8), lookup->most_candidates),
                        confirm_candidate);
    if (rc != SQLITE_OK)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    for (size_t i = lookup->first; i < count; i++)
        if (all[i].is_confirmed)
            all[kept++] = all[i];
    lookup->candidates.size = kept * sizeof *all;
    return SQLITE_OK;
}

/* Adds the candidates of the seed's first k-mer that is not too frequent, and intersects them with
 * the next. SQLITE_DONE if all are too frequent. */
static int run_seed(struct lookup *lookup)
{
    const struct pm_kmer *kmer = lookup->plan.seeds[lookup->seed].kmers,
                         *end = kmer + PM_KMER_CHOICES;
    int rc = SQLITE_DONE;
    (void)candidates_of(lookup, &lookup->first);
    for (; rc == SQLITE_DONE && kmer < end && kmer->length > 0; kmer++) {
        lookup->candidates.size = lookup->first * sizeof(struct candidate);
        rc = visit_kmer(lookup, kmer, lookup->most_candidates - lookup->first, add_candidate);
    }
    return rc == SQLITE_OK && kmer < end && kmer->length > 0 ? intersect(lookup, kmer) : rc;
}

static int add_region(struct pm_buffer *regions, struct pm_row_region region)
{
    return pm_result_code(pm_buffer_append(regions, &region, sizeof region));
}

/* A candidate that lies in no row belonged to one that has been deleted. */
static int add_candidates_regions(struct lookup *lookup, struct pm_buffer *regions)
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
        const struct pm_index_seed *seed = &lookup->plan.seeds[at->seed];
        size_t offset = (size_t)(at->position - row.position);
        struct pm_row_region region = {row, 0, row.size};
        if (!lookup->plan.needs_whole_rows && row.kind != PM_ROW_UTF8)
            region = (struct pm_row_region){row, pm_sub_sat(offset, seed->before),
                                            pm_min(offset + seed->after, row.size)};
        PM_SQL_TRY(add_region(regions, region));
    }
    return SQLITE_OK;
}

static int add_unindexed_rows(struct lookup *lookup, struct pm_buffer *regions)
{
    struct pm_stored_row row;
    for (uint64_t position = lookup->state->counters.indexed;
         position < lookup->state->counters.end; position = pm_row_end(&row)) {
        int rc = pm_reader_row_from(lookup->reader, position, &row);
        if (rc != SQLITE_ROW)
            return rc == SQLITE_DONE ? SQLITE_OK : rc;
        PM_SQL_TRY(add_region(regions, (struct pm_row_region){row, 0, row.size}));
    }
    return SQLITE_OK;
}

static int by_rowid_and_offset(const void *left, const void *right)
{
    const struct pm_row_region *a = left, *b = right;
    if (a->row.rowid != b->row.rowid)
        return a->row.rowid < b->row.rowid ? -1 : 1;
    return pm_compare(a->from, b->from);
}

static void sort_and_join(struct pm_buffer *buffer)
{
    struct pm_row_region *regions = (struct pm_row_region *)buffer->bytes, *last = regions;
    size_t count = buffer->size / sizeof *regions;
    if (count < 2)
        return;
    qsort(regions, count, sizeof *regions, by_rowid_and_offset);
    for (size_t i = 1; i < count; i++) {
        if (regions[i].row.position == last->row.position && regions[i].from <= last->until)
            last->until = pm_min(pm_max(last->until, regions[i].until), last->row.size);
        else
            *++last = regions[i];
    }
    buffer->size = (size_t)(last + 1 - regions) * sizeof *regions;
}

/* An inexact plan needs a table without non-ASCII text. Finding out reads every row, so a table
 * with too many rows is assumed to have some. */
static int allows_inexact_plan(const struct lookup *lookup, bool *allows)
{
    uint64_t answer = 0;
    PM_SQL_TRY(pm_index_ask(lookup->reader->table, PM_HAS_NO_UTF8,
                            (uint64_t)(lookup->time_limit / 10 / ROW_COST), &answer));
    *allows = answer == 1;
    return SQLITE_OK;
}

/* SQLITE_DONE if no plan fits the time limit. */
static int make_plan(struct lookup *lookup, struct pm_arena *arena, pm_bytes pattern,
                     const pm_scan *scan, struct pm_index_size size)
{
    for (;;) {
        PM_SQL_TRY(pm_result_code(pm_plan_seeds(arena, &lookup->reader->table->scheme, size,
                                                pattern, scan, &lookup->plan)));
        if (lookup->plan.cost > lookup->time_limit)
            return SQLITE_DONE;
        if (lookup->plan.is_inexact)
            PM_SQL_TRY(allows_inexact_plan(lookup, &size.may_be_inexact));
        if (!lookup->plan.is_inexact || size.may_be_inexact)
            return SQLITE_OK;
    }
}

static int look_up(struct lookup *lookup, struct pm_arena *arena, pm_bytes pattern,
                   const pm_scan *scan, struct pm_buffer *regions)
{
    const struct pm_scheme *scheme = &lookup->reader->table->scheme;
    const struct pm_index_state *state = lookup->state;
    struct pm_index_size size = {
        .kmers = pm_kmers_below(scheme, state->counters.indexed - state->counters.start),
        .segments = pm_segment_count(state),
        .may_be_inexact = true};
    if (size.segments == 0)
        return SQLITE_DONE;
    PM_SQL_TRY(make_plan(lookup, arena, pattern, scan, size));
    /* Nearby candidates share blocks and cost less, so allow twice as many as the limit pays
     * for. */
    lookup->most_candidates =
        pm_min((size_t)(2 * lookup->time_limit / PM_CANDIDATE_COST), MOST_CANDIDATES);
    for (; lookup->seed < lookup->plan.count; lookup->seed++)
        PM_SQL_TRY(run_seed(lookup));
    PM_SQL_TRY(add_candidates_regions(lookup, regions));
    PM_SQL_TRY(add_unindexed_rows(lookup, regions));
    sort_and_join(regions);
    return SQLITE_OK;
}

int pm_look_up(struct pm_block_reader *reader, const struct pm_index_state *state, pm_bytes pattern,
               const pm_scan *scan, double *time, struct pm_buffer *regions)
{
    struct pm_arena arena = {.host = regions->host};
    struct lookup lookup = {.reader = reader,
                            .state = state,
                            .time_limit = *time + EXTRA_TIME,
                            .candidates.host = regions->host};
    regions->size = 0;
    int rc = look_up(&lookup, &arena, pattern, scan, regions);
    *time = lookup.plan.cost;
    pm_buffer_free(&lookup.candidates);
    pm_arena_free(&arena);
    return rc;
}
