/* Chooses a set's hash tables, by an estimate of the nanoseconds that a letter of text will cost.
 * Members are ranked by the length of their shortest piece. The lowest ranks may go without seeds,
 * in lanes or standalone. The others are split into ranges with a table each, so that a few short
 * patterns do not shorten all k-mers. */
#include "pattern/fast_paths.h"
#include "pattern/stretch.h"
#include "search/set_keywords.h"
#include "search/set_lanes.h"

#include <math.h>

enum { LONGEST_STRIDE = 8, SEEDS_WORTH_A_STRIDE = 1 << 19, CROWD = 24 };

struct census {
    struct rank {
        size_t members, pieces;
        double rows, most_rows; /* that lanes would have: in all, and for one variant */
    } ranks[PM_HIGHEST_RANK + 1];
    double chance[PM_LONGEST_KMER + 1]; /* of a k-mer of each length */
    double candidate_cost;
    double aligning_cost; /* more for a short k-mer, whose few neighbours let more pass */
    size_t longest_stride;
};

static enum pm_text_kind kind_of_texts(const pm_set *set)
{
    if (set->alphabet.molecule != PM_PLAIN_TEXT)
        return set->alphabet.molecule == PM_DNA ? PM_LIKE_DNA : PM_LIKE_PROTEIN;
    uint8_t sample[256];
    size_t size = 0;
    for (size_t member = 0; member < set->count && size < sizeof sample; member++) {
        const struct pm_variant *variant = pm_first_variant(set, member);
        size_t taken = pm_min(variant->length, sizeof sample - size);
        memcpy(sample + size, variant->letters, taken);
        size += taken;
    }
    return pm_guess_text_kind(sample, size, false);
}

static void expect_texts(pm_set *set)
{
    enum pm_text_kind kind = kind_of_texts(set);
    set->shares = pm_shares_of(kind);
    set->letter_bits = -log2(kind == PM_LIKE_DNA ? 0.27 : kind == PM_LIKE_PROTEIN ? 0.065 : 0.18);
    for (size_t letter = 0; letter < 256; letter++)
        set->information[letter] =
            pm_information_of(pm_share_of_letters(&set->shares, set->low_bits[letter]));
}

static bool may_have_lanes(const pm_set *set)
{
    return (set->way == PM_BY_SEEDS || set->way == PM_BY_REGIONS) &&
           pm_is_enabled(set->arena.host, PM_FILTER_SET_LANES);
}

/* A member's rank is the length of its shortest piece, which limits the k-mers that can find it. */
static void rank_member(pm_set *set, size_t member, struct census *census)
{
    size_t from = pm_variants_from(set, member), until = pm_variants_from(set, member + 1);
    size_t rank = SIZE_MAX;
    struct rank own = {0};
    for (size_t at = from; at < until; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        struct pm_pieces pieces;
        if (!variant->sought)
            continue;
        pm_pieces_of(set, variant, &pieces);
        rank = pm_min(rank, pieces.shortest);
        own.pieces += pieces.shortest ? pieces.count : 0;
        own.rows += own.most_rows = pm_rows_needed(set, variant);
    }
    /* Under `wild` a hit may lack all its seeds, and only lanes make up for that. */
    if (rank == SIZE_MAX || set->way == PM_ONE_BY_ONE ||
        (set->alphabet.wild && !may_have_lanes(set)))
        rank = 0;
    for (size_t at = from; at < until; at = pm_variant_after(set, at))
        pm_variant_at(set, at)->rank = (uint8_t)rank;
    struct rank *all = &census->ranks[rank];
    *all = (struct rank){all->members + 1, all->pieces + own.pieces, all->rows + own.rows,
                         fmax(all->most_rows, own.most_rows)};
}

/* With `at`, only a dozen letters of a text are searched, and a member without seeds costs no more
 * than a lane of the bit-parallel filter. */
static void estimate_costs(pm_set *set, struct census *census)
{
    bool has_gaps = pm_allows_gaps(&set->options), has_errors = pm_allows_errors(&set->options);
    double errors = (double)pm_budget_for(&set->options, set->longest_span).total;
    census->longest_stride = pm_is_anchored(set) ? 1 : LONGEST_STRIDE;
    if (pm_is_anchored(set)) {
        census->candidate_cost = has_gaps ? 20 : 10;
        set->standalone_cost = has_gaps ? 0.03 : 0.01;
        return;
    }
    census->candidate_cost = has_gaps ? 12 : has_errors ? 7 : 30;
    census->aligning_cost = has_gaps ? errors * (errors + 1) : 0;
    set->standalone_cost = set->options.has[PM_OPTION_REGEX]  ? 2
                           : !has_gaps                        ? (has_errors ? 0.5 : 0.25)
                           : errors <= PM_MOST_FILTERED_EDITS ? 0.5 + 0.2 * errors
                                                              : 6 + errors / 4;
}

