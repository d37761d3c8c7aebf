/* Keeps attributes in the order in which they come, and groups them by key only for JSON. */
#include "io/attributes.h"
#include "base/entries.h"

struct pair {
    size_t key, value;
};

struct pm_attributes pm_attributes_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_attributes){empty, empty, pm_names_new(host), empty, empty};
}

void pm_attributes_clear(struct pm_attributes *attributes)
{
    attributes->text.size = attributes->pairs.size = 0;
}

void pm_attributes_free(struct pm_attributes *attributes)
{
    pm_buffer_free(&attributes->text);
    pm_buffer_free(&attributes->pairs);
    pm_names_free(&attributes->keys);
    pm_buffer_free(&attributes->order);
    pm_buffer_free(&attributes->spare);
}

pm_status pm_attributes_add(struct pm_attributes *attributes, pm_bytes key, pm_bytes value)
{
    struct pair pair = {attributes->text.size, attributes->text.size + key.size};
    PM_TRY(pm_buffer_append(&attributes->text, key.data, key.size));
    PM_TRY(pm_buffer_append(&attributes->text, value.data, value.size));
    return pm_buffer_append(&attributes->pairs, &pair, sizeof pair);
}

size_t pm_attributes_count(const struct pm_attributes *attributes)
{
    return attributes->pairs.size / sizeof(struct pair);
}

pm_bytes pm_attribute_key(const struct pm_attributes *attributes, size_t number)
{
    const struct pair *pair = (const struct pair *)attributes->pairs.bytes + number;
    return (pm_bytes){attributes->text.bytes + pair->key, pair->value - pair->key};
}

pm_bytes pm_attribute_value(const struct pm_attributes *attributes, size_t number)
{
    const struct pair *pair = (const struct pair *)attributes->pairs.bytes + number;
    size_t end = number + 1 < pm_attributes_count(attributes) ? pair[1].key : attributes->text.size;
    return (pm_bytes){attributes->text.bytes + pair->value, end - pair->value};
}

/* ---- JSON ---- */

static pm_status append_text(struct pm_buffer *json, const char *text)
{
    return pm_buffer_append(json, text, strlen(text));
}

static pm_status append_string(struct pm_buffer *json, pm_bytes text)
{
    static const char digits[] = "0123456789abcdef";
    const uint8_t *bytes = text.data;
    size_t start = 0;
    PM_TRY(append_text(json, "\""));
    for (size_t at = 0; at < text.size; at++) {
        uint8_t byte = bytes[at];
        if (byte >= ' ' && byte != '"' && byte != '\\')
            continue;
        char escape[] = {'\\', 'u', '0', '0', digits[byte >> 4], digits[byte & 0xf], '\0'};
        PM_TRY(pm_buffer_append(json, bytes + start, at - start));
        PM_TRY(append_text(json, byte < ' ' ? escape : "\\"));
        start = at + (byte < ' ');
    }
    PM_TRY(pm_buffer_append(json, bytes + start, text.size - start));
    return append_text(json, "\"");
}

static pm_status sort_by_key(struct pm_attributes *attributes)
{
    pm_names_clear(&attributes->keys);
    attributes->order.size = 0;
    for (size_t i = 0, key; i < pm_attributes_count(attributes); i++) {
        PM_TRY(pm_names_add(&attributes->keys, pm_attribute_key(attributes, i), &key));
        PM_TRY(pm_entries_add(&attributes->order, key, i));
    }
    return pm_entries_sort(&attributes->order, &attributes->spare);
}

pm_status pm_attributes_write_object(struct pm_attributes *attributes, struct pm_buffer *json)
{
    size_t count;
    PM_TRY(sort_by_key(attributes));
    const struct pm_entry *order = pm_entries_of(&attributes->order, &count);
    PM_TRY(pm_buffer_assign(json, pm_string_bytes("{")));
    for (size_t i = 0; i < count; i++) {
        bool is_first = i == 0 || order[i - 1].key != order[i].key;
        bool is_last = i + 1 == count || order[i + 1].key != order[i].key;
        PM_TRY(append_text(json, i > 0 ? "," : ""));
        if (is_first) {
            PM_TRY(append_string(json, pm_attribute_key(attributes, order[i].value)));
            PM_TRY(append_text(json, is_last ? ":" : ":["));
        }
        PM_TRY(append_string(json, pm_attribute_value(attributes, order[i].value)));
        PM_TRY(append_text(json, is_last && !is_first ? "]" : ""));
    }
    return append_text(json, "}");
}

pm_status pm_attributes_write_array(const struct pm_attributes *attributes, struct pm_buffer *json)
{
    PM_TRY(pm_buffer_assign(json, pm_string_bytes("[")));
    for (size_t i = 0; i < pm_attributes_count(attributes); i++) {
        PM_TRY(append_text(json, i > 0 ? "," : ""));
        PM_TRY(append_string(json, pm_attribute_value(attributes, i)));
    }
    return append_text(json, "]");
}
