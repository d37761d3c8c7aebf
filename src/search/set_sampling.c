/* Finds a set's seeds in a text. First the k-mers that pass the bitmap are listed, and then their
 * buckets are read, so that the cache misses of many overlap. */
#include "search/set_neighbours.h"
#include "search/set_seeds.h"

enum { WORK_PER_SEED = 32, AHEAD = 8 };

/* In the copy, a k-mer can be read with whole words at the text's end too. */
PM_ALWAYS_INLINE void copy_letters(const pm_set *set, const uint8_t *text, size_t size,
                                   uint8_t *out)
{
    if (pm_needs_folding(set)) {
        for (size_t i = 0; i < size; i++)
            out[i] = set->fold[text[i]];
    } else {
        memcpy(out, text, size);
    }
}

PM_ALWAYS_INLINE size_t note_sample(const struct pm_seed_table *table, uint64_t hash, size_t at,
                                    struct pm_seed_samples *samples, size_t count)
{
    uint64_t bit = hash >> table->bitmap_shift;
    if (__builtin_expect((table->bitmap[bit / 64] >> bit % 64 & 1) == 0, 1))
        return count;
    samples->passed[count] = (uint32_t)at;
    samples->hashes[count] = hash;
    return count + 1;
}

/* Samples the first `span` of the copied letters, and returns where to go on. */
PM_ALWAYS_INLINE size_t sample(const struct pm_seed_table *given, size_t span,
                               struct pm_seed_samples *samples, bool is_long)
{
    const struct pm_seed_table table = *given; /* a copy that can stay in registers */
    size_t count = 0, at = 0;
    _Pragma("GCC unroll 4") for (; at < span; at += table.stride)
    {
        count = note_sample(&table, pm_kmer_hash(&table, samples->letters + at, is_long), at,
                            samples, count);
    }
    samples->count = count;
    return at;
}

/* A large table is not in the cache. So each sample asks for what later ones will need. */
PM_ALWAYS_INLINE void prefetch_for(const struct pm_seed_table *table,
                                   const struct pm_seed_samples *samples, size_t ahead)
{
    if (ahead < samples->count)
        __builtin_prefetch(&table->buckets[samples->hashes[ahead] >> table->bucket_shift]);
    if (ahead - AHEAD < samples->count) /* it wraps at first */
        __builtin_prefetch(
            &table->seeds[table->buckets[samples->hashes[ahead - AHEAD] >> table->bucket_shift]]);
}

/* Likewise, the seeds that fit wait here while their variants are fetched. */
struct waiting {
    pm_seed_visitor *visit;
    void *context;
    size_t count;
    struct {
        uint32_t variant, offset;
        size_t position;
    } at[2 * AHEAD];
};

static pm_status visit_waiting(struct waiting *waiting)
{
    for (size_t i = 0; i < waiting->count; i++)
        PM_TRY(waiting->visit(waiting->context, waiting->at[i].variant, waiting->at[i].position,
                              waiting->at[i].offset));
    waiting->count = 0;
    return PM_OK;
}

PM_ALWAYS_INLINE pm_status enqueue(const pm_set *set, struct waiting *waiting, struct pm_seed seed,
                                   size_t position)
{
    if (waiting->count == PM_COUNT_OF(waiting->at))
        PM_TRY(visit_waiting(waiting));
    uint32_t variant = 4U * seed.variant;
    __builtin_prefetch(pm_variant_at(set, variant));
    __builtin_prefetch(pm_variant_at(set, variant)->letters + 16);
    waiting->at[waiting->count].variant = variant;
    waiting->at[waiting->count].offset = seed.offset;
    waiting->at[waiting->count++].position = position;
    return PM_OK;
}

PM_ALWAYS_INLINE bool neighbours_fit(struct pm_seed seed, uint32_t text, bool has_gaps)
{
    if (!has_gaps)
        return pm_within_mismatches(seed.check, text, seed.last + 1U, seed.errors);
    return seed.errors == 1   ? pm_within_edits(seed.check, text, seed.last + 1U, 1)
           : seed.errors == 2 ? pm_within_edits(seed.check, text, seed.last + 1U, 2)
                              : pm_within_edits(seed.check, text, seed.last + 1U, 3);
}

