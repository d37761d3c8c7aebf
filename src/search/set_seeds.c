/* Builds a set's hash table of seeds, and samples a text for them. Building takes two passes over
 * the variants: one places and counts the seeds, and one enters them. */
#include "search/set_seeds.h"

enum { LEFT_OUT = UINT16_MAX, WORK_PER_SEED = 256 };

struct builder {
    pm_set *set;
    struct pm_seed_table *table;
    size_t crowd;
    struct pm_meter meter;
};

/* PM_LONGEST_KMER bytes must be readable. */
PM_ALWAYS_INLINE uint64_t kmer_hash(const struct pm_seed_table *table, const uint8_t *kmer,
                                    bool is_long)
{
    uint64_t hash = (pm_load64(kmer) | table->blur) * table->multipliers[0];
    return is_long ? pm_scramble(hash ^ hash >> 32) +
                         (pm_load64(kmer + 8) | table->blur) * table->multipliers[1]
                   : hash;
}

static uint64_t hash_at(const struct pm_seed_table *table, const struct pm_variant *variant,
                        size_t offset)
{
    uint8_t padded[PM_LONGEST_KMER] = {0};
    const uint8_t *kmer = variant->letters + offset;
    if (offset + sizeof padded > variant->length)
        kmer = memcpy(padded, kmer, table->kmer);
    return kmer_hash(table, kmer, table->kmer > 8);
}

static uint32_t *count_of(const struct pm_seed_table *table, const struct pm_variant *variant,
                          size_t offset)
{
    return &table->buckets[hash_at(table, variant, offset) >> table->bucket_shift];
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
            load = pm_max(load, *count_of(table, variant, offset + i));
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
        pm_pieces_of(set, variant, &pieces);
        for (size_t p = 0, load; p < pieces.count; p++) {
            size_t offset = place_seed(builder, variant, pieces.at[p], &load);
            bool refuse = may_refuse && variant->definite &&
                          (load >= builder->crowd || starts_periodic(variant));
            *places++ = refuse ? LEFT_OUT : (uint16_t)offset;
            for (size_t i = 0; i < builder->table->stride && !refuse; i++)
                ++*count_of(builder->table, variant, offset + i);
            if (refuse)
                PM_TRY(pm_buffer_append(refused, &at, sizeof at));
        }
        PM_TRY(pm_meter_spend(&builder->meter, WORK_PER_SEED * pieces.count + 8 * variant->length));
    }
    return PM_OK;
}

static void enter(struct pm_seed_table *table, const struct pm_variant *variant, uint32_t at,
                  size_t offset)
{
    uint64_t hash = hash_at(table, variant, offset), bit = hash >> table->bitmap_shift;
    table->bitmap[bit / 64] |= (uint64_t)1 << bit % 64;
    table->seeds[--table->buckets[hash >> table->bucket_shift]] =
        (struct pm_seed){at, (uint16_t)offset, pm_kmer_check(hash)};
    table->farthest = pm_max(table->farthest, offset);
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
                enter(table, variant, at, *places + i);
        PM_TRY(pm_meter_spend(&builder->meter, WORK_PER_SEED * pieces.count));
    }
    return PM_OK;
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
    table->bitmap = PM_NEW(&set->arena, uint64_t, (size_t)1 << (bitmap_bits - 6));
    table->buckets = PM_NEW(&set->arena, uint32_t, ((size_t)1 << bucket_bits) + 1);
    table->seeds = PM_NEW(&set->arena, struct pm_seed, seeds + 1);
    uint16_t *places = pm_allocate(set->arena.host, table->pieces, sizeof *places);

    struct builder builder = {set, table, crowd, {.host = set->arena.host}};
    pm_status status = table->bitmap && table->buckets && table->seeds && places
                           ? place_all(&builder, places, refused)
                           : PM_NO_MEMORY;
    if (status == PM_OK)
        status = enter_all(&builder, places);
    pm_free(set->arena.host, places);
    return status;
}

PM_ALWAYS_INLINE size_t sample(const struct pm_seed_table *given, size_t span,
                               struct pm_seed_samples *samples, bool is_long)
{
    const struct pm_seed_table table = *given; /* a copy that can stay in registers */
    size_t count = 0, at = 0;
    _Pragma("GCC unroll 4") for (; at < span; at += table.stride)
    {
        uint64_t hash = kmer_hash(&table, samples->letters + at, is_long),
                 bit = hash >> table.bitmap_shift;
        if (__builtin_expect((table.bitmap[bit / 64] >> bit % 64 & 1) != 0, 0)) {
            samples->passed[count] = (uint16_t)at;
            samples->hashes[count++] = hash;
            __builtin_prefetch(&table.buckets[hash >> table.bucket_shift]);
        }
    }
    samples->count = count;
    return at;
}

/* A large table is not in the cache, so ask for all that the samples will need before any of it is
 * used. */
static void prefetch_seeds(const pm_set *set, const struct pm_seed_table *table,
                           const struct pm_seed_samples *samples)
{
    for (size_t i = 0; i < samples->count; i++)
        __builtin_prefetch(
            &table->seeds[table->buckets[samples->hashes[i] >> table->bucket_shift]]);
    for (size_t i = 0; i < samples->count; i++)
        __builtin_prefetch(pm_variant_at(
            set, table->seeds[table->buckets[samples->hashes[i] >> table->bucket_shift]].variant));
}

size_t pm_seeds_sample(const pm_set *set, const struct pm_seed_table *table, const uint8_t *text,
                       size_t from, size_t until, struct pm_seed_samples *samples)
{
    /* In the copy, a k-mer can be read with whole words at the text's end too. */
    size_t span = pm_min(until - from, PM_SAMPLED_AT_A_TIME), size = span + table->kmer - 1;
    if (pm_needs_folding(set)) {
        for (size_t i = 0; i < size; i++)
            samples->letters[i] = set->fold[text[from + i]];
    } else {
        memcpy(samples->letters, text + from, size);
    }
    for (size_t line = 0; line < size; line += 64)
        pm_prefetch_ahead(text + from + line);
    size_t passed =
        table->kmer > 8 ? sample(table, span, samples, true) : sample(table, span, samples, false);
    if (table->pieces * table->stride > PM_SEEDS_IN_CACHE / 2)
        prefetch_seeds(set, table, samples);
    return from + passed;
}
