/* Parses the feature table of a GenBank, EMBL or UniProt entry, whose lines flat.c has kept. A
 * feature is a key, a location and qualifiers such as /gene="cro". Any of the last two may be
 * wrapped. */
#include "io/feature.h"
#include "io/formats.h"

enum { INDENT_OF_CONTINUATION = 12 }; /* keys have 5, and what follows them at least 21 */

/* Takes the next line unless it starts a feature, or with `wants_key` in any case. PM_DONE if not.
 */
static pm_status take_line(struct pm_feature_draft *draft, bool wants_key, bool in_quotes,
                           pm_bytes *text, pm_error *error)
{
    struct pm_table_line line;
    pm_bytes rest = draft->unread;
    if (rest.size == 0)
        return PM_DONE;
    memcpy(&line, pm_take_bytes(&rest, sizeof line).data, sizeof line);
    *text = pm_take_bytes(&rest, line.size);
    /* A quote that is never closed must not swallow the features after it. */
    bool has_key = line.indent < INDENT_OF_CONTINUATION && pm_byte_at(*text, 0) != '/' &&
                   !(in_quotes && line.indent == 0);
    if (has_key && !wants_key)
        return PM_DONE;
    draft->unread = rest;
    draft->fault_line = line.number;
    if (wants_key && !has_key)
        return PM_FAIL(error, "'%s' belongs to no feature; is a line missing, or indented too far?",
                       pm_show(text->data, text->size).text);
    return pm_fastx_decode(draft->reader, text, error);
}

/* ---- Qualifiers. The one that is being read lies in the draft's scratch. ---- */

static pm_bytes value_of(pm_bytes qualifier)
{
    pm_take_field(&qualifier, '=');
    return pm_without_spaces(qualifier);
}

static bool has_open_quote(pm_bytes qualifier)
{
    pm_bytes value = value_of(qualifier);
    bool is_open = pm_take_text(&value, "\"");
    size_t closing = 0; /* a quote within the text is written twice */
    while (closing < value.size && pm_byte_at(value, value.size - 1 - closing) == '"')
        closing++;
    return is_open && closing % 2 == 0;
}

static pm_status end_qualifier(struct pm_feature_draft *draft)
{
    pm_bytes qualifier = pm_buffer_contents(&draft->scratch), value = value_of(qualifier);
    draft->scratch.size = 0;
    if (!pm_take_text(&qualifier, "/") || !pm_wants_attributes(draft))
        return PM_OK;
    if (pm_starts_with(qualifier, "=")) /* see read_first_line */
        return pm_attributes_add(&draft->attributes, pm_string_bytes("note"), value);
    if (pm_take_text(&value, "\""))
        value.size -= pm_is_text(pm_tail(value, 1), "\"");
    pm_bytes key = pm_without_spaces(pm_take_field(&qualifier, '='));
    if (pm_is_text(key, "FTId")) { /* UniProt's /id until 2019 */
        key = pm_string_bytes("id");
        value.size -= pm_is_text(pm_tail(value, 1), ".");
    }
    PM_TRY(pm_attributes_add(&draft->attributes, key, (pm_bytes){0}));
    while (value.size > 0) {
        pm_bytes part = pm_take_bytes(&value, pm_find_byte(value, '"') + 1);
        PM_TRY(pm_buffer_append(&draft->attributes.text, part.data, part.size));
        pm_take_text(&value, "\""); /* a quote is written twice */
    }
    return PM_OK;
}

static bool is_capital(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z';
}

/* Lines are wrapped at spaces, except within a sequence. UniProt also wraps after a hyphen. */
static bool was_wrapped_at_space(const struct pm_feature_draft *draft, pm_bytes next)
{
    pm_bytes so_far = pm_buffer_contents(&draft->scratch), last = pm_tail(so_far, 2);
    const struct pm_flat_entry *entry = &draft->reader->entry;
    if (pm_starts_with(so_far, "/translation="))
        return false;
    if (entry->is_genbank || !entry->is_protein)
        return true;
    bool is_in_sequence = pm_is_text(draft->feature.texts[PM_FEATURE_TYPE], "VAR_SEQ") &&
                          is_capital(pm_byte_at(last, 1)) && is_capital(pm_byte_at(next, 0));
    return !is_in_sequence && (pm_byte_at(last, 1) != '-' || pm_byte_at(last, 0) == ' ');
}

