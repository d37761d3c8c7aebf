/* Parses a line of GFF3, GFF2 or GTF. They differ only in their attributes, which GFF3 writes as
 * key=value,value and the others as key "value". Files mix them, so each is told by itself. */
#include "base/spelling.h"
#include "io/columns.h"

static int hex_digit(uint8_t byte)
{
    size_t digit = pm_find_byte(pm_string_bytes("0123456789abcdef"), pm_to_lower(byte));
    return digit < 16 ? (int)digit : -1;
}

/* Replaces each %XX in `*text` with its byte. The result may lie in `room`, or in the repairer. */
static pm_status decode_percents(struct pm_feature_draft *draft, pm_bytes *text,
                                 struct pm_buffer *room)
{
    pm_bytes rest = *text;
    if (!pm_has_byte(rest, '%'))
        return PM_OK;
    PM_TRY(pm_buffer_reset(room, rest.size));
    while (rest.size > 0) {
        uint8_t byte = pm_byte_at(rest, 0);
        int high = byte == '%' ? hex_digit(pm_byte_at(rest, 1)) : -1;
        int low = high < 0 ? -1 : hex_digit(pm_byte_at(rest, 2));
        room->bytes[room->size++] = low < 0 ? byte : (uint8_t)(high << 4 | low);
        pm_take_bytes(&rest, low < 0 ? 1 : 3);
    }
    *text = pm_buffer_contents(room);
    PM_TRY(pm_header_decode(&draft->repairer, text));
    if (text->data != room->bytes)
        PM_TRY(pm_buffer_assign(room, *text));
    *text = pm_buffer_contents(room);
    return PM_OK;
}

/* ---- Attributes ---- */

static pm_bytes without_quotes(pm_bytes value)
{
    bool is_quoted = value.size > 1 && pm_byte_at(value, 0) == '"' &&
                     pm_find_byte(pm_tail(value, value.size - 1), '"') == value.size - 2;
    return is_quoted ? pm_slice(value, 1, value.size - 1) : value;
}

/* Commas separate values. But one that a space follows is prose that was not encoded. */
static pm_status add_gff3_attribute(struct pm_feature_draft *draft, pm_bytes values)
{
    pm_bytes key = pm_without_spaces(pm_take_field(&values, '='));
    pm_bytes rest = without_quotes(pm_without_spaces(values));
    bool is_single = pm_is_one_of(key, "name id product");
    PM_TRY(decode_percents(draft, &key, &draft->texts[PM_FEATURE_NAME]));
    do {
        size_t size = is_single ? rest.size : pm_find_byte(rest, ',');
        while (pm_byte_at(rest, size + 1) == ' ')
            size += 1 + pm_find_byte(pm_slice(rest, size + 1, rest.size), ',');
        pm_bytes value = pm_take_bytes(&rest, size);
        PM_TRY(decode_percents(draft, &value, &draft->scratch));
        PM_TRY(pm_attributes_add(&draft->attributes, key, value));
    } while (pm_take_text(&rest, ","));
    return PM_OK;
}

/* Takes a key and its value off the text. A semicolon within quotes belongs to the value. */
static pm_status take_gtf_attribute(struct pm_feature_draft *draft, pm_bytes *text)
{
    size_t size = 0;
    for (bool in_quotes = false; size < text->size; size++) {
        uint8_t byte = pm_byte_at(*text, size);
        if (byte == ';' && !in_quotes)
            break;
        in_quotes ^= byte == '"';
    }
    pm_bytes value = pm_without_spaces(pm_take_bytes(text, size));
    pm_bytes key = pm_take_field(&value, ' ');
    return pm_attributes_add(&draft->attributes, key, without_quotes(pm_without_spaces(value)));
}

/* A value in quotes may have a semicolon. A quote that is not closed at an item's end is a letter.
 */
static size_t gff3_item_size(pm_bytes text)
{
    size_t value = pm_find_byte(text, '=') + 1;
    if (pm_byte_at(text, value) == '"') {
        size_t end = value + 2 + pm_find_byte(pm_slice(text, value + 1, text.size), '"');
        if (end == text.size || pm_byte_at(text, end) == ';')
            return end;
    }
    return pm_find_byte(text, ';');
}

static pm_status read_attributes(struct pm_feature_draft *draft, pm_bytes text)
{
    for (;;) {
        pm_take_bytes(&text, pm_count_among(text, "; \t"));
        if (text.size == 0 || pm_starts_with(text, "#"))
            return PM_OK;
        pm_bytes item = pm_slice(text, 0, pm_find_byte(text, ';'));
        PM_TRY(pm_find_byte(item, '=') >= pm_find_byte(item, '"')
                   ? take_gtf_attribute(draft, &text)
                   : add_gff3_attribute(draft, pm_take_bytes(&text, gff3_item_size(text))));
    }
}

