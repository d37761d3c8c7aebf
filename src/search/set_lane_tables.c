/* Builds a set's lanes: chooses the stretches of each variant, groups those that are alike, and
 * fills each group's table.
 *
 * A variant has one lane, unless it allows more errors than a lane can count. Then it is cut into
 * parts that share the errors out, so that every hit has one part within its share. */
#include "pattern/stretch.h"
#include "search/set_lanes.h"

#include <math.h>

enum { USUAL_VECTOR = 256 }; /* lanes. Costs go by AVX2, so that all CPUs choose alike */

/* In nanoseconds, from profiles of `make bench BENCH=short_rows`. */
static const double group_cost = 25, spelling_cost = 0.3, gate_cost = 1;

/* Of one row of a vector, for one letter. */
static double row_cost(const pm_set *set)
{
    size_t errors = pm_budget_for(&set->options, set->longest_verbatim + set->longest_span).total;
    return pm_allows_gaps(&set->options) ? 0.9 : errors > 3 ? 0.6 : errors > 0 ? 0.45 : 0.25;
}

static double cost_of_row(const pm_set *set, size_t lanes)
{
    bool is_halved = pm_allows_gaps(&set->options) && lanes <= USUAL_VECTOR / 2;
    return row_cost(set) * (is_halved ? 0.65 : ceil((double)lanes / USUAL_VECTOR));
}

static double candidate_cost(const pm_set *set)
{
    return set->way == PM_BY_SEEDS ? 30 : 250;
}

/* ---- Estimates ---- */

static size_t part_count(const struct pm_variant *variant)
{
    return variant->budget / (PM_MOST_LANE_ERRORS + 1U) + 1;
}

double pm_rows_needed(const pm_set *set, const struct pm_variant *variant)
{
    enum { BITS_NEEDED = 17 };
    double letters = BITS_NEEDED / set->letter_bits * (variant->has_classes ? 2.5 : 1);
    return fmin((double)variant->length,
                (double)part_count(variant) * letters + 2.2 * variant->budget);
}

/* The share of a text at which the gates of all members would be open. */
static double gate_rate(const pm_set *set)
{
    enum { SAMPLE = 32 };
    uint32_t heads[PM_MOST_GATES] = {0}, tails[PM_MOST_GATES] = {0};
    double rate = 1;
    for (size_t member = 0; member < pm_min(set->count, SAMPLE); member++) {
        const struct pm_variant *variant = pm_first_variant(set, member);
        for (size_t i = 0; i < PM_MOST_GATES; i++) {
            heads[i] |= i < pm_exact_head(set, variant) ? pm_letters_at(set, variant, i) : ~0U;
            tails[i] |= i < pm_exact_tail(set, variant)
                            ? pm_letters_at(set, variant, variant->length - 1 - i)
                            : ~0U;
        }
    }
    for (size_t i = 0; i < PM_MOST_GATES; i++)
        rate *= pm_share_of_letters(&set->shares, heads[i]) *
                pm_share_of_letters(&set->shares, tails[i]);
    return rate;
}

double pm_cost_of_rows(const pm_set *set, double all_rows, double most_of_a_variant)
{
    double per_row = cost_of_row(set, (size_t)ceil(all_rows / most_of_a_variant));
    return spelling_cost +
           most_of_a_variant * per_row * (pm_allows_gaps(&set->options) ? 1 : gate_rate(set));
}

/* ---- Stretches ---- */

struct builder {
    struct pm_arena *arena;
    const pm_set *set;
    struct pm_lanes *lanes;
    double tolerable_rate;
    struct pm_buffer listed, spare; /* entries: a lane's key, and its variant */
    struct pm_meter meter;
};

/* Lanes are sorted by strand if they may have gates, then by rows. */
enum { KEY_OF_ROWS = 16, KEY_OF_STRAND = 24 };

struct part {
    size_t from;
    uint8_t information[PM_FARTHEST_STRETCH];
    struct pm_stretch_search search;
};

/* Letters that many members share tell none of them apart, so they count for little. */
static void read_part(const pm_set *set, const struct pm_variant *variant, size_t index,
                      struct part *part)
{
    size_t whole = variant->budget + 1U, parts = part_count(variant);
    size_t before = whole * index / parts, after = whole * (index + 1) / parts;
    part->from = pm_share_of(variant->length, before, whole);
    size_t length =
        pm_min(pm_share_of(variant->length, after, whole) - part->from, PM_FARTHEST_STRETCH);
    bool is_shared[PM_LONGEST_FLANKED];
    bool has_shared = pm_mark_shared(set, variant, is_shared) > 0;
    for (size_t i = 0, at = part->from; i < length; i++, at++) {
        uint8_t units = variant->has_classes ? pm_information_of(pm_share_of_letters(
                                                   &set->shares, pm_letters_at(set, variant, at)))
                                             : set->information[variant->letters[at]];
        part->information[i] = has_shared && is_shared[at] ? units / 4 : units;
    }
    /* Stretches that lie next to the exact end agree on where its gates are. */
    part->search = (struct pm_stretch_search){
        part->information, length, after - before - 1, pm_allows_gaps(&set->options),
        .prefers_last = pm_exact_tail(set, variant) > pm_exact_head(set, variant)};
}

