/* A key has two bits for each base, from the text's end inwards, and above them its length and that
 * end. The entries are sorted by bucket, so equal barcodes cost no more than others. */
#include "search/set_barcodes.h"
#include "base/hash.h"
#include "pattern/fast_paths.h"

enum { LONGEST_BARCODE = 31, NO_BASE = 4, MARK_BITS = 4, LARGE_SET = 1 << 14 };

static uint64_t hash_of(uint64_t bases, size_t length, uint8_t end)
{
    return pm_scramble(pm_hash_word(0, bases | (uint64_t)(1 + end) << 2 * length));
}

static size_t bucket_of(const struct pm_barcodes *table, uint64_t hash)
{
    return (size_t)(hash >> table->bucket_shift);
}

static uint16_t mark_of(const struct pm_barcodes *table, uint64_t hash)
{
    return (uint16_t)(1U << (hash >> (table->bucket_shift - MARK_BITS)) % (1U << MARK_BITS));
}

/* Reads the letters at an end. `others` gets the lower bit of each that is no base. */
static uint64_t read_bases(const struct pm_barcodes *table, const uint8_t *letters, size_t size,
                           uint8_t end, size_t length, uint64_t *others)
{
    uint64_t bases = 0;
    *others = 0;
    for (size_t i = length; i-- > 0;) {
        uint8_t code = table->codes[letters[end == PM_TEXT_START ? i : size - 1 - i]];
        bases = bases << 2 | code % NO_BASE;
        *others = *others << 2 | code / NO_BASE;
    }
    return bases;
}

/* ---- Building ---- */

/* Gives the number of variants, or 0 if any does not suit. */
static size_t survey(const pm_set *set, bool *has_few_errors)
{
    size_t count = 0;
    *has_few_errors = !pm_allows_gaps(&set->options);
    for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        if (variant->verbatim || !variant->definite || variant->length > LONGEST_BARCODE)
            return 0;
        *has_few_errors &= variant->budget <= 1;
        count += variant->sought;
    }
    return count;
}

/* The first pass counts each bucket's entries, and the second puts them in place from its end. */
static pm_status add_variants(const pm_set *set, struct pm_barcodes *table, bool is_counting)
{
    struct pm_meter meter = {.host = set->arena.host};
    for (size_t at = 0; at < set->variants.size; at = pm_variant_after(set, at)) {
        const struct pm_variant *variant = pm_variant_at(set, at);
        uint8_t end = pm_anchors_of(set, variant);
        size_t length = variant->length;
        uint64_t others;
        if (!variant->sought)
            continue;
        uint64_t hash =
            hash_of(read_bases(table, variant->letters, length, end, length, &others), length, end);
        size_t bucket = bucket_of(table, hash);
        if (is_counting) {
            table->buckets[bucket]++;
            table->marks[bucket] |= mark_of(table, hash);
            table->lengths[end == PM_TEXT_END] |= 1U << length;
        } else {
            table->entries[--table->buckets[bucket]] = (struct pm_barcode){hash, (uint32_t)at};
        }
        PM_TRY(pm_meter_spend(&meter, 100));
    }
    return PM_OK;
}

static pm_status fill_table(pm_set *set, struct pm_barcodes *table, size_t count)
{
    unsigned bits = pm_top_bit(count) + 1;
    size_t buckets = (size_t)1 << bits;
    table->bucket_shift = 64 - bits;
    table->marks = PM_NEW(&set->arena, uint16_t, buckets);
    table->buckets = PM_NEW(&set->arena, uint32_t, buckets + 1);
    table->entries = pm_arena_reserve(&set->arena, count, sizeof *table->entries);
    if (!table->marks || !table->buckets || !table->entries)
        return PM_NO_MEMORY;
    for (size_t byte = 0; byte < 256; byte++)
        table->codes[byte] = pm_is_definite(pm_meaning_of(&set->alphabet, (uint8_t)byte))
                                 ? pm_base_code((uint8_t)byte)
                                 : NO_BASE;
    PM_TRY(add_variants(set, table, true));
    for (size_t bucket = 1; bucket <= buckets; bucket++)
        table->buckets[bucket] += table->buckets[bucket - 1];
    return add_variants(set, table, false);
}

pm_status pm_barcodes_build(pm_set *set)
{
    const struct pm_options *options = &set->options;
    if (!pm_is_anchored(set) || !options->has[PM_OPTION_DNA] ||
        options->value[PM_OPTION_AT] == (PM_TEXT_START | PM_TEXT_END) ||
        !pm_may_take(set->arena.host, PM_PATH_SET_BARCODES, options))
        return PM_OK;
    bool has_few_errors;
    size_t count = survey(set, &has_few_errors);
    bool finds_all = has_few_errors && count >= LARGE_SET;
    if (count == 0 || !(finds_all || pm_exact_hit_ends_search(set)))
        return PM_OK;
    if (!(set->barcodes = PM_NEW(&set->arena, struct pm_barcodes, 1)))
        return PM_NO_MEMORY;
    set->barcodes->finds_all = finds_all;
    return fill_table(set, set->barcodes, count);
}

/* ---- Looking up ---- */

enum { MOST_KEYS = 4 * LONGEST_BARCODE };

/* A letter that is no base is a mismatch already, so only it may be replaced. */
static size_t list_hashes(uint64_t bases, uint64_t others, size_t length, uint8_t end,
                          size_t mismatches, uint64_t *hashes)
{
    size_t count = 0;
    if (mismatches == 0 && others == 0)
        hashes[count++] = hash_of(bases, length, end);
    if (mismatches == 0 || (others & (others - 1)))
        return count;
    size_t first = others ? pm_lowest_bit(others) : 0, until = others ? first + 2 : 2 * length;
    for (size_t shift = first; shift < until; shift += 2)
        for (uint64_t change = others ? 0 : 1; change < 4; change++)
            hashes[count++] = hash_of(bases ^ change << shift, length, end);
    return count;
}

/* The marks are tested without a branch, so that their cache misses overlap. */
static pm_status visit_hashes(const struct pm_barcodes *table, uint64_t *hashes, size_t count,
                              pm_barcode_visitor *visit, void *context)
{
    size_t passed = count == 1;
    for (size_t i = passed; i < count; i++) {
        uint64_t hash = hashes[passed] = hashes[i];
        passed += (table->marks[bucket_of(table, hash)] & mark_of(table, hash)) != 0;
    }
    for (size_t i = 0; i < passed; i++) {
        const uint32_t *bucket = &table->buckets[bucket_of(table, hashes[i])];
        for (size_t entry = bucket[0]; entry < bucket[1]; entry++)
            if (table->entries[entry].hash == hashes[i])
                PM_TRY(visit(context, table->entries[entry].variant));
    }
    return PM_OK;
}

pm_status pm_barcodes_find(const struct pm_barcodes *table, const struct pm_subject *subject,
                           uint8_t end, size_t mismatches, pm_barcode_visitor *visit, void *context)
{
    uint64_t lengths = table->lengths[end == PM_TEXT_END] & pm_low_bits(subject->size + 1);
    for (uint64_t others, hashes[MOST_KEYS]; lengths; lengths &= lengths - 1) {
        size_t length = pm_lowest_bit(lengths);
        uint64_t bases = read_bases(table, subject->bytes, subject->size, end, length, &others);
        size_t count = list_hashes(bases, others, length, end, mismatches, hashes);
        PM_TRY(visit_hashes(table, hashes, count, visit, context));
    }
    return PM_OK;
}