/* Tools such as bedtools add columns after the ninth. But a tab may also lie between attributes. */
static pm_bytes split_off_later_columns(struct pm_columns *columns)
{
    pm_bytes later = columns->rest, ninth = pm_take_field(&later, '\t');
    pm_bytes tenth = pm_slice(later, 0, pm_find_byte(later, '\t'));
    if (!columns->has_tabs || pm_has_byte(tenth, '=') || pm_has_byte(tenth, ';') ||
        pm_starts_with(tenth, "#"))
        return (pm_bytes){0};
    columns->rest = ninth;
    return later;
}

/* R and spreadsheets put a column with quotes in quotes, and write those within as "" or \". */
static pm_status take_last_column(struct pm_feature_draft *draft, struct pm_columns columns,
                                  pm_bytes *text)
{
    struct pm_buffer *plain = &draft->texts[PM_FEATURE_LOCATION];
    pm_bytes rest = pm_without_spaces(columns.rest);
    *text = pm_unless_stop(rest);
    if (rest.size < 2 || !pm_is_text(pm_tail(rest, 1), "\"") || !pm_take_text(&rest, "\""))
        return PM_OK;
    PM_TRY(pm_buffer_reset(plain, rest.size--));
    while (rest.size > 0) {
        bool is_quote = pm_take_text(&rest, "\"\"") || pm_take_text(&rest, "\\\"");
        plain->bytes[plain->size++] = is_quote ? '"' : pm_byte_at(pm_take_bytes(&rest, 1), 0);
    }
    *text = pm_unless_stop(pm_buffer_contents(plain));
    return PM_OK;
}

/* ---- The line ---- */

static pm_status read_span(struct pm_columns *columns, struct pm_feature *feature, pm_error *error)
{
    struct pm_feature_span *span = &feature->span;
    PM_TRY(pm_read_position(pm_take_column(columns), "start", &span->start, error));
    PM_TRY(pm_read_position(pm_take_column(columns), "end", &span->end, error));
    if (span->start == 0)
        return PM_FAIL(error, "the start is 0, but GFF and GTF count from 1");
    if (span->start > span->end)
        return PM_FAIL(error, "the feature ends before it starts; swap the two");
    pm_bytes score = pm_unless_stop(pm_take_column(columns)), strand = pm_take_column(columns);
    pm_bytes phase = pm_take_column(columns);
    if (phase.size == 0)
        return PM_FAIL(error, "the line has fewer than the 8 columns of GFF; is it cut short?");
    if (strand.size != 1 || !pm_is_among(pm_byte_at(strand, 0), "+-.?"))
        return PM_FAIL(error, "the strand is '%s'; write +, - or a full stop",
                       pm_show(strand.data, strand.size).text);
    if (phase.size != 1 || !pm_is_among(pm_byte_at(phase, 0), "012."))
        return PM_FAIL(error, "the phase is '%s'; write 0, 1, 2 or a full stop",
                       pm_show(phase.data, phase.size).text);
    span->strand = (char)(pm_count_among(strand, "+-") ? pm_byte_at(strand, 0) : 0);
    feature->texts[PM_FEATURE_SCORE] = score;
    feature->texts[PM_FEATURE_PHASE] = pm_unless_stop(phase);
    return PM_OK;
}

pm_status pm_parse_gff_feature(struct pm_feature_draft *draft, pm_error *error)
{
    struct pm_feature *feature = &draft->feature;
    pm_bytes line, attributes;
    PM_TRY(pm_next_feature_line(draft, &line, error));
    struct pm_columns columns = pm_columns_of(line, 5);
    feature->texts[PM_FEATURE_ID] = pm_take_column(&columns);
    feature->texts[PM_FEATURE_SOURCE] = pm_unless_stop(pm_take_column(&columns));
    feature->texts[PM_FEATURE_TYPE] = pm_unless_stop(pm_take_column(&columns));
    PM_TRY(read_span(&columns, feature, error));
    for (size_t text = PM_FEATURE_ID; text <= PM_FEATURE_TYPE; text++)
        PM_TRY(decode_percents(draft, &feature->texts[text], &draft->texts[text]));
    struct pm_columns later = {split_off_later_columns(&columns), true};
    PM_TRY(take_last_column(draft, columns, &attributes));
    /* GFF3 says so on a feature that covers the whole sequence. */
    bool is_circle =
        feature->span.start == 1 && pm_find_text(attributes, "Is_circular=true") < attributes.size;
    feature->circle = is_circle ? feature->span.end : 0;
    PM_TRY(pm_add_part(draft, feature->span));
    if (pm_wants_attributes(draft))
        PM_TRY(read_attributes(draft, attributes));
    for (size_t number = 10; later.rest.size > 0; number++)
        PM_TRY(pm_add_column(draft, number, pm_take_column(&later)));
    return PM_OK;
}
