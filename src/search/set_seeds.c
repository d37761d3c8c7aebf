/* Builds a set's hash table of seeds, in two passes over the variants: one places and counts the
 * seeds, and one enters them. */
#include "search/set_seeds.h"
#include "pattern/fast_paths.h"
#include "search/set_neighbours.h"

enum { LEFT_OUT = UINT16_MAX, WORK_PER_SEED = 256, AT_A_TIME = 64 };

struct builder {
    pm_set *set;
    struct pm_seed_table *table;
    size_t crowd;
    struct pm_meter meter;
    uint8_t *reaches; /* under `at`, by distance: the ends from which a k-mer may start there */

    /* Seeds are entered several at a time, so that the cache misses of a large table overlap. */
    size_t waiting;
    uint64_t hashes[AT_A_TIME];
    struct pm_seed seeds[AT_A_TIME];
};

static uint8_t end_of(const pm_set *set, const struct pm_variant *variant)
{
    return pm_end_read(pm_anchors_of(set, variant));
}

static size_t distance_of(const pm_set *set, const struct pm_variant *variant, size_t offset)
{
    return end_of(set, variant) == PM_TEXT_END ? variant->length - offset : offset;
}

static uint64_t hash_at(const struct builder *builder, const struct pm_variant *variant,
                        size_t offset)
{
    const pm_set *set = builder->set;
    uint8_t padded[PM_LONGEST_KMER] = {0};
    const uint8_t *kmer = variant->letters + offset;
    if (offset + sizeof padded > variant->length)
        kmer = memcpy(padded, kmer, builder->table->kmer);
    uint64_t hash = pm_kmer_hash(builder->table, kmer, builder->table->kmer > 8);
    return pm_is_anchored(set)
               ? hash + pm_salt_for(set, end_of(set, variant), distance_of(set, variant, offset))
               : hash;
}

static uint32_t *count_of(const struct builder *builder, const struct pm_variant *variant,
                          size_t offset)
{
    return &builder->table
                ->buckets[hash_at(builder, variant, offset) >> builder->table->bucket_shift];
}

/* The offset in a piece at which its seed shares its buckets with the fewest others. This avoids a
 * prefix that many members have. */
static size_t place_seed(const struct builder *builder, const struct pm_variant *variant,
                         struct pm_piece piece, size_t *least)
{
    const struct pm_seed_table *table = builder->table;
    size_t best = piece.from, width = table->kmer + table->stride - 1;
    *least = SIZE_MAX;
    for (size_t offset = piece.from; offset + width <= piece.until && *least > builder->crowd / 8;
         offset++) {
        size_t load = 0;
        for (size_t i = 0; i < table->stride; i++)
            load = pm_max(load, *count_of(builder, variant, offset + i));
        best = load < *least ? offset : best;
        *least = pm_min(*least, load);
    }
    return best;
}

/* Whether a literal starts with a short period. In a repeat it would be verified at length at every
 * position, so it goes to the automaton. */
static bool starts_periodic(const struct pm_variant *variant)
{
    enum { PREFIX = 32, MOST_RECURRENCES = 8 };
    size_t recurrences = 0;
    for (size_t at = 1; at + PREFIX <= variant->length && recurrences <= MOST_RECURRENCES; at++)
        recurrences += pm_common_prefix(variant->letters, variant->letters + at, PREFIX) == PREFIX;
    return recurrences > MOST_RECURRENCES;
}

static bool belongs(const struct pm_seed_table *table, const struct pm_variant *variant)
{
    return variant->sought && variant->rank >= table->lowest_rank &&
           variant->rank <= table->highest_rank;
}

