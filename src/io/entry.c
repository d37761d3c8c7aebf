/* Parses the annotation of a flat-file entry. Programs space the first line differently, so it is
 * read by words and never by columns. */
#include "io/entry.h"
#include "base/decimal.h"
#include "base/spelling.h"
#include "io/lines.h"

struct pm_flat_entry pm_flat_entry_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_flat_entry){
        .name = empty, .accession = empty, .version = empty, .description = empty};
}

void pm_flat_entry_free(struct pm_flat_entry *entry)
{
    pm_buffer_free(&entry->name);
    pm_buffer_free(&entry->accession);
    pm_buffer_free(&entry->version);
    pm_buffer_free(&entry->description);
}

static bool is_separator(uint8_t byte)
{
    return pm_is_space(byte) || byte == ';';
}

static size_t separator_width(const uint8_t *at, const uint8_t *end)
{
    return *at == ';' ? 1 : pm_space_width(at, (size_t)(end - at));
}

/* Pasted text has no-break spaces. Since their bytes can be part of a letter too, one ends a word
 * only after ASCII, and is left in the rest, which may be a description in any encoding. */
pm_bytes pm_take_word(pm_bytes *text)
{
    if (text->size == 0)
        return *text;
    const uint8_t *start = text->data, *end = start + text->size;
    while (start < end && separator_width(start, end))
        start += separator_width(start, end);
    const uint8_t *at = start + (start < end);
    while (at < end && !is_separator(*at) && !(at[-1] < 0x80 && separator_width(at, end)))
        at++;
    pm_bytes word = {start, (size_t)(at - start)};
    while (at < end && is_separator(*at))
        at++;
    *text = (pm_bytes){at, (size_t)(end - at)};
    return word;
}

static bool is_word(pm_bytes word, const char *keyword)
{
    return pm_bytes_equal(word, pm_string_bytes(keyword));
}

/* An empty field is written as a full stop. */
static pm_bytes unless_lone_stop(pm_bytes field)
{
    field.size -= is_word(field, ".");
    return field;
}

bool pm_is_number(pm_bytes word)
{
    for (size_t i = 0; i < word.size; i++)
        if (!pm_is_digit(((const uint8_t *)word.data)[i]))
            return false;
    return word.size > 0;
}

static bool is_unit(pm_bytes word)
{
    return pm_spells(word, "bp") || pm_spells(word, "aa") || pm_spells(word, "bp.") ||
           pm_spells(word, "aa.");
}

/* The last "N bp" or "N aa", since a name may be "insert of 19 bp". SIZE_MAX if there is none. */
static size_t declared_length(pm_bytes words)
{
    size_t declared = SIZE_MAX, largest = pm_min(UINT32_MAX, SIZE_MAX - 1), length;
    for (pm_bytes before = {0}, word; (word = pm_take_word(&words)).size > 0; before = word)
        if (is_unit(word) && pm_is_number(before) && pm_parse_number(before, largest, &length))
            declared = length;
    return declared;
}

/* A title above FASTA may start with LOCUS or ID too, so a length or padding is also required. */
bool pm_starts_entry(pm_bytes line)
{
    pm_bytes rest = line, keyword = pm_take_word(&rest);
    if (!is_word(keyword, "LOCUS") && !is_word(keyword, "ID"))
        return false;
    bool is_padded = line.size - rest.size > keyword.size + 1;
    return declared_length(rest) < SIZE_MAX ||
           (is_padded && (is_word(keyword, "LOCUS") || memchr(rest.data, ';', rest.size)));
}

pm_status pm_flat_entry_begin(struct pm_flat_entry *entry, pm_bytes line)
{
    entry->is_genbank = is_word(pm_take_word(&line), "LOCUS");
    entry->accession.size = entry->version.size = entry->description.size = 0;
    entry->topology = PM_UNSTATED;
    entry->length = declared_length(line);
    entry->has_sequence_line = entry->in_definition = entry->in_features = entry->is_protein =
        false;
    pm_bytes name = unless_lone_stop(pm_take_word(&line));
    PM_TRY(pm_buffer_assign(&entry->name, name));
    for (pm_bytes before = {0}, word; (word = pm_take_word(&line)).size > 0; before = word) {
        if (pm_spells(word, "circular") || pm_spells(word, "linear"))
            entry->topology = pm_spells(word, "circular") ? PM_CIRCULAR : PM_LINEAR;
        entry->is_protein |=
            pm_spells(word, "aa") || pm_spells(word, "aa.") || pm_spells(word, "prt");
        /* Since 2006, EMBL starts with the accession and its version. */
        if (entry->is_genbank || !is_word(before, "SV"))
            continue;
        PM_TRY(pm_buffer_assign(&entry->accession, name));
        if (pm_is_number(word))
            PM_TRY(pm_buffer_assign(&entry->version, word));
    }
    return PM_OK;
}

