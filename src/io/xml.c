/* Scans XML tags. Decoding never makes a text longer, so it is done in place. */
#include "io/xml.h"
#include "base/message.h"
#include "base/slices.h"
#include "base/utf8.h"

pm_status pm_take_xml_tag(pm_bytes *text, struct pm_xml_tag *tag, pm_error *error)
{
    pm_take_bytes(text, pm_find_byte(*text, '<'));
    if (!pm_take_text(text, "<"))
        return PM_DONE;
    size_t size = 0, name_size = 0;
    for (uint8_t quote = 0, byte; size < text->size; size++) {
        if ((byte = pm_byte_at(*text, size)) == '>' && !quote)
            break;
        if (byte == quote || (!quote && (byte == '"' || byte == '\'')))
            quote = quote ? 0 : byte;
    }
    if (size == text->size)
        return PM_FAIL(error, "a tag of its XML is never closed; is the file damaged?");
    tag->attributes = pm_take_bytes(text, size);
    tag->is_empty = pm_is_text(pm_tail(tag->attributes, 1), "/");
    tag->attributes.size -= tag->is_empty;
    while (name_size < tag->attributes.size && !pm_is_space(pm_byte_at(tag->attributes, name_size)))
        name_size++;
    tag->name = pm_take_bytes(&tag->attributes, name_size);
    return PM_OK;
}

pm_bytes pm_xml_attribute(const struct pm_xml_tag *tag, const char *name)
{
    for (pm_bytes rest = tag->attributes; rest.size > 0;) {
        pm_bytes key = pm_without_spaces(pm_take_field(&rest, '='));
        rest = pm_without_spaces(rest);
        uint8_t quote = pm_byte_at(pm_take_bytes(&rest, 1), 0);
        pm_bytes value = pm_take_field(&rest, quote);
        if (pm_is_text(key, name))
            return value;
    }
    return (pm_bytes){0};
}

/* Takes an entity such as &lt; or &#233; off the text, and gives its character; or 0. */
static uint32_t take_entity(pm_bytes *text)
{
    static const char *const names[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&apos;", "&nbsp;"};
    enum { LAST_CHARACTER = 0x10ffff };
    for (size_t i = 0; i < PM_COUNT_OF(names); i++)
        if (pm_take_text(text, names[i]))
            return (uint8_t) "<>&\"' "[i];
    pm_bytes rest = *text;
    uint32_t base = pm_take_text(&rest, "&#x") ? 16 : pm_take_text(&rest, "&#") ? 10 : 0, code = 0;
    pm_bytes digits = {"0123456789abcdef", base};
    for (size_t digit; code <= LAST_CHARACTER &&
                       (digit = pm_find_byte(digits, pm_to_lower(pm_byte_at(rest, 0)))) < base;
         pm_take_bytes(&rest, 1))
        code = code * base + (uint32_t)digit;
    if (code == 0 || code > LAST_CHARACTER || code >> 11 == 0xd800 >> 11 ||
        !pm_take_text(&rest, ";"))
        return 0;
    *text = rest;
    return code;
}

/* Decodes the buffer from `start` on. */
static void decode(struct pm_buffer *buffer, size_t start, bool drops_tags)
{
    pm_bytes rest = pm_slice(pm_buffer_contents(buffer), start, buffer->size);
    uint8_t *out = buffer->bytes + start;
    while (rest.size > 0) {
        uint8_t byte = pm_byte_at(rest, 0);
        uint32_t code = byte == '&' ? take_entity(&rest) : 0;
        if (code)
            out = pm_utf8_put(out, code);
        else if (byte != '<' || !drops_tags)
            *out++ = pm_byte_at(pm_take_bytes(&rest, 1), 0);
        else if (pm_starts_with(pm_take_field(&rest, '>'), "<br"))
            *out++ = ' ';
    }
    buffer->size = (size_t)(out - buffer->bytes);
}

pm_status pm_append_xml_text(struct pm_buffer *out, pm_bytes value)
{
    size_t start = out->size;
    PM_TRY(pm_buffer_append(out, value.data, value.size));
    decode(out, start, false);
    if (pm_starts_with(pm_slice(pm_buffer_contents(out), start, out->size), "<html"))
        decode(out, start, true);
    return PM_OK;
}