static pm_status place_all(struct builder *builder, uint16_t *places, struct pm_buffer *refused)
{
    const pm_set *set = builder->set;
    bool may_refuse = set->way == PM_BY_SEEDS && !pm_allows_errors(&set->options);
    for (uint32_t at = 0; at < set->variants.size; at = (uint32_t)pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        struct pm_pieces pieces;
        if (!belongs(builder->table, variant))
            continue;
        builder->set->longest_seeded =
            pm_max(set->longest_seeded, variant->length + pm_budget_of(set, variant).gaps);
        pm_pieces_of(set, variant, &pieces);
        for (size_t p = 0, load; p < pieces.count; p++) {
            size_t offset = place_seed(builder, variant, pieces.at[p], &load);
            bool refuse = may_refuse && variant->definite &&
                          (load >= builder->crowd || starts_periodic(variant));
            *places++ = refuse ? LEFT_OUT : (uint16_t)offset;
            for (size_t i = 0; i < builder->table->stride && !refuse; i++)
                ++*count_of(builder, variant, offset + i);
            if (refuse)
                PM_TRY(pm_buffer_append(refused, &at, sizeof at));
        }
        PM_TRY(pm_meter_spend(&builder->meter, WORK_PER_SEED * pieces.count + 8 * variant->length));
    }
    return PM_OK;
}

/* How many definite letters lie side by side from `at` on, or before it, up to `most`. */
static size_t definite_run(const pm_set *set, const struct pm_variant *variant, size_t at,
                           bool before, size_t most)
{
    size_t count = variant->definite ? most : 0;
    while (count < most &&
           pm_is_definite(pm_meaning_of(&set->alphabet,
                                        variant->letters[before ? at - 1 - count : at + count])))
        count++;
    return count;
}

/* Gives a seed the neighbours on its longer side, unless too few would have to match. */
static void add_neighbours(const struct builder *builder, const struct pm_variant *variant,
                           struct pm_piece_group pair, struct pm_seed *seed)
{
    size_t start = seed->offset, end = start + builder->table->kmer;
    size_t before = definite_run(builder->set, variant, start, true,
                                 pm_min(start - pair.from, PM_MOST_NEIGHBOURS));
    size_t after = definite_run(builder->set, variant, end, false,
                                pm_min(pair.until - end, PM_MOST_NEIGHBOURS));
    size_t count = pm_max(before, after);
    if (pair.errors > PM_MOST_NEIGHBOUR_ERRORS || count < pair.errors + 2)
        return;
    seed->errors = pair.errors & 3;
    seed->before = before > after;
    seed->last = (count - 1) & 7;
    seed->check = (uint16_t)pm_neighbours_at(variant->letters, variant->length,
                                             seed->before ? start : end, seed->before, NULL);
}

static void enter_waiting(struct builder *builder)
{
    struct pm_seed_table *table = builder->table;
    for (size_t i = 0; i < builder->waiting; i++) {
        uint64_t hash = builder->hashes[i], bit = hash >> table->bitmap_shift;
        table->bitmap[bit / 64] |= (uint64_t)1 << bit % 64;
        table->seeds[--table->buckets[hash >> table->bucket_shift]] = builder->seeds[i];
    }
    builder->waiting = 0;
}

static void enter(struct builder *builder, uint32_t at, size_t offset,
                  const struct pm_pieces *pieces, size_t piece)
{
    const pm_set *set = builder->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    struct pm_seed_table *table = builder->table;
    if (builder->waiting == AT_A_TIME)
        enter_waiting(builder);
    uint64_t hash = builder->hashes[builder->waiting] = hash_at(builder, variant, offset);
    struct pm_seed *seed = &builder->seeds[builder->waiting++];
    *seed = (struct pm_seed){.variant = at / 4 & 0x1fffffff,
                             .offset = offset % PM_FARTHEST_PIECE,
                             .check = pm_kmer_check(hash)};
    if (table->neighbours != PM_NO_NEIGHBOURS)
        add_neighbours(builder, variant, pm_group_of(variant, pieces, piece, 2), seed);
    table->farthest = pm_max(table->farthest, offset);
    if (!builder->reaches)
        return;
    size_t distance = distance_of(set, variant, offset), gaps = pm_budget_of(set, variant).gaps;
    for (size_t shifted = pm_sub_sat(distance, gaps); shifted <= distance + gaps; shifted++)
        builder->reaches[shifted] |= end_of(set, variant);
}