static pm_status default_accession(struct pm_flat_entry *entry, pm_bytes word)
{
    return entry->accession.size > 0 ? PM_OK : pm_buffer_assign(&entry->accession, word);
}

/* Splits ACCESSION.VERSION. Any other word is taken as the whole id. */
static pm_status read_version(struct pm_flat_entry *entry, pm_bytes word)
{
    const uint8_t *dot = memchr(word.data, '.', word.size);
    size_t stem = dot ? (size_t)(dot - (const uint8_t *)word.data) : 0;
    pm_bytes number = dot ? (pm_bytes){dot + 1, word.size - stem - 1} : (pm_bytes){0};
    if (pm_is_number(number)) {
        PM_TRY(default_accession(entry, (pm_bytes){word.data, stem}));
        return pm_buffer_assign(&entry->version, number);
    }
    return word.size > 0 ? pm_buffer_assign(&entry->accession, word) : PM_OK;
}

/* SnapGene may name every entry "Exported", and give the label of its map as the keywords. */
static pm_status name_by_label(struct pm_flat_entry *entry, pm_bytes label)
{
    if (label.size == 0 || !is_word(pm_buffer_contents(&entry->name), "Exported"))
        return PM_OK;
    PM_TRY(pm_buffer_assign(&entry->name, label));
    for (size_t i = 0; i < label.size; i++)
        if (pm_is_space(entry->name.bytes[i]))
            entry->name.bytes[i] = '_';
    return PM_OK;
}

static pm_status describe(struct pm_flat_entry *entry, pm_bytes text)
{
    PM_TRY(pm_buffer_append(&entry->description, " ", entry->description.size && text.size));
    return pm_buffer_append(&entry->description, text.data, text.size);
}

pm_status pm_flat_entry_add_line(struct pm_flat_entry *entry, pm_bytes line, bool is_indented)
{
    if (is_indented)
        return entry->in_definition ? describe(entry, line) : PM_OK;
    static const char *const of_letters[] = {"ORIGIN", "CONTIG", "WGS", "TLS", "TSA", "SQ", "CO"};
    pm_bytes keyword = pm_take_word(&line);
    for (size_t i = 0; i < PM_COUNT_OF(of_letters); i++)
        entry->has_sequence_line |= is_word(keyword, of_letters[i]);
    entry->in_definition = is_word(keyword, entry->is_genbank ? "DEFINITION" : "DE");
    if (entry->in_definition)
        return describe(entry, line);
    if (is_word(keyword, entry->is_genbank ? "ACCESSION" : "AC"))
        return default_accession(entry, unless_lone_stop(pm_take_word(&line)));
    if (is_word(keyword, entry->is_genbank ? "VERSION" : "SV"))
        return read_version(entry, unless_lone_stop(pm_take_word(&line)));
    if (is_word(keyword, "KEYWORDS"))
        return name_by_label(entry, unless_lone_stop(line));
    if (is_word(keyword, "SQ") && entry->length == SIZE_MAX)
        entry->length = declared_length(line);
    return PM_OK;
}

pm_status pm_flat_entry_header(const struct pm_flat_entry *entry, struct pm_buffer *header)
{
    const struct pm_buffer *id = entry->accession.size > 0 ? &entry->accession : &entry->name;
    PM_TRY(pm_buffer_assign(header, pm_buffer_contents(id)));
    if (entry->version.size > 0 && id->size > 0 && !memchr(id->bytes, '.', id->size)) {
        PM_TRY(pm_buffer_append(header, ".", 1));
        PM_TRY(pm_buffer_append(header, entry->version.bytes, entry->version.size));
    }
    PM_TRY(pm_buffer_append(header, "\n", 1));
    size_t size = unless_lone_stop(pm_buffer_contents(&entry->description)).size;
    bool ends_in_stop = entry->is_genbank && size > 0 && entry->description.bytes[size - 1] == '.';
    return pm_buffer_append(header, entry->description.bytes, size - ends_in_stop);
}
