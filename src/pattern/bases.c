/* Packs and unpacks 2-bit DNA. Appending goes by letters up to a byte boundary, then in bulk. */
#include "pattern/bases.h"
#include "simd/kernels.h"

enum { OVERREAD = 128 }; /* letters */

pm_status pm_bases_reset(struct pm_bases *bases, size_t capacity)
{
    size_t room = (capacity + OVERREAD) / PM_BATCH * PM_BATCH + PM_BATCH;
    PM_TRY(pm_buffer_reset(&bases->memory, room / 4 + room / 8 + room));
    uint8_t *codes = bases->memory.bytes;
    *bases = (struct pm_bases){.memory = bases->memory,
                               .capacity = capacity,
                               .codes = codes,
                               .others = codes + room / 4,
                               .letters = codes + room / 4 + room / 8};
    memset(codes + capacity / 4, 0, room / 4 - capacity / 4);
    return PM_OK;
}

static uint8_t code_at(const uint8_t *codes, size_t at)
{
    return codes[at / 4] >> 2 * (at % 4) & 3;
}

static void set_code(struct pm_bases *bases, size_t at, unsigned code)
{
    uint8_t *byte = &bases->codes[at / 4];
    *byte = (uint8_t)((*byte & ~(3u << 2 * (at % 4))) | code << 2 * (at % 4));
}

static void expect_others(struct pm_bases *bases)
{
    if (!bases->has_others)
        memset(bases->others, 0, (size_t)(bases->letters - bases->others));
    bases->has_others = true;
}

static bool is_base(uint8_t letter)
{
    uint8_t lower = pm_to_lower(letter);
    return lower == 'a' || lower == 'c' || lower == 'g' || lower == 't' || lower == 'u';
}

static void set_letter(struct pm_bases *bases, size_t at, uint8_t letter)
{
    set_code(bases, at, pm_base_code(letter));
    if (is_base(letter))
        return;
    expect_others(bases);
    bases->others[at / 8] |= (uint8_t)(1 << at % 8);
    bases->letters[at] = letter;
}

void pm_bases_add_letters(struct pm_bases *bases, const uint8_t *letters, size_t count)
{
    PM_ASSERT(bases->size + count <= bases->capacity);
    const struct pm_plane_kernels *kernels = &bases->memory.host->kernels->planes;
    const uint8_t *end = letters + count;
    while (letters < end && bases->size % 8)
        set_letter(bases, bases->size++, *letters++);
    for (size_t batches; (batches = (size_t)(end - letters) / PM_BATCH) > 0;) {
        uint64_t others;
        size_t packed =
            PM_BATCH * kernels->pack(letters, batches, bases->codes + bases->size / 4, &others);
        letters += packed;
        bases->size += packed;
        if (others) {
            expect_others(bases);
            pm_store64(bases->others + (bases->size - PM_BATCH) / 8, others);
            memcpy(bases->letters + bases->size - PM_BATCH, letters - PM_BATCH, PM_BATCH);
        }
    }
    while (letters < end)
        set_letter(bases, bases->size++, *letters++);
}

void pm_bases_add_codes(struct pm_bases *bases, const uint8_t *codes, size_t from, size_t count)
{
    PM_ASSERT(bases->size + count <= bases->capacity);
    size_t until = from + count;
    while (from < until && bases->size % 4)
        set_code(bases, bases->size++, code_at(codes, from++));
    uint8_t *out = bases->codes + bases->size / 4;
    size_t bytes = (until - from) / 4;
    if (from % 4 == 0)
        memcpy(out, codes + from / 4, bytes);
    else
        bases->memory.host->kernels->planes.shift(codes + from / 4, bytes, 2 * (from % 4), out);
    bases->size += 4 * bytes;
    for (from += 4 * bytes; from < until;)
        set_code(bases, bases->size++, code_at(codes, from++));
}

void pm_bases_add_part(struct pm_bases *bases, const struct pm_bases *whole, size_t from,
                       size_t count)
{
    size_t first = bases->size;
    pm_bases_add_codes(bases, whole->codes, from, count);
    for (size_t word = 0; word < count && whole->has_others; word += 64) {
        uint64_t others = pm_bits_from(whole->others, from + word) & pm_low_bits(count - word);
        for (; others; others &= others - 1) {
            size_t at = word + pm_lowest_bit(others);
            set_letter(bases, first + at, whole->letters[from + at]);
        }
    }
}

void pm_bases_add_blanks(struct pm_bases *bases, size_t count)
{
    size_t until = bases->size + count;
    while (bases->size < until && bases->size % 4)
        set_code(bases, bases->size++, 0);
    memset(bases->codes + bases->size / 4, 0, (until - bases->size + 3) / 4);
    bases->size = until;
}

void pm_bases_overwrite(struct pm_bases *bases, size_t from, size_t count, uint8_t letter)
{
    size_t until = from + count;
    while (from < until && (from % 8 || until - from < 16 || is_base(letter)))
        set_letter(bases, from++, letter);
    size_t bytes = (until - from) / 8;
    if (bytes > 0) {
        expect_others(bases);
        memset(bases->others + from / 8, 0xff, bytes);
        memset(bases->letters + from, letter, 8 * bytes);
    }
    for (from += 8 * bytes; from < until; from++)
        set_letter(bases, from, letter);
}

/* The letters of the eight codes in the lowest bits. */
static uint64_t spell_eight(uint64_t codes)
{
    codes = (codes & 0xff) | (codes & 0xff00) << 24;
    codes = (codes | codes << 12) & UINT64_C(0x000f000f000f000f);
    codes = (codes | codes << 6) & pm_repeat_byte(3);
    uint64_t low = codes & pm_repeat_byte(1), high = codes >> 1 & pm_repeat_byte(1);
    return pm_repeat_byte('A') + low * ('C' - 'A') + high * ('G' - 'A') +
           (low & high) * ('T' + 'A' - 'C' - 'G');
}

void pm_bases_spell(const struct pm_bases *bases, size_t from, size_t count, uint8_t *out)
{
    for (size_t at = from, until = from + count; at < until;) {
        if (at % 8 == 0 && until - at >= 8 && !(bases->has_others && bases->others[at / 8])) {
            pm_store64(out + (at - from), spell_eight(pm_load64(bases->codes + at / 4)));
            at += 8;
            continue;
        }
        bool is_other = bases->has_others && bases->others[at / 8] >> at % 8 & 1;
        out[at - from] =
            is_other ? bases->letters[at] : (uint8_t) "ACGT"[code_at(bases->codes, at)];
        at++;
    }
}