/* Adds the share of a text's positions that pass to `rate`. */
static pm_status list_variant(struct builder *builder, size_t at, double *rate)
{
    const pm_set *set = builder->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    bool may_have_gates =
        !builder->lanes->has_gaps && pm_exact_head(set, variant) + pm_exact_tail(set, variant) > 0;
    if (variant->length <= variant->budget) {
        *rate = INFINITY;
        return PM_OK;
    }
    for (size_t index = 0; index < part_count(variant); index++) {
        struct part part;
        read_part(set, variant, index, &part);
        struct pm_stretch stretch =
            pm_shortest_stretch(&part.search, builder->tolerable_rate, PM_MOST_ROWS);
        *rate += stretch.rate;
        PM_TRY(pm_entries_add(&builder->listed,
                              (uint64_t)(may_have_gates && variant->minus) << KEY_OF_STRAND |
                                  (stretch.until - stretch.from) << KEY_OF_ROWS | index,
                              at));
        PM_TRY(pm_meter_spend(&builder->meter, 200 + 20 * part.search.length));
    }
    return PM_OK;
}

static pm_status list_member(struct builder *builder, uint32_t member, struct pm_buffer *refused)
{
    const pm_set *set = builder->set;
    size_t size = builder->listed.size;
    double rate = 0;
    for (size_t at = pm_variants_from(set, member); at < pm_variants_from(set, member + 1U);
         at = pm_variant_after(set, at))
        if (pm_variant_at(set, at)->sought)
            PM_TRY(list_variant(builder, at, &rate));
    PM_ASSERT(refused || rate < INFINITY);
    if (!refused ||
        (builder->listed.size > size && rate * candidate_cost(set) < 4 * set->standalone_cost))
        return PM_OK;
    builder->listed.size = size;
    return pm_buffer_append(refused, &member, sizeof member);
}

/* ---- Tables ---- */

/* What a lane was given when its group's rows were known. */
struct placed {
    const struct pm_variant *variant;
    size_t from, until, errors;
    double rate;
    struct part part;
};

static void set_lane(pm_plane *plane, size_t lane, uint64_t bit)
{
    plane->words[lane / 64] |= (bit & 1) << lane % 64;
}

/* A lane without a pattern misses in every row. */
static uint32_t letters_in_row(const pm_set *set, const struct pm_lane_table *table,
                               const struct placed *placed, size_t lane, size_t row)
{
    if (lane >= table->lanes)
        return 0;
    size_t from_end = table->rows - row;
    return from_end > placed[lane].until - placed[lane].from
               ? UINT32_MAX
               : pm_letters_at(set, placed[lane].variant, placed[lane].until - from_end);
}

/* One transposition turns the letters of two rows, lane by lane, into planes, letter by letter. */
static void fill_misses(const struct builder *builder, const struct pm_lane_table *table,
                        const struct placed *placed, pm_plane *misses)
{
    size_t stride = builder->lanes->planes_per_letter;
    for (size_t row = 0; row < table->rows; row += 2) {
        pm_plane planes[64];
        for (size_t lane = 0; lane < PM_PLANE_LANES; lane++)
            planes[lane % 64].words[lane / 64] =
                ~(letters_in_row(builder->set, table, placed, lane, row) |
                  (uint64_t)letters_in_row(builder->set, table, placed, lane, row + 1) << 32);
        builder->arena->host->kernels->planes.transpose(planes);
        for (size_t bit = 0; bit < 64; bit++)
            misses[bit % 32 * stride + row + bit / 32] = planes[bit];
    }
    for (size_t lane = 0; lane < PM_PLANE_LANES; lane++) {
        size_t rows = lane < table->lanes ? placed[lane].until - placed[lane].from : table->rows;
        for (size_t row = table->rows - rows; row < table->rows; row++)
            set_lane(&misses[PM_OUTSIDE * stride + row], lane, 1);
    }
}

