/* Packs bases at two bits each. As in the 2bit format, other bytes and lower case are listed
 * separately, as spans. */
#include "packed/packing.h"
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

/* pm_base_code of eight bytes. */
static uint64_t codes_of(uint64_t word)
{
    return (word >> 1 ^ word >> 2) & pm_repeat_byte(3);
}

static bool is_lower(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z';
}

static uint8_t capital(uint8_t byte)
{
    return is_lower(byte) ? byte ^ CASE_BIT : byte;
}

/* ---- Packing ---- */

struct pm_packer pm_packer_new(const pm_host *host, bool tries_bases)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_packer){.letters = empty,
                              .tries_bases = tries_bases,
                              .form = AS_DNA,
                              .bases = empty,
                              .stored = empty,
                              .others.stored = empty,
                              .lower_case.stored = empty};
}

void pm_packer_free(struct pm_packer *packer)
{
    pm_buffer_free(&packer->letters);
    pm_buffer_free(&packer->bases);
    pm_buffer_free(&packer->stored);
    pm_buffer_free(&packer->others.stored);
    pm_buffer_free(&packer->lower_case.stored);
}

static void clear_list(struct pm_span_list *list)
{
    list->stored.size = list->end = list->open_start = list->open_end = 0;
}

void pm_packer_clear(struct pm_packer *packer)
{
    packer->letters.size = packer->bases.size = packer->packed = 0;
    packer->form = AS_DNA;
    clear_list(&packer->others);
    clear_list(&packer->lower_case);
}

pm_status pm_packer_resume(struct pm_packer *packer, const struct pm_packed *packed)
{
    pm_packer_clear(packer);
    PM_TRY(pm_buffer_reserve(&packer->letters, packed->count));
    pm_unpack(packed, 0, packer->letters.size = packed->count, packer->letters.bytes);
    return PM_OK;
}

static pm_status pack_bases(struct pm_packer *packer)
{
    const uint8_t *letters = packer->letters.bytes;
    size_t count = packer->letters.size, at = packer->packed / 4 * 4;
    packer->bases.size = at / 4;
    PM_TRY(pm_buffer_reserve(&packer->bases, (count - at) / 4 + 1));
    uint8_t *out = packer->bases.bytes + packer->bases.size;
    for (; at + 8 <= count; at += 8) {
        uint64_t codes = codes_of(pm_load64(letters + at));
        codes |= codes >> 6;
        codes |= codes >> 12;
        *out++ = (uint8_t)codes;
        *out++ = (uint8_t)(codes >> 32);
    }
    for (; at < count; at += 4) {
        uint8_t byte = 0;
        for (size_t i = 0; i < 4 && at + i < count; i++)
            byte |= (uint8_t)(pm_base_code(letters[at + i]) << 2 * i);
        *out++ = byte;
    }
    packer->bases.size = (count + 3) / 4;
    return PM_OK;
}

/* The byte of the span that this letter belongs to (0 for lower case), or NO_SPAN. */
enum { NO_SPAN = -1 };
PM_ALWAYS_INLINE int span_of(uint8_t byte, uint8_t form, bool of_others)
{
    if (!of_others)
        return is_lower(byte) ? 0 : NO_SPAN;
    return (byte & ~CASE_BIT) == quads[form - AS_DNA][pm_base_code(byte)][0] ? NO_SPAN
                                                                             : capital(byte);
}

/* True only if none of the eight bytes is in a span. */
PM_ALWAYS_INLINE bool has_no_span(uint64_t word, uint8_t form, bool of_others)
{
    if (!of_others)
        return (word & pm_repeat_byte(CASE_BIT)) == 0;
    uint64_t low = codes_of(word) & pm_repeat_byte(1),
             high = codes_of(word) >> 1 & pm_repeat_byte(1);
    uint64_t beyond_both = (form == AS_RNA ? 'U' : 'T') - ('C' + 'G' - 'A');
    return (word & ~pm_repeat_byte(CASE_BIT)) == pm_repeat_byte('A') + low * ('C' - 'A') +
                                                     high * ('G' - 'A') +
                                                     (low & high) * beyond_both;
}

static pm_status append_span(struct pm_buffer *out, size_t gap, size_t length, const uint8_t *byte)
{
    PM_TRY(pm_varint_append(out, gap));
    PM_TRY(pm_varint_append(out, length));
    return pm_buffer_append(out, byte, byte ? 1 : 0);
}

/* Extends a list over the new letters and appends it to `out`, ended by an empty span. A span that
 * reaches the last letter may still grow, so it is written to `out` but not kept. */