static pm_status enter_all(struct builder *builder, const uint16_t *places)
{
    const pm_set *set = builder->set;
    struct pm_seed_table *table = builder->table;
    for (size_t bucket = 1; bucket <= (size_t)1 << (64 - table->bucket_shift); bucket++)
        table->buckets[bucket] += table->buckets[bucket - 1];
    for (uint32_t at = 0; at < set->variants.size; at = (uint32_t)pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        struct pm_pieces pieces;
        if (!belongs(table, variant))
            continue;
        pm_pieces_of(set, variant, &pieces);
        for (size_t p = 0; p < pieces.count; p++, places++)
            for (size_t i = 0; i < table->stride && *places != LEFT_OUT; i++)
                enter(builder, at, *places + i, &pieces, p);
        PM_TRY(pm_meter_spend(&builder->meter, WORK_PER_SEED * pieces.count));
    }
    enter_waiting(builder);
    return PM_OK;
}

static pm_status list_distances(struct builder *builder, size_t limit)
{
    for (size_t i = 0; i < 2; i++) {
        struct pm_distances *distances = &builder->table->distances[i];
        if (!(distances->at = PM_NEW(&builder->set->arena, uint32_t, limit)))
            return PM_NO_MEMORY;
        for (uint32_t distance = 0; distance < limit; distance++)
            if (builder->reaches[distance] & (i ? PM_TEXT_END : PM_TEXT_START))
                distances->at[distances->count++] = distance;
    }
    return PM_OK;
}

static pm_status fill(struct builder *builder, uint16_t *places, struct pm_buffer *refused)
{
    pm_set *set = builder->set;
    size_t limit = set->longest_span + pm_budget_for(&set->options, set->longest_span).gaps + 1;
    if (pm_is_anchored(set) && !(builder->reaches = PM_NEW(&set->arena, uint8_t, limit)))
        return PM_NO_MEMORY;
    PM_TRY(place_all(builder, places, refused));
    PM_TRY(enter_all(builder, places));
    return builder->reaches ? list_distances(builder, limit) : PM_OK;
}

static unsigned bits_for(size_t count)
{
    unsigned bits = 6;
    while ((size_t)1 << bits < count)
        bits++;
    return bits;
}

pm_status pm_seeds_build(pm_set *set, struct pm_seed_table *table, size_t crowd,
                         struct pm_buffer *refused)
{
    /* Small tables can afford to be sparse; large ones should rather stay in the cache. */
    enum { SMALL_BITMAP = 1 << 21, FEW_BUCKETS = 1 << 15 };
    size_t seeds = table->pieces * table->stride;
    if (seeds > SIZE_MAX / 32) /* the bitmap's bits could not be numbered */
        return PM_NO_MEMORY;
    unsigned bitmap_bits = bits_for(pm_max(16 * seeds, 64 * pm_min(seeds, SMALL_BITMAP / 64)));
    unsigned bucket_bits = bits_for(pm_max(seeds / 2, pm_min(4 * seeds, FEW_BUCKETS)));
    table->bitmap_shift = 64 - bitmap_bits;
    table->bucket_shift = 64 - bucket_bits;
    table->multipliers[0] = pm_scramble(1) << 8 * pm_sub_sat(8, table->kmer);
    table->multipliers[1] =
        table->kmer > 8 ? pm_scramble(1) << 8 * (PM_LONGEST_KMER - table->kmer) : 0;
    table->blur = pm_needs_folding(set) ? 0 : pm_repeat_byte(set->blur);
    if (pm_allows_errors(&set->options) && pm_is_enabled(set->arena.host, PM_FILTER_NEIGHBOURS))
        table->neighbours = pm_allows_gaps(&set->options) ? PM_BY_EDITS : PM_BY_MISMATCHES;
    table->bitmap = PM_NEW(&set->arena, uint64_t, (size_t)1 << (bitmap_bits - 6));
    table->buckets = PM_NEW(&set->arena, uint32_t, ((size_t)1 << bucket_bits) + 1);
    table->seeds = PM_NEW(&set->arena, struct pm_seed, seeds + 1);
    uint16_t *places = pm_allocate(set->arena.host, table->pieces, sizeof *places);

    struct builder builder = {set, table, crowd, .meter = {.host = set->arena.host}};
    pm_status status = table->bitmap && table->buckets && table->seeds && places
                           ? fill(&builder, places, refused)
                           : PM_NO_MEMORY;
    pm_free(set->arena.host, places);
    return status;
}