static void fill_counters(struct pm_lane_table *table, const struct placed *placed, bool has_gaps,
                          pm_plane *counters)
{
    size_t most_errors = 0, highest_start = 0;
    for (const struct placed *lane = placed; lane < placed + table->lanes; lane++) {
        most_errors = pm_max(most_errors, lane->errors);
        highest_start = pm_max(highest_start, lane->until - lane->from - lane->errors - 1);
    }
    table->width = pm_counter_width(has_gaps, most_errors, highest_start);
    for (size_t lane = 0; lane < PM_PLANE_LANES; lane++) {
        uint64_t start = (uint64_t)1 << table->width;
        if (lane < table->lanes)
            start = (has_gaps ? placed[lane].until - placed[lane].from : start) -
                    placed[lane].errors - 1;
        for (size_t bit = 0; bit <= table->width; bit++)
            set_lane(&counters[bit], lane, start >> bit);
    }
}

static bool is_exact_at(const pm_set *set, const struct pm_variant *variant, size_t position)
{
    return position < variant->length &&
           (position < pm_exact_head(set, variant) ||
            position >= variant->length - pm_exact_tail(set, variant));
}

/* Tries the outermost exact letters of the first lane. Gives the share of a text that passes. */
static double choose_gates(const pm_set *set, const struct placed *placed,
                           struct pm_lane_group *group)
{
    size_t count = 0, length = placed->variant->length;
    double rate = 1;
    for (size_t i = 0; i < 2 * (size_t)PM_MOST_GATES && count < PM_MOST_GATES; i++) {
        size_t position = i % 2 ? length - 1 - i / 2 : i / 2;
        struct pm_gate gate = {(int32_t)(position + 1 - placed->until), 0};
        for (const struct placed *lane = placed;
             lane < placed + group->table.lanes && gate.letters != UINT32_MAX; lane++) {
            size_t at = lane->until - 1 + (size_t)gate.offset; /* wraps before the variant */
            gate.letters |= is_exact_at(set, lane->variant, at)
                                ? pm_letters_at(set, lane->variant, at)
                                : UINT32_MAX;
        }
        double share = pm_share_of_letters(&set->shares, gate.letters);
        if (share < 0.8) {
            group->gates[count++] = gate;
            rate *= share;
        }
    }
    return rate;
}

static size_t rows_of(const struct pm_entry *entry)
{
    return pm_round_up(entry->key >> KEY_OF_ROWS & UINT8_MAX, 2);
}

/* Gives every lane its best stretch of so many rows, and gives the sum of their pass rates. */
static double place_lanes(struct placed *placed, size_t count, size_t rows)
{
    double rate = 0;
    for (struct placed *lane = placed; lane < placed + count; lane++) {
        struct pm_stretch stretch = pm_best_stretch(&lane->part.search, rows);
        lane->from = lane->part.from + stretch.from;
        lane->until = lane->part.from + stretch.until;
        rate += lane->rate = rows > lane->errors ? stretch.rate : INFINITY;
    }
    return rate;
}

/* All lanes of a group have the same rows. So the few that want most may have to make do. */
static size_t settle_rows(const struct builder *builder, struct placed *placed, size_t count,
                          size_t rows)
{
    double rate = place_lanes(placed, count, rows);
    for (; rows > 2; rows -= 2) {
        double with_fewer = place_lanes(placed, count, rows - 2);
        if ((with_fewer - rate) * candidate_cost(builder->set) >
            2 * cost_of_row(builder->set, count))
            break;
        rate = with_fewer;
    }
    return rows;
}

