/* Decodes headers. Unless an encoding is named, invalid UTF-8 is read as Windows-1252. Three
 * non-ASCII bytes in a row are rare in Western text, so they mark that guess as garbled. */
#include "io/headers.h"
#include "base/utf8.h"
#include "io/system.h"
#include "simd/kernels.h"

enum { TOO_MANY_FOR_WESTERN_TEXT = 3 };

struct pm_header_decoder pm_header_decoder_new(const pm_host *host)
{
    return (struct pm_header_decoder){.converted.host = host, .repaired.host = host};
}

static void close_converter(struct pm_header_decoder *decoder)
{
    if (decoder->converter)
        pm_converter_close(decoder->converter);
    decoder->converter = NULL;
}

void pm_header_decoder_free(struct pm_header_decoder *decoder)
{
    close_converter(decoder);
    pm_buffer_free(&decoder->converted);
    pm_buffer_free(&decoder->repaired);
}

pm_status pm_header_decoder_use(struct pm_header_decoder *decoder, const char *encoding,
                                pm_error *error)
{
    close_converter(decoder);
    if (!encoding || !*encoding)
        return PM_OK;
    decoder->encoding = pm_show(encoding, strlen(encoding));
    return pm_converter_open(encoding, &decoder->converter, error);
}

static void mark_garbled(struct pm_header_decoder *decoder, size_t from, size_t until)
{
    if (decoder->garbled.until == 0)
        decoder->garbled.from = from;
    decoder->garbled.until = until;
}

/* ---- By name ---- */

static pm_status convert(struct pm_header_decoder *decoder, pm_bytes *header)
{
    static const char replacement[] = "\xef\xbf\xbd";
    struct pm_buffer *converted = &decoder->converted;
    pm_bytes rest = *header;
    pm_status status;
    converted->size = 0;
    while ((status = pm_convert(decoder->converter, &rest, converted)) == PM_INVALID) {
        mark_garbled(decoder, converted->size, converted->size + strlen(replacement));
        PM_TRY(pm_buffer_append(converted, replacement, strlen(replacement)));
        if (rest.size > 0) /* glibc's cp949 passes some bad letters before it fails */
            rest = (pm_bytes){(const char *)rest.data + 1, rest.size - 1};
    }
    *header = pm_buffer_contents(converted);
    return status;
}

pm_status pm_header_decoder_check(struct pm_header_decoder *decoder, pm_error *error)
{
    pm_bytes sample = pm_string_bytes(">Az 09\n"), converted = sample;
    if (decoder->converter)
        PM_TRY(convert(decoder, &converted));
    return pm_bytes_equal(converted, sample)
               ? PM_OK
               : PM_FAIL(error, "the file is not in %s; name the encoding of its headers, or none",
                         decoder->encoding.text);
}

/* ---- By guess ---- */

static pm_status append_as_western(struct pm_buffer *out, uint8_t byte)
{
    /* Where Windows-1252 differs from Latin-1: the bytes from 0x80. */
    static const uint16_t differing[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    uint8_t letter[PM_LONGEST_CHARACTER];
    uint8_t *end = pm_utf8_put(letter, (byte & 0xe0) == 0x80 ? differing[byte - 0x80] : byte);
    return pm_buffer_append(out, letter, (size_t)(end - letter));
}

/* Appends consecutive non-ASCII bytes as UTF-8. */
static pm_status repair_non_ascii(struct pm_header_decoder *decoder, const uint8_t *bytes,
                                  size_t size)
{
    struct pm_buffer *repaired = &decoder->repaired;
    size_t before = repaired->size;
    bool is_utf8 = true;
    for (size_t at = 0, width; at < size; at += pm_max(width, 1)) {
        width = pm_utf8_valid_width(bytes + at, size - at);
        is_utf8 &= width > 0;
        PM_TRY(width ? pm_buffer_append(repaired, bytes + at, width)
                     : append_as_western(repaired, bytes[at]));
    }
    if (!is_utf8 && size >= TOO_MANY_FOR_WESTERN_TEXT)
        mark_garbled(decoder, before, repaired->size);
    return PM_OK;
}

static pm_status repair(struct pm_header_decoder *decoder, pm_bytes *header)
{
    const uint8_t *bytes = header->data;
    decoder->repaired.size = 0;
    for (size_t start = 0, end = 0; start < header->size; start = end) {
        bool is_ascii = bytes[start] < 0x80;
        while (end < header->size && (bytes[end] < 0x80) == is_ascii)
            end++;
        PM_TRY(is_ascii ? pm_buffer_append(&decoder->repaired, bytes + start, end - start)
                        : repair_non_ascii(decoder, bytes + start, end - start));
    }
    *header = pm_buffer_contents(&decoder->repaired);
    return PM_OK;
}

/* iconv's output is repaired too, since glibc lets code points beyond Unicode through. */
pm_status pm_header_decode(struct pm_header_decoder *decoder, pm_bytes *header)
{
    decoder->garbled.until = 0;
    if (decoder->converter)
        PM_TRY(convert(decoder, header));
    return decoder->repaired.host->kernels->is_ascii(header->data, header->size)
               ? PM_OK
               : repair(decoder, header);
}

pm_status pm_fail_garbled(const struct pm_header_decoder *decoder, bool is_header, pm_error *error)
{
    const char *subject = is_header ? "header" : "text";
    if (decoder->converter)
        return PM_FAIL(error, "the %s is not valid %s; give another encoding", subject,
                       decoder->encoding.text);
    return PM_FAIL(error,
                   "the %s is neither UTF-8 nor Western text; give its encoding, %s, or 'GBK', "
                   "'cp932', 'cp949' or 'cp1252'",
                   subject, is_header ? "as in pm_fastx(path, 'cp1251')" : "such as 'cp1251'");
}