static pm_status add_to_qualifiers(struct pm_feature_draft *draft, pm_bytes text, bool in_quotes)
{
    if (pm_byte_at(text, 0) == '/' && !in_quotes)
        PM_TRY(end_qualifier(draft));
    else
        PM_TRY(pm_buffer_append(&draft->scratch, " ", was_wrapped_at_space(draft, text)));
    return pm_buffer_append(&draft->scratch, text.data, text.size);
}

/* ---- Locations ---- */

static pm_status add_to_location(struct pm_feature_draft *draft, pm_bytes text)
{
    for (pm_bytes word; (word = pm_take_word(&text)).size > 0;)
        PM_TRY(pm_buffer_append(&draft->texts[PM_FEATURE_LOCATION], word.data, word.size));
    return PM_OK;
}

static bool is_endpoint(pm_bytes word)
{
    return word.size > 0 && pm_count_among(word, "<>?" PM_DIGITS) == word.size;
}

/* Until 2019 UniProt wrote two endpoints and a description, which is now the qualifier /note. It is
 * kept as a qualifier without a key, since its quotes are its own. */
static pm_status read_first_line(struct pm_feature_draft *draft, pm_bytes text)
{
    pm_bytes rest = text, from = pm_take_word(&rest), to = pm_take_word(&rest);
    if (!is_endpoint(from) || !is_endpoint(to))
        return add_to_location(draft, text);
    PM_TRY(add_to_location(draft, from));
    PM_TRY(add_to_location(draft, pm_string_bytes("..")));
    PM_TRY(add_to_location(draft, to));
    if (rest.size == 0)
        return PM_OK;
    PM_TRY(add_to_qualifiers(draft, pm_string_bytes("/="), false));
    return pm_buffer_append(&draft->scratch, rest.data, rest.size);
}

/* The key ends at the last word before the location, as programs allow keys such as "primer bind".
 */
static pm_bytes take_key(pm_bytes *text)
{
    pm_bytes key = pm_take_word(text);
    for (pm_bytes rest = *text, word;
         (word = pm_take_word(&rest)).size > 0 && rest.size > 0 &&
         pm_is_letter(pm_byte_at(word, 0)) && !pm_has_byte(word, '(') && !pm_has_byte(word, ':');
         *text = rest)
        key.size = (size_t)((const uint8_t *)word.data - (const uint8_t *)key.data) + word.size;
    return key;
}

pm_status pm_parse_flat_feature(struct pm_feature_draft *draft, pm_error *error)
{
    struct pm_buffer *type = &draft->texts[PM_FEATURE_TYPE];
    struct pm_buffer *location = &draft->texts[PM_FEATURE_LOCATION];
    pm_bytes text;
    PM_TRY(take_line(draft, true, false, &text, error));
    uint64_t first_line = draft->fault_line;
    location->size = draft->scratch.size = 0;
    PM_TRY(pm_buffer_assign(type, take_key(&text)));
    draft->feature.texts[PM_FEATURE_TYPE] = pm_buffer_contents(type);
    PM_TRY(read_first_line(draft, text));

    pm_status status;
    for (bool in_quotes = false;
         (status = take_line(draft, false, in_quotes, &text, error)) == PM_OK;
         in_quotes = in_quotes ? !pm_is_text(pm_tail(text, 1), "\"")
                               : pm_byte_at(text, 0) == '/' && has_open_quote(text))
        PM_TRY(draft->scratch.size > 0 || pm_byte_at(text, 0) == '/'
                   ? add_to_qualifiers(draft, text, in_quotes)
                   : add_to_location(draft, text));
    if (status != PM_DONE)
        return status;
    PM_TRY(end_qualifier(draft));
    draft->fault_line = first_line;
    draft->feature.texts[PM_FEATURE_LOCATION] = pm_buffer_contents(location);
    return pm_parse_location(draft, pm_buffer_contents(location),
                             draft->reader->entry.is_protein ? 0 : '+', error);
}