static pm_status fill_group(struct builder *builder, const struct pm_entry *entries, size_t count,
                            struct placed *placed, struct pm_lane_group *group)
{
    const pm_set *set = builder->set;
    struct pm_lanes *lanes = builder->lanes;
    size_t planes = (PM_OUTSIDE + 1) * lanes->planes_per_letter, most_errors = 0;
    uint8_t *memory =
        (uint8_t *)PM_NEW(builder->arena, pm_plane, planes + PM_LANE_COUNTER_BITS + 2);
    group->lanes = PM_NEW(builder->arena, struct pm_lane, count);
    if (!memory || !group->lanes)
        return PM_NO_MEMORY;
    for (size_t lane = 0; lane < count; lane++) {
        placed[lane].variant = pm_variant_at(set, entries[lane].value);
        read_part(set, placed[lane].variant, entries[lane].key & UINT16_MAX, &placed[lane].part);
        placed[lane].errors = placed[lane].part.search.errors;
        most_errors = pm_max(most_errors, placed[lane].errors);
        size_t shortest =
            placed[lane].variant->length - pm_budget_of(set, placed[lane].variant).gaps;
        group->shortest_hit = lane ? pm_min(group->shortest_hit, shortest) : shortest;
    }
    size_t rows = settle_rows(builder, placed, count, rows_of(&entries[count - 1]));
    double rate = place_lanes(placed, count, rows);
    for (size_t lane = 0; lane < count; lane++)
        group->lanes[lane] =
            (struct pm_lane){(uint32_t)entries[lane].value, (uint32_t)placed[lane].until};
    lanes->lead = pm_max(lanes->lead, rows + most_errors);
    pm_plane *misses = (pm_plane *)(memory + -(uintptr_t)memory % sizeof(pm_plane));
    group->table = (struct pm_lane_table){misses,
                                          misses + PM_OUTSIDE * lanes->planes_per_letter,
                                          misses + planes,
                                          count,
                                          rows,
                                          .reach = rows + most_errors};
    fill_misses(builder, &group->table, placed, misses);
    fill_counters(&group->table, placed, lanes->has_gaps, misses + planes);
    for (size_t i = 0; i < PM_MOST_GATES; i++)
        group->gates[i].letters = UINT32_MAX;
    double open = lanes->has_gaps ? 1 : choose_gates(set, placed, group);
    for (const struct placed *lane = placed; lane < placed + count; lane++)
        lanes->rerun_rate += pm_span_around(set, lane->variant) == PM_ANY_SPAN ? lane->rate : 0;
    if (open < 1 &&
        (group == lanes->groups || memcmp(group->gates, group[-1].gates, sizeof group->gates) != 0))
        lanes->cost.per_letter += gate_cost;
    lanes->cost.per_text += group_cost;
    lanes->cost.per_letter +=
        open * ((double)rows * cost_of_row(set, count) + rate * candidate_cost(set));
    return pm_meter_spend(&builder->meter, count * (200 + 10 * rows));
}

/* The lanes of the group that starts with the first entry. */
static size_t group_size(const struct pm_entry *entries, size_t left)
{
    size_t count = 1;
    while (count < pm_min(left, PM_PLANE_LANES) &&
           entries[count].key >> KEY_OF_STRAND == entries->key >> KEY_OF_STRAND)
        count++;
    return count;
}

static pm_status fill_groups(struct builder *builder)
{
    struct pm_lanes *lanes = builder->lanes;
    PM_TRY(pm_entries_sort(&builder->listed, &builder->spare));
    size_t count;
    const struct pm_entry *entries = pm_entries_of(&builder->listed, &count);
    PM_TRY(pm_buffer_reset(&builder->spare, pm_min(count, PM_PLANE_LANES) * sizeof(struct placed)));
    /* An odd number keeps the letters' planes from falling into the same sets of the cache. */
    for (size_t i = 0; i < count; i++)
        lanes->planes_per_letter = pm_max(lanes->planes_per_letter, rows_of(&entries[i]) + 1);
    if (!(lanes->groups = PM_NEW(builder->arena, struct pm_lane_group, count / PM_PLANE_LANES + 2)))
        return PM_NO_MEMORY;
    for (size_t first = 0, size; first < count; first += size) {
        size = group_size(entries + first, count - first);
        PM_TRY(fill_group(builder, entries + first, size, (struct placed *)builder->spare.bytes,
                          &lanes->groups[lanes->group_count++]));
    }
    return PM_OK;
}

static bool is_ranked(const pm_set *set, size_t member, size_t lowest, size_t highest)
{
    size_t rank = pm_first_variant(set, member)->rank;
    return rank >= lowest && rank <= highest;
}

pm_status pm_lanes_build(struct pm_arena *arena, const pm_set *set, size_t lowest_rank,
                         size_t highest_rank, struct pm_buffer *refused, struct pm_lanes *lanes)
{
    *lanes =
        (struct pm_lanes){.has_gaps = pm_allows_gaps(&set->options), .cost = {0, spelling_cost}};
    size_t members = 1;
    for (size_t member = 0; member < set->count; member++)
        members += is_ranked(set, member, lowest_rank, highest_rank);
    /* One more row is worth having while it saves more in candidates than it costs. */
    struct builder builder = {arena, set, lanes,
                              .tolerable_rate = 1.5 * row_cost(set) / candidate_cost(set) /
                                                (double)pm_min(members, USUAL_VECTOR)};
    builder.listed.host = builder.spare.host = builder.meter.host = arena->host;
    pm_status status = PM_OK;
    for (uint32_t member = 0; member < set->count && status == PM_OK; member++)
        if (is_ranked(set, member, lowest_rank, highest_rank))
            status = list_member(&builder, member, refused);
    if (status == PM_OK)
        status = fill_groups(&builder);
    pm_buffer_free(&builder.listed);
    pm_buffer_free(&builder.spare);
    return status;
}