PM_ALWAYS_INLINE pm_status append_list(const struct pm_packer *packer, struct pm_span_list *list,
                                       bool of_others, struct pm_buffer *out)
{
    const uint8_t *letters = packer->letters.bytes;
    size_t count = packer->letters.size, start = list->open_start, end = start;
    uint8_t byte = 0;
    for (; start < count; start = end) {
        if (count - end >= 8 && has_no_span(pm_load64(letters + end), packer->form, of_others)) {
            end += 8;
            continue;
        }
        int span = span_of(letters[end++], packer->form, of_others);
        if (span == NO_SPAN)
            continue;
        byte = (uint8_t)span;
        end = start == list->open_start ? pm_max(end, list->open_end) : end;
        while (end < count && span_of(letters[end], packer->form, of_others) == span)
            end++;
        if (end == count)
            break;
        PM_TRY(
            append_span(&list->stored, start - list->end, end - start, of_others ? &byte : NULL));
        list->end = end;
    }
    list->open_start = start;
    list->open_end = count;
    PM_TRY(pm_buffer_append(out, list->stored.bytes, list->stored.size));
    if (start < count)
        PM_TRY(append_span(out, start - list->end, count - start, of_others ? &byte : NULL));
    return append_span(out, 0, 0, NULL);
}

static pm_status append_bases(struct pm_packer *packer, struct pm_buffer *out)
{
    const uint8_t *added = packer->letters.bytes + packer->packed;
    size_t size = packer->letters.size - packer->packed;
    if (packer->form == AS_DNA && (memchr(added, 'U', size) || memchr(added, 'u', size))) {
        packer->form = AS_RNA;
        clear_list(&packer->others);
    }
    PM_TRY(pack_bases(packer));
    packer->packed = packer->letters.size;
    PM_TRY(pm_buffer_append(out, &packer->form, 1));
    PM_TRY(pm_buffer_append(out, packer->bases.bytes, packer->bases.size));
    PM_TRY(append_list(packer, &packer->others, true, out));
    return append_list(packer, &packer->lower_case, false, out);
}

pm_status pm_packer_finish(struct pm_packer *packer, pm_bytes *stored)
{
    static const uint8_t as_bytes = AS_BYTES;
    const struct pm_buffer *letters = &packer->letters;
    struct pm_buffer *out = &packer->stored;
    out->size = 0;
    PM_TRY(pm_varint_append(out, letters->size));
    size_t start = out->size;
    bool tries_bases = packer->tries_bases && letters->size > 0;
    if (tries_bases)
        PM_TRY(append_bases(packer, out));
    if (!tries_bases || out->size - start > letters->size) {
        out->size = start;
        PM_TRY(pm_buffer_append(out, &as_bytes, 1));
        PM_TRY(pm_buffer_append(out, letters->bytes, letters->size));
    }
    *stored = pm_buffer_contents(out);
    return PM_OK;
}

/* ---- Unpacking ---- */

struct span {
    size_t start, end;
    uint8_t byte;
};

/* Reads the next span. False at the end of the list, or if it is invalid, which fails the
 * reader. */
static bool read_span(struct pm_reader *list, bool has_byte, size_t count, struct span *span)
{
    uint64_t gap = pm_read_varint(list), length = pm_read_varint(list);
    list->failed |= gap > count - span->end || length > count - span->end - gap ||
                    (has_byte && length && list->at == list->end);
    if (list->failed || length == 0)
        return false;
    span->start = span->end + (size_t)gap;
    span->end = span->start + (size_t)length;
    span->byte = has_byte ? *list->at++ : 0;
    return true;
}

static pm_bytes take_list(struct pm_reader *reader, bool has_byte, size_t count)
{
    const uint8_t *start = reader->at;
    for (struct span span = {0}; read_span(reader, has_byte, count, &span);)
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

static void apply_spans(pm_bytes spans, bool has_byte, size_t count, size_t from, size_t until,
                        uint8_t *out)
{
    struct pm_reader list = pm_reader_of(spans);
    for (struct span span = {0}; read_span(&list, has_byte, count, &span) && span.start < until;)
        for (size_t at = pm_max(span.start, from); at < pm_min(span.end, until); at++)
            out[at - from] = has_byte ? span.byte : out[at - from] | CASE_BIT;
}

void pm_unpack(const struct pm_packed *packed, size_t from, size_t size, uint8_t *out)
{
    PM_ASSERT(from + size <= packed->count);
    if (packed->form == AS_BYTES) {
        memcpy(out, packed->body + from, size);
        return;
    }
    unpack_bases(packed, from, from + size, out);
    apply_spans(packed->others, true, packed->count, from, from + size, out);
    apply_spans(packed->lower_case, false, packed->count, from, from + size, out);
}

void pm_packed_bases(const struct pm_packed *packed, size_t from, size_t size, struct pm_bases *out)
{
    PM_ASSERT(from + size <= packed->count);
    if (packed->form == AS_BYTES) {
        pm_bases_add_letters(out, packed->body + from, size);
        return;
    }
    size_t first = out->size, until = from + size;
    pm_bases_add_codes(out, packed->body, from, size);
    struct pm_reader list = pm_reader_of(packed->others);
    for (struct span span = {0};
         read_span(&list, true, packed->count, &span) && span.start < until;) {
        size_t start = pm_max(span.start, from), end = pm_min(span.end, until);
        if (start < end)
            pm_bases_overwrite(out, first + (start - from), end - start, span.byte);
    }
}
