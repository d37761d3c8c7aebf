/* What two bits cannot say is kept aside in runs: of another byte, and of lower case. */
#include "index/packing.h"
#include "base/varint.h"

enum { AS_BYTES, AS_DNA, AS_RNA, CASE_BIT = 'a' - 'A' };

/* The four letters of each packed byte, the first in its lowest bits. */
#define LETTER(code, last)                                                                         \
    (uint8_t)((code) % 4 == 3 ? (last) : (code) % 4 == 2 ? 'G' : (code) % 4 == 1 ? 'C' : 'A')
/* clang-format off */
#define QUAD(byte, last) {LETTER(byte, last), LETTER((byte) / 4, last), LETTER((byte) / 16, last), LETTER((byte) / 64, last)}
#define QUADS_4(n, last) QUAD(n, last), QUAD((n) + 1, last), QUAD((n) + 2, last), QUAD((n) + 3, last)
#define QUADS_16(n, last) QUADS_4(n, last), QUADS_4((n) + 4, last), QUADS_4((n) + 8, last), QUADS_4((n) + 12, last)
#define QUADS_64(n, last) QUADS_16(n, last), QUADS_16((n) + 16, last), QUADS_16((n) + 32, last), QUADS_16((n) + 48, last)
#define QUADS(last) {QUADS_64(0, last), QUADS_64(64, last), QUADS_64(128, last), QUADS_64(192, last)}
/* clang-format on */

static const uint8_t quads[2][256][4] = {QUADS('T'), QUADS('U')};

/* 0 to 3 for A, C, G and T or U in either case; anything for other bytes. */
static uint8_t code_of(uint8_t byte)
{
    return (byte >> 1 ^ byte >> 2) & 3;
}

static bool is_lower(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z';
}

static uint8_t capital(uint8_t byte)
{
    return is_lower(byte) ? byte ^ CASE_BIT : byte;
}

static pm_status append_run(struct pm_buffer *out, size_t *previous_end, size_t start, size_t end)
{
    PM_TRY(pm_varint_append(out, start - *previous_end));
    *previous_end = end;
    return pm_varint_append(out, end - start);
}

/* Each list ends in a run of no letters. */
static pm_status append_others(const uint8_t *letters, size_t count, uint8_t form,
                               struct pm_buffer *out)
{
    size_t previous_end = 0;
    for (size_t start = 0, end = 1; start < count; start = end++) {
        if ((letters[start] & ~CASE_BIT) == quads[form - AS_DNA][code_of(letters[start])][0])
            continue;
        uint8_t byte = capital(letters[start]);
        while (end < count && capital(letters[end]) == byte)
            end++;
        PM_TRY(append_run(out, &previous_end, start, end));
        PM_TRY(pm_buffer_append(out, &byte, 1));
    }
    return append_run(out, &previous_end, previous_end, previous_end);
}

static pm_status append_lower_case(const uint8_t *letters, size_t count, struct pm_buffer *out)
{
    size_t previous_end = 0;
    for (size_t start = 0, end = 1; start < count; start = end++) {
        if (!is_lower(letters[start]))
            continue;
        while (end < count && is_lower(letters[end]))
            end++;
        PM_TRY(append_run(out, &previous_end, start, end));
    }
    return append_run(out, &previous_end, previous_end, previous_end);
}

static pm_status append_bases(const uint8_t *letters, size_t count, struct pm_buffer *out)
{
    uint8_t form = memchr(letters, 'U', count) || memchr(letters, 'u', count) ? AS_RNA : AS_DNA;
    PM_TRY(pm_buffer_append(out, &form, 1));
    PM_TRY(pm_buffer_reserve(out, count / 4 + 1));
    uint8_t *packed = out->bytes + out->size;
    for (size_t at = 0; at < count; at += 4) {
        uint8_t byte = 0;
        for (size_t i = 0; i < 4 && at + i < count; i++)
            byte |= (uint8_t)(code_of(letters[at + i]) << 2 * i);
        *packed++ = byte;
    }
    out->size += (count + 3) / 4;
    PM_TRY(append_others(letters, count, form, out));
    return append_lower_case(letters, count, out);
}

