/* Chooses a set's hash tables, by an estimate of the nanoseconds that a letter of text will cost.
 * Members are ranked by the length of their shortest piece. The lowest ranks may be standalone. The
 * others are split into ranges with a table each, so that a few short patterns do not shorten all
 * k-mers. */
#include "search/set_keywords.h"

#include <math.h>

enum { LONGEST_STRIDE = 8, SEEDS_WORTH_A_STRIDE = 1 << 19, CROWD = 24 };

struct census {
    size_t members[PM_HIGHEST_RANK + 1], pieces[PM_HIGHEST_RANK + 1]; /* by rank */
    double chance[PM_LONGEST_KMER + 1]; /* of a k-mer of each length */
    double candidate_cost, standalone_cost;
};

static double letter_chance(const pm_set *set)
{
    if (set->alphabet.molecule != PM_PLAIN_TEXT)
        return set->alphabet.molecule == PM_DNA ? 0.27 : 0.065;
    uint8_t sample[256];
    size_t size = 0;
    for (size_t member = 0; member < set->count && size < sizeof sample; member++) {
        const struct pm_variant *variant = pm_first_variant(set, member);
        size_t taken = pm_min(variant->length, sizeof sample - size);
        memcpy(sample + size, variant->letters, taken);
        size += taken;
    }
    enum pm_text_kind kind = pm_guess_text_kind(sample, size, false);
    return kind == PM_LIKE_DNA ? 0.27 : kind == PM_LIKE_PROTEIN ? 0.065 : 0.18;
}

/* With `at`, only a dozen letters of a text are searched, and a member without seeds costs no more
 * than a lane of the bit-parallel filter. */
static void estimate_costs(const pm_set *set, struct census *census)
{
    bool has_gaps = pm_allows_gaps(&set->options), has_errors = pm_allows_errors(&set->options);
    if (pm_is_anchored(set)) {
        census->candidate_cost = has_gaps ? 20 : 10;
        census->standalone_cost = has_gaps ? 0.03 : 0.01;
    } else {
        struct pm_budget budget = pm_budget_for(&set->options, set->longest_span);
        double cells = (double)((2 * budget.gaps + 1) * (2 * budget.total + 2));
        census->candidate_cost = set->options.has[PM_OPTION_PROSITE] ? 400
                                 : has_gaps                          ? 40 + 3 * cells
                                 : has_errors                        ? 15
                                                                     : 30;
        census->standalone_cost = has_gaps     ? fmin(0.6 + 1.1 * (double)budget.total, 4.5)
                                  : has_errors ? 0.5
                                               : 0.25;
    }
}

static void take_census(const pm_set *set, struct census *census)
{
    *census = (struct census){.chance = {1}};
    estimate_costs(set, census);
    double chance = letter_chance(set);
    for (size_t kmer = 1; kmer <= PM_LONGEST_KMER; kmer++)
        census->chance[kmer] = census->chance[kmer - 1] * chance;
    for (size_t member = 0; member < set->count; member++)
        census->members[pm_first_variant(set, member)->rank]++;
    for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        struct pm_pieces pieces;
        if (!variant->sought || variant->rank == 0)
            continue;
        pm_pieces_of(set, variant, &pieces);
        census->pieces[variant->rank] += pieces.count;
    }
}

/* Chooses the k-mer length and the stride of a table whose ranks and pieces are set, and gives its
 * cost. */
static double shape_table(const struct census *census, struct pm_seed_table *table)
{
    size_t longest_stride = pm_min(pm_max(SEEDS_WORTH_A_STRIDE / table->pieces, 1), LONGEST_STRIDE);
    double least = INFINITY;
    for (size_t kmer = pm_min(table->lowest_rank, PM_LONGEST_KMER); kmer > 0; kmer--) {
        size_t stride = pm_min(table->lowest_rank - kmer + 1, longest_stride);
        double sample_cost =
            (table->pieces * stride > PM_SEEDS_IN_CACHE ? 1.5 : 1) + (kmer > 8 ? 0.3 : 0);
        double cost = 0.15 + sample_cost / (double)stride +
                      (double)table->pieces * census->chance[kmer] * census->candidate_cost;
        if (cost < least) {
            least = cost;
            table->kmer = kmer;
            table->stride = stride;
        }
    }
    return least;
}

