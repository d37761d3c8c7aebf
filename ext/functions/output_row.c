/* Checks a row of pm_output. No value can start a record or a line of its own, or lead to another
 * folder, and no NULL can make a record vanish. */
#include "functions/output_row.h"
#include "base/message.h"
#include "base/slices.h"
#include "io/writer.h"

enum { PATH, NAME, HEADER, SEQ, QUAL, LINE, MATE_PATH, MATE_HEADER, MATE_SEQ, MATE_QUAL, COLUMNS };

#define PLACEHOLDER "{name}"

struct pm_output_row pm_output_row_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_output_row){.paths = {empty, empty}, .texts = {empty, empty}};
}

void pm_output_row_free(struct pm_output_row *row)
{
    for (size_t i = 0; i < PM_MOST_ENTRIES; i++) {
        pm_buffer_free(&row->paths[i]);
        pm_buffer_free(&row->texts[i]);
    }
}

static bool is_given(const struct pm_value *value)
{
    return value->type != SQLITE_NULL;
}

static struct pm_shown shown(const struct pm_value *value)
{
    return pm_show(value->bytes.data, value->bytes.size);
}

/* ---- Paths ---- */

static pm_status check_name(const struct pm_value *name, pm_error *error)
{
    if (!is_given(name))
        return PM_FAIL(error, "the path has " PLACEHOLDER ", but `name` is NULL; give one, as with "
                              "ifnull(label, 'unassigned')");
    bool is_sound = name->bytes.size > 2 || pm_count_among(name->bytes, ".") < name->bytes.size;
    for (size_t at = 0; at < name->bytes.size; at++) {
        uint8_t byte = pm_byte_at(name->bytes, at);
        is_sound &= byte >= ' ' && byte != 0x7f && byte != '/' && byte != '\\';
    }
    return is_sound
               ? PM_OK
               : PM_FAIL(error,
                         "'%s' cannot be part of a file's name; `name` must not be empty, . or "
                         ".., or have a slash, a backslash or a control character",
                         shown(name).text);
}

static pm_status fill_in_name(pm_bytes *path, const struct pm_value *name, struct pm_buffer *filled,
                              pm_error *error)
{
    pm_bytes rest = *path;
    size_t at = pm_find_text(rest, PLACEHOLDER);
    if (at == rest.size)
        return is_given(name) && pm_has_byte(rest, '{')
                   ? PM_FAIL(error, "`name` is given, but the path '%s' has no " PLACEHOLDER,
                             pm_show(rest.data, rest.size).text)
                   : PM_OK;
    PM_TRY(check_name(name, error));
    filled->size = 0;
    /* The name must not turn the path into standard output, the home folder or another drive. */
    if (at == 0 && (pm_count_among(name->bytes, "-~") || pm_has_byte(name->bytes, ':')))
        PM_TRY(pm_buffer_append(filled, "./", 2));
    for (; at < rest.size; at = pm_find_text(rest, PLACEHOLDER)) {
        PM_TRY(pm_buffer_append(filled, pm_take_bytes(&rest, at + strlen(PLACEHOLDER)).data, at));
        PM_TRY(pm_buffer_append(filled, name->bytes.data, name->bytes.size));
    }
    PM_TRY(pm_buffer_append(filled, rest.data, rest.size));
    *path = pm_buffer_contents(filled);
    return PM_OK;
}

/* ---- Records and lines. A record is three values in a row: header, seq and qual. ---- */

static bool has_record(const struct pm_value *record)
{
    return is_given(&record[0]) || is_given(&record[1]) || is_given(&record[2]);
}

static pm_status format_record(const struct pm_value *record, const char *prefix,
                               struct pm_buffer *text, pm_error *error)
{
    const struct pm_value *header = &record[0], *seq = &record[1], *qual = &record[2];
    if (!is_given(header))
        return PM_FAIL(error, "a record's `%sheader` is NULL; give one", prefix);
    if (!is_given(seq))
        return PM_FAIL(error, "record '%s': `%sseq` is NULL; leave such rows out with WHERE",
                       shown(header).text, prefix);
    return is_given(qual)
               ? pm_write_fastq(header->bytes, seq->bytes, qual->bytes, text, error)
               : pm_write_fasta(header->bytes, seq->bytes, PM_USUAL_FASTA_WIDTH, text, error);
}

static pm_status format_line(const struct pm_value *line, struct pm_buffer *text, pm_error *error)
{
    if (pm_has_byte(line->bytes, '\n') || pm_has_byte(line->bytes, '\r') ||
        pm_has_byte(line->bytes, '\0'))
        return PM_FAIL(error,
                       "the line '%s' has a line break or a NUL byte; give a row for each line",
                       shown(line).text);
    return pm_buffer_assign(text, line->bytes);
}

static pm_status check_shape(const struct pm_value *values, pm_error *error)
{
    bool has_first = has_record(&values[HEADER]), has_mate = has_record(&values[MATE_HEADER]);
    if (!is_given(&values[PATH]))
        return PM_FAIL(error, "`path` is NULL; give a file, or '-' for standard output");
    if (is_given(&values[LINE]) && (has_first || has_mate || is_given(&values[MATE_PATH])))
        return PM_FAIL(error, "a row has either a `line` or records; leave one out");
    if (has_mate && !is_given(&values[MATE_PATH]))
        return PM_FAIL(error,
                       "`mate_path` is NULL; give the mates' file, which may be `path` again");
    if (is_given(&values[MATE_PATH]) && has_first != has_mate)
        return PM_FAIL(error,
                       "record '%s' has no mate; do both files have the same reads in order?",
                       shown(&values[has_first ? HEADER : MATE_HEADER]).text);
    return PM_OK;
}

static pm_status read_entry(struct pm_output_row *row, const struct pm_value *values, bool is_mate,
                            pm_error *error)
{
    const struct pm_value *record = &values[is_mate ? MATE_HEADER : HEADER];
    struct pm_output_entry *entry = &row->entries[is_mate];
    struct pm_buffer *text = &row->texts[is_mate];
    *entry = (struct pm_output_entry){.path = values[is_mate ? MATE_PATH : PATH].bytes};
    PM_TRY(fill_in_name(&entry->path, &values[NAME], &row->paths[is_mate], error));
    if (has_record(record)) {
        entry->kind = is_given(&record[2]) ? PM_FASTQ_RECORD : PM_FASTA_RECORD;
        PM_TRY(format_record(record, is_mate ? "mate_" : "", text, error));
    } else if (is_given(&values[LINE])) {
        PM_TRY(format_line(&values[LINE], text, error));
    } else {
        return PM_OK;
    }
    PM_TRY(pm_buffer_append(text, "\n", 1));
    entry->text = pm_buffer_contents(text);
    return PM_OK;
}

pm_status pm_output_row_read(struct pm_output_row *row, sqlite3_value **columns, pm_error *error)
{
    struct pm_value values[COLUMNS];
    for (size_t i = 0; i < COLUMNS; i++)
        PM_TRY(pm_value_read(columns[i], &values[i]));
    PM_TRY(check_shape(values, error));
    row->count = is_given(&values[MATE_PATH]) ? 2 : 1;
    for (size_t i = 0; i < row->count; i++)
        PM_TRY(read_entry(row, values, i > 0, error));
    return PM_OK;
}