pm_status pm_pack(pm_bytes letters, bool try_bases, struct pm_buffer *out)
{
    static const uint8_t as_bytes = AS_BYTES;
    PM_TRY(pm_varint_append(out, letters.size));
    size_t start = out->size;
    if (try_bases)
        PM_TRY(append_bases(letters.data, letters.size, out));
    if (try_bases && out->size - start <= letters.size)
        return PM_OK;
    out->size = start;
    PM_TRY(pm_buffer_append(out, &as_bytes, 1));
    return pm_buffer_append(out, letters.data, letters.size);
}

struct run {
    size_t start, end;
    uint8_t byte;
};

/* Moves `run` to the next of a list. A run beyond `count` fails the reader. */
static bool read_run(struct pm_reader *list, bool has_byte, size_t count, struct run *run)
{
    uint64_t gap = pm_read_varint(list), length = pm_read_varint(list);
    list->failed |= gap > count - run->end || length > count - run->end - gap ||
                    (has_byte && length && list->at == list->end);
    if (list->failed || length == 0)
        return false;
    run->start = run->end + (size_t)gap;
    run->end = run->start + (size_t)length;
    run->byte = has_byte ? *list->at++ : 0;
    return true;
}

static pm_bytes take_list(struct pm_reader *reader, bool has_byte, size_t count)
{
    const uint8_t *start = reader->at;
    for (struct run run = {0}; read_run(reader, has_byte, count, &run);)
        continue;
    return (pm_bytes){start, (size_t)(reader->at - start)};
}

bool pm_packed_open(pm_bytes stored, struct pm_packed *packed)
{
    struct pm_reader reader = pm_reader_of(stored);
    uint64_t count = pm_read_varint(&reader), form = pm_read_varint(&reader);
    size_t rest = (size_t)(reader.end - reader.at);
    *packed = (struct pm_packed){.count = (size_t)count, .form = (uint8_t)form, .body = reader.at};
    if (reader.failed || form > AS_RNA || count / 4 >= rest)
        return false;
    if (form == AS_BYTES)
        return count == rest;
    reader.at += (count + 3) / 4;
    packed->others = take_list(&reader, true, packed->count);
    packed->lower_case = take_list(&reader, false, packed->count);
    return !reader.failed && reader.at == reader.end;
}

static void unpack_bases(const struct pm_packed *packed, size_t from, size_t until, uint8_t *out)
{
    const uint8_t(*letters)[4] = quads[packed->form - AS_DNA];
    const uint8_t *body = packed->body;
    for (; from < until && from % 4; from++)
        *out++ = letters[body[from / 4]][from % 4];
    size_t byte = from / 4;
    for (; byte + 8 <= until / 4; byte += 8, out += 32) {
        uint64_t codes = pm_load64(body + byte);
        _Pragma("GCC unroll 8") for (size_t i = 0; i < 8; i++)
            memcpy(out + 4 * i, letters[(uint8_t)(codes >> 8 * i)], 4);
    }
    for (; byte < until / 4; byte++, out += 4)
        memcpy(out, letters[body[byte]], 4);
    for (from = pm_max(from, until / 4 * 4); from < until; from++)
        *out++ = letters[body[from / 4]][from % 4];
}

static void apply_runs(pm_bytes runs, bool has_byte, size_t count, size_t from, size_t until,
                       uint8_t *out)
{
    struct pm_reader list = pm_reader_of(runs);
    for (struct run run = {0}; read_run(&list, has_byte, count, &run) && run.start < until;)
        for (size_t at = pm_max(run.start, from); at < pm_min(run.end, until); at++)
            out[at - from] = has_byte ? run.byte : out[at - from] | CASE_BIT;
}

void pm_unpack(const struct pm_packed *packed, size_t from, size_t size, uint8_t *out)
{
    if (packed->form == AS_BYTES) {
        memcpy(out, packed->body + from, size);
        return;
    }
    unpack_bases(packed, from, from + size, out);
    apply_runs(packed->others, true, packed->count, from, from + size, out);
    apply_runs(packed->lower_case, false, packed->count, from, from + size, out);
}