static pm_status take_census(pm_set *set, struct census *census)
{
    struct pm_meter meter = {.host = set->arena.host};
    *census = (struct census){.chance = {1}};
    expect_texts(set);
    estimate_costs(set, census);
    PM_TRY(pm_find_flanks(set));
    for (size_t kmer = 1; kmer <= PM_LONGEST_KMER; kmer++)
        census->chance[kmer] = exp2(-set->letter_bits * (double)kmer);
    for (size_t member = 0; member < set->count; member++) {
        rank_member(set, member, census);
        PM_TRY(pm_meter_spend(&meter, 32 + pm_first_variant(set, member)->length));
    }
    return PM_OK;
}

/* Chooses the k-mer length and the stride of a table whose ranks and pieces are set, and gives its
 * cost. */
static double shape_table(const struct census *census, struct pm_seed_table *table)
{
    size_t longest_stride =
        pm_min(pm_max(SEEDS_WORTH_A_STRIDE / table->pieces, 1), census->longest_stride);
    double least = INFINITY;
    for (size_t kmer = pm_min(table->lowest_rank, PM_LONGEST_KMER); kmer > 0; kmer--) {
        size_t stride = pm_min(table->lowest_rank - kmer + 1, longest_stride);
        double sample_cost =
            (table->pieces * stride > PM_SEEDS_IN_CACHE ? 1.5 : 1) + (kmer > 8 ? 0.3 : 0);
        double candidate_cost = census->candidate_cost + (kmer < 7 ? census->aligning_cost : 0);
        double cost = 0.15 + sample_cost / (double)stride +
                      (double)table->pieces * census->chance[kmer] * candidate_cost;
        if (cost < least) {
            least = cost;
            table->kmer = kmer;
            table->stride = stride;
        }
    }
    return least;
}

/* The members up to a rank, taken together. */
static struct rank ranks_up_to(const struct census *census, size_t last)
{
    struct rank sum = {0};
    for (const struct rank *rank = census->ranks; rank <= census->ranks + last; rank++)
        sum = (struct rank){sum.members + rank->members, 0, sum.rows + rank->rows,
                            fmax(sum.most_rows, rank->most_rows)};
    return sum;
}

static double cost_in_lanes(const pm_set *set, struct rank members)
{
    return may_have_lanes(set) && members.rows > 0
               ? pm_cost_of_rows(set, members.rows, members.most_rows)
               : INFINITY;
}

/* Splits the ranks by dynamic programming. best[rank] is the last table of the cheapest split up to
 * that rank, or has no pieces if none of those members has seeds. */
static void choose_tables(const pm_set *set, const struct census *census,
                          struct pm_seed_table best[PM_HIGHEST_RANK + 1])
{
    double costs[PM_HIGHEST_RANK + 1], without_seeds = 0;
    for (size_t last = 0; last <= PM_HIGHEST_RANK; last++) {
        if (census->ranks[last].members > 0) {
            struct rank members = ranks_up_to(census, last);
            without_seeds =
                fmin((double)members.members * set->standalone_cost, cost_in_lanes(set, members));
        }
        costs[last] = without_seeds;
        struct pm_seed_table table = {.highest_rank = last};
        for (table.lowest_rank = last; table.lowest_rank > 0; table.lowest_rank--) {
            table.pieces += census->ranks[table.lowest_rank].pieces;
            if (census->ranks[table.lowest_rank].pieces == 0)
                continue;
            double cost = costs[table.lowest_rank - 1] + shape_table(census, &table);
            if (cost < costs[last]) {
                costs[last] = cost;
                best[last] = table;
            }
        }
    }
}

static pm_status build_tables(pm_set *set, const struct census *census, struct pm_buffer *keywords)
{
    struct pm_seed_table best[PM_HIGHEST_RANK + 1] = {{0}};
    size_t rank, count = 0;
    choose_tables(set, census, best);
    for (rank = PM_HIGHEST_RANK; best[rank].pieces > 0; rank = best[rank].lowest_rank - 1)
        count++;
    set->highest_standalone_rank = rank;
    if (!(set->tables = PM_NEW(&set->arena, struct pm_seed_table, count)))
        return PM_NO_MEMORY;
    for (rank = PM_HIGHEST_RANK; set->table_count < count; rank = best[rank].lowest_rank - 1) {
        struct pm_seed_table *table = &set->tables[set->table_count++];
        *table = best[rank];
        /* Long texts are genomes, which have more near misses than random ones. */
        set->cost.per_letter +=
            shape_table(census, table) * (pm_allows_errors(&set->options) ? 2 : 1);
        double usual = (double)(table->pieces * table->stride) * census->chance[table->kmer];
        PM_TRY(pm_seeds_build(set, table, CROWD + (size_t)(8 * usual), keywords));
    }
    return PM_OK;
}

