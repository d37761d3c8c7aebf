/* Reads the value of `order=`. */
#include "base/decimal.h"
#include "base/utf8.h"
#include "engine/published/internal.h"
#include "simd/kernels.h"

struct parser {
    const uint8_t *at, *end;
    size_t count;   /* of positions in the list */
    size_t *offset; /* of each in the pattern, and of the pattern's end */
    bool *seen;
};

static pm_status read_position(struct parser *parser, size_t *position, pm_error *error)
{
    const uint8_t *digits = parser->at;
    while (parser->at < parser->end && *parser->at != ':')
        parser->at++;
    pm_bytes word = {digits, (size_t)(parser->at - digits)};
    parser->at += parser->at < parser->end;
    if (!pm_parse_number(word, parser->count, position) || *position == 0)
        return PM_FAIL(error,
                       "'order=' holds '%s'; give positions from 1 to %zu, as in order=3:1:2",
                       pm_show(word.data, word.size).text, parser->count);
    if (parser->seen[*position])
        return PM_FAIL(error, "'order=' holds position %zu twice; give each once", *position);
    parser->seen[*position] = true;
    return PM_OK;
}

static pm_status read_list(struct parser *parser, pm_bytes pattern, uint32_t *order,
                           pm_error *error)
{
    for (size_t i = 1; i <= parser->count; i++)
        parser->offset[i] =
            parser->count == pattern.size
                ? i
                : pm_utf8_forward(pattern.data, pattern.size, parser->offset[i - 1], 1);
    for (size_t i = 0; i < parser->count; i++) {
        size_t position;
        PM_TRY(read_position(parser, &position, error));
        for (size_t byte = parser->offset[position]; byte > parser->offset[position - 1];)
            *order++ = (uint32_t)--byte;
    }
    return PM_OK;
}

pm_status pm_order_parse(const pm_host *host, pm_bytes list, pm_bytes pattern, uint32_t *order,
                         pm_error *error)
{
    const uint8_t *bytes = list.data;
    struct parser parser = {.at = bytes, .end = bytes + list.size, .count = 1};
    for (size_t i = 0; i < list.size; i++)
        parser.count += bytes[i] == ':';
    size_t letters = pm_utf8_length(host, pattern.data, pattern.size);
    if (parser.count != pattern.size && parser.count != letters)
        return PM_FAIL(error, "'order=' has %zu position%s and the pattern %zu; give each once",
                       parser.count, pm_plural(parser.count), letters);
    parser.offset = pm_allocate(host, parser.count + 1, sizeof *parser.offset);
    parser.seen = pm_allocate(host, parser.count + 1, sizeof *parser.seen);
    pm_status status =
        parser.offset && parser.seen ? read_list(&parser, pattern, order, error) : PM_NO_MEMORY;
    pm_free(host, parser.offset);
    pm_free(host, parser.seen);
    return status;
}