/* `origin` is the position from which the samples count. */
PM_ALWAYS_INLINE pm_status read_buckets(const pm_set *set, const struct pm_seed_table *table,
                                        struct pm_subject *subject, size_t origin,
                                        const struct pm_seed_samples *samples,
                                        pm_seed_visitor *visit, void *context, unsigned neighbours)
{
    struct waiting waiting;
    waiting.visit = visit;
    waiting.context = context;
    waiting.count = 0;
    const uint8_t *fold = pm_needs_folding(set) ? set->fold : NULL;
    bool is_large = table->pieces * table->stride > PM_SEEDS_IN_CACHE / 16;
    for (size_t i = 0; is_large && i < pm_min(samples->count, AHEAD) + AHEAD; i++)
        prefetch_for(table, samples, i);
    for (size_t i = 0; i < samples->count; i++) {
        if (is_large)
            prefetch_for(table, samples, i + 2 * (size_t)AHEAD);
        uint64_t hash = samples->hashes[i];
        const uint32_t *bucket = &table->buckets[hash >> table->bucket_shift];
        size_t position = origin + samples->passed[i];
        uint32_t sides = 0;
        if (neighbours != PM_NO_NEIGHBOURS)
            sides = pm_neighbours_at(subject->bytes, subject->size, position, true, fold) << 16 |
                    pm_neighbours_at(subject->bytes, subject->size, position + table->kmer, false,
                                     fold);
        for (const struct pm_seed *seed = table->seeds + bucket[0], *end = table->seeds + bucket[1];
             seed < end; seed++) {
            bool fits = neighbours == PM_NO_NEIGHBOURS || seed->last == 0
                            ? seed->check == pm_kmer_check(hash)
                            : neighbours_fit(*seed, (uint16_t)(sides >> 16 * seed->before),
                                             neighbours == PM_BY_EDITS) ||
                                  samples->is_multibyte;
            if (fits)
                PM_TRY(enqueue(set, &waiting, *seed, position));
        }
        PM_TRY(pm_meter_spend(&subject->meter, WORK_PER_SEED * (size_t)(bucket[1] - bucket[0])));
    }
    return visit_waiting(&waiting);
}

static pm_status visit_samples(const pm_set *set, const struct pm_seed_table *table,
                               struct pm_subject *subject, size_t origin,
                               const struct pm_seed_samples *samples, pm_seed_visitor *visit,
                               void *context)
{
    switch (table->neighbours) {
    case PM_BY_MISMATCHES:
        return read_buckets(set, table, subject, origin, samples, visit, context, PM_BY_MISMATCHES);
    case PM_BY_EDITS:
        return read_buckets(set, table, subject, origin, samples, visit, context, PM_BY_EDITS);
    default:
        return read_buckets(set, table, subject, origin, samples, visit, context, PM_NO_NEIGHBOURS);
    }
}

pm_status pm_seeds_find(const pm_set *set, const struct pm_seed_table *table,
                        struct pm_subject *subject, size_t from, size_t until,
                        struct pm_seed_samples *samples, pm_seed_visitor *visit, void *context)
{
    until = pm_min(until, pm_sub_sat(subject->size + 1, table->kmer));
    for (size_t passed; from < until; from += passed) {
        size_t span = pm_min(until - from, PM_SAMPLED_AT_A_TIME), size = span + table->kmer - 1;
        copy_letters(set, subject->bytes + from, size, samples->letters);
        for (size_t line = 0; line < size; line += 64)
            pm_prefetch_ahead(subject->bytes + from + line);
        passed = table->kmer > 8 ? sample(table, span, samples, true)
                                 : sample(table, span, samples, false);
        if (samples->count)
            PM_TRY(visit_samples(set, table, subject, from, samples, visit, context));
        PM_TRY(pm_meter_spend(&subject->meter, passed));
    }
    return PM_OK;
}

pm_status pm_seeds_find_at_end(const pm_set *set, const struct pm_seed_table *table,
                               struct pm_subject *subject, uint8_t end,
                               struct pm_seed_samples *samples, pm_seed_visitor *visit,
                               void *context)
{
    const struct pm_distances *distances = &table->distances[end == PM_TEXT_END];
    size_t size = subject->size,
           origin = end == PM_TEXT_END ? pm_sub_sat(size, set->direct.span) : 0;
    for (size_t i = 0; i < distances->count;) {
        samples->count = 0;
        for (; i < distances->count && samples->count < PM_SAMPLED_AT_A_TIME; i++) {
            size_t distance = distances->at[i];
            size_t position = end == PM_TEXT_END ? size - distance : distance; /* it may wrap */
            if (position > size || size - position < table->kmer)
                continue;
            const uint8_t *kmer = subject->bytes + position;
            if (size - position < PM_LONGEST_KMER || pm_needs_folding(set)) {
                copy_letters(set, kmer, table->kmer, samples->letters);
                kmer = samples->letters;
            }
            uint64_t hash =
                pm_kmer_hash(table, kmer, table->kmer > 8) + pm_salt_for(set, end, distance);
            samples->count = note_sample(table, hash, position - origin, samples, samples->count);
        }
        PM_TRY(visit_samples(set, table, subject, origin, samples, visit, context));
    }
    return pm_meter_spend(&subject->meter, distances->count);
}