static pm_status list_all(pm_set *set, struct pm_buffer *keywords)
{
    set->cost.per_letter = 3; /* a step of the automaton */
    for (uint32_t at = 0; at < set->variants.size; at = (uint32_t)pm_variant_after(set, at))
        if (pm_variant_at(set, at)->sought)
            PM_TRY(pm_buffer_append(keywords, &at, sizeof at));
    return PM_OK;
}

/* ---- The members without seeds ---- */

/* Most of an exact member's cost on a usual row is in starting, which a long text does not feel. */
static struct pm_cost cost_one_by_one(const pm_set *set, size_t members)
{
    double per_letter = set->standalone_cost * (pm_allows_errors(&set->options) ? 1 : 0.25);
    double per_text = set->options.has[PM_OPTION_REGEX] ? 2 * PM_START_COST : PM_START_COST;
    return (struct pm_cost){per_text * (double)members, per_letter * (double)members};
}

/* Gives the members that lanes refuse. Lanes are built only if they would pay on a short read. */
static pm_status build_lanes(pm_set *set, const struct census *census, struct pm_buffer *refused)
{
    enum { SHORT_READ = 50 };
    struct rank members = ranks_up_to(census, set->highest_standalone_rank);
    if (cost_in_lanes(set, members) * SHORT_READ >
        pm_time_for(cost_one_by_one(set, members.members), SHORT_READ))
        return PM_OK;
    struct pm_lanes *lanes = PM_NEW(&set->arena, struct pm_lanes, 1);
    PM_TRY(lanes ? pm_lanes_build(&set->arena, set, 0, set->highest_standalone_rank, refused, lanes)
                 : PM_NO_MEMORY);
    set->laned_count = members.members - refused->size / sizeof(uint32_t);
    if (set->laned_count == 0)
        return PM_OK;
    set->lanes = lanes;
    set->lane_costs = (struct pm_lane_costs){lanes->cost, cost_one_by_one(set, set->laned_count),
                                             lanes->rerun_rate / (double)set->laned_count};
    return PM_OK;
}

static bool is_standalone(const pm_set *set, size_t member)
{
    const struct pm_variant *variant = pm_first_variant(set, member);
    return pm_is_anchored(set) ? variant->verbatim : variant->rank <= set->highest_standalone_rank;
}

static pm_status list_standalone(pm_set *set, const struct pm_buffer *refused)
{
    size_t count = 0, unlaned = refused->size / sizeof(uint32_t), passed = 0;
    for (size_t member = 0; member < set->count; member++)
        count += is_standalone(set, member);
    if (!(set->standalone = PM_NEW(&set->arena, uint32_t, count)))
        return PM_NO_MEMORY;
    set->standalone_count = unlaned;
    for (uint32_t member = 0; member < set->count; member++) {
        if (passed < unlaned && ((const uint32_t *)refused->bytes)[passed] == member)
            set->standalone[passed++] = member;
        else if (is_standalone(set, member))
            set->standalone[set->standalone_count++] = member;
    }
    return PM_OK;
}

static void add_cost(struct pm_cost *sum, struct pm_cost cost)
{
    *sum = (struct pm_cost){sum->per_text + cost.per_text, sum->per_letter + cost.per_letter};
}

static pm_status assign_members(pm_set *set, struct pm_buffer *list, pm_error *error)
{
    enum { LONG_TEXT = 1 << 16 };
    struct census census;
    PM_TRY(take_census(set, &census));
    PM_TRY(set->way == PM_BY_AUTOMATON ? list_all(set, list) : build_tables(set, &census, list));
    if (list->size)
        PM_TRY(pm_keywords_build(set, (const uint32_t *)list->bytes, list->size / sizeof(uint32_t),
                                 error));
    list->size = 0;
    PM_TRY(build_lanes(set, &census, list));
    PM_TRY(list_standalone(set, list));
    bool uses_lanes = set->lanes && pm_choose_lanes(&set->lane_costs, LONG_TEXT);
    set->cost.per_text = PM_START_COST;
    add_cost(&set->cost,
             cost_one_by_one(set, set->standalone_count - uses_lanes * set->laned_count));
    if (uses_lanes)
        add_cost(&set->cost, set->lanes->cost);
    return PM_OK;
}

pm_status pm_set_build_tables(pm_set *set, pm_error *error)
{
    struct pm_buffer list = {.host = set->arena.host};
    pm_status status = assign_members(set, &list, error);
    pm_buffer_free(&list);
    return status;
}