/* Splits the ranks by dynamic programming, and gives the total cost. best[rank] is the last table
 * of the cheapest split up to that rank, or has no pieces if all those members are standalone. */
static double choose_tables(const struct census *census,
                            struct pm_seed_table best[PM_HIGHEST_RANK + 1])
{
    double costs[PM_HIGHEST_RANK + 1] = {0}, all_standalone = 0;
    for (size_t last = 1; last <= PM_HIGHEST_RANK; last++) {
        costs[last] = all_standalone += (double)census->members[last] * census->standalone_cost;
        struct pm_seed_table table = {.highest_rank = last};
        for (table.lowest_rank = last; table.lowest_rank > 0; table.lowest_rank--) {
            table.pieces += census->pieces[table.lowest_rank];
            if (census->pieces[table.lowest_rank] == 0)
                continue;
            double cost = costs[table.lowest_rank - 1] + shape_table(census, &table);
            if (cost < costs[last]) {
                costs[last] = cost;
                best[last] = table;
            }
        }
    }
    return costs[PM_HIGHEST_RANK] + (double)census->members[0] * census->standalone_cost;
}

/* Builds the tables, and gives the highest rank that none takes. */
static pm_status build_tables(pm_set *set, struct pm_buffer *keywords, size_t *rank)
{
    struct census census;
    take_census(set, &census);
    set->tables = PM_NEW(&set->arena, struct pm_seed_table, PM_HIGHEST_RANK + 1);
    if (!set->tables)
        return PM_NO_MEMORY;
    struct pm_seed_table best[PM_HIGHEST_RANK + 1] = {{0}};
    set->cost = choose_tables(&census, best);
    for (*rank = PM_HIGHEST_RANK; best[*rank].pieces > 0; *rank = best[*rank].lowest_rank - 1) {
        struct pm_seed_table *table = &set->tables[set->table_count++];
        *table = best[*rank];
        double usual = (double)(table->pieces * table->stride) * census.chance[table->kmer];
        PM_TRY(pm_seeds_build(set, table, CROWD + (size_t)(8 * usual), keywords));
    }
    /* Most of an exact standalone member's cost is in starting, which a long text does not feel. */
    for (size_t low = 0; low <= *rank && !pm_allows_errors(&set->options); low++)
        set->cost -= 0.75 * census.standalone_cost * (double)census.members[low];
    return PM_OK;
}

static pm_status list_all(pm_set *set, struct pm_buffer *keywords)
{
    set->cost = 3; /* a step of the automaton */
    for (uint32_t at = 0; at < set->variants.size; at = (uint32_t)pm_variant_after(set, at))
        if (pm_variant_at(set, at)->sought)
            PM_TRY(pm_buffer_append(keywords, &at, sizeof at));
    return PM_OK;
}

static bool is_standalone(const pm_set *set, size_t member)
{
    const struct pm_variant *variant = pm_first_variant(set, member);
    return pm_is_anchored(set) ? variant->verbatim : variant->rank <= set->highest_standalone_rank;
}

pm_status pm_set_build_tables(pm_set *set, pm_error *error)
{
    struct pm_buffer keywords = {.host = set->arena.host};
    pm_status status = set->way == PM_BY_AUTOMATON
                           ? list_all(set, &keywords)
                           : build_tables(set, &keywords, &set->highest_standalone_rank);
    if (status == PM_OK && keywords.size)
        status = pm_keywords_build(set, (const uint32_t *)keywords.bytes,
                                   keywords.size / sizeof(uint32_t), error);
    pm_buffer_free(&keywords);
    PM_TRY(status);

    size_t count = 0;
    for (size_t member = 0; member < set->count; member++)
        count += is_standalone(set, member);
    set->standalone = PM_NEW(&set->arena, uint32_t, count);
    for (uint32_t member = 0; set->standalone && set->standalone_count < count; member++)
        if (is_standalone(set, member))
            set->standalone[set->standalone_count++] = member;
    return set->standalone ? PM_OK : PM_NO_MEMORY;
}
