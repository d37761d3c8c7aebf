/* Opens a sequence file, finds its first record, and hands out one record after another. */
#include "files/decompress.h"
#include "files/encodings.h"
#include "files/fasta.h"
#include "files/fastq.h"
#include "files/recognise.h"

enum {
    MOST_ARCHIVES = 3, /* within each other, as browsers sometimes leave them */
    MOST_TITLE_LINES = 1000,

    LONGEST_HEADER = 1 << 26, /* NCBI's nr joins the titles of equal proteins into megabytes */
};

static pm_status fail_as_other_format(const char *format, pm_error *error)
{
    return PM_FAIL(error, "this looks like %s, not FASTA or FASTQ; convert it first", format);
}

static pm_status stack_streams(pm_fastx *reader, pm_error *error)
{
    struct pm_stream **top = &reader->lines.stream;
    pm_status pushed = PM_OK;
    for (size_t archives = 0; pushed == PM_OK; archives++) {
        if (archives > MOST_ARCHIVES)
            return PM_REFUSE(error,
                             "more than %d archives lie within each other; unpack them first",
                             MOST_ARCHIVES);
        PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
        reader->has_bytes = true;
        pushed = pm_push_decompressor(&reader->arena, top, error);
    }
    if (pushed == PM_DONE)
        pushed = pm_push_utf16(&reader->arena, top);
    if (pushed != PM_OK && pushed != PM_DONE)
        return pushed;
    PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
    const char *format = pm_other_format(*top);
    return format ? fail_as_other_format(format, error) : PM_OK;
}

/* Skips comments and a title. A table is blamed only if no record follows, as titles have commas.
 */
static pm_status find_first_record(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    const char *table = NULL;
    size_t titles = 0;
    pm_status status = PM_OK;
    while (titles <= MOST_TITLE_LINES && (status = pm_fastx_advance(reader, error)) == PM_OK) {
        uint8_t mark = pm_line_mark(line);
        if (mark == '>' || mark == '@') {
            reader->parse = mark == '>' ? pm_parse_fasta : pm_parse_fastq;
            reader->at_header = true;
            return PM_OK;
        }
        if (memchr(line->bytes, 0, line->size))
            return fail_as_other_format("binary data", error);
        if (pm_is_comment_mark(mark))
            PM_TRY(pm_fastx_skip_line(reader, error));
        if (pm_is_comment_mark(mark) || line->size == 0)
            continue;
        const char *row_of = pm_table_format(line->bytes, line->size);
        if (pm_looks_like_sequence(line->bytes, line->size))
            return row_of ? fail_as_other_format(row_of, error)
                          : PM_FAIL(error, "sequence comes before any header; put a line such as "
                                           "'>name' above it, or '#' before it if it is a title");
        table = titles++ == 0 ? row_of : table;
    }
    if (titles == 0 || (status != PM_OK && status != PM_DONE))
        return status;
    return table ? fail_as_other_format(table, error)
                 : PM_FAIL(error, "no line so far starts with '>' or '@'; is this FASTA or FASTQ?");
}

static pm_status read_record(pm_fastx *reader, pm_record *record, pm_error *error)
{
    if (!reader->parse) {
        PM_TRY(stack_streams(reader, error));
        PM_TRY(find_first_record(reader, error));
    }
    PM_TRY(reader->parse(reader, error));
    *record = (pm_record){.seq = pm_buffer_contents(&reader->seq.kept),
                          .qual = pm_buffer_contents(&reader->qual.kept),
                          .has_qual = reader->parse == pm_parse_fastq};
    if (!reader->wants_header)
        return PM_OK;
    pm_bytes header = pm_buffer_contents(&reader->header.kept);
    PM_TRY(pm_ensure_utf8(&header, &reader->recoded_header));
    record->id = pm_header_id(header);
    record->description = pm_trimmed((const uint8_t *)record->id.data + record->id.size,
                                     (const uint8_t *)header.data + header.size);
    return PM_OK;
}

static pm_status locate(const pm_fastx *reader, pm_status status, pm_error *error)
{
    if (status != PM_INVALID && status != PM_TOO_BIG)
        return status;
    pm_error cause = *error;
    struct pm_line line = {error->message, sizeof error->message};
    pm_line_add(&line, "%s", reader->name);
    if (reader->has_bytes)
        pm_line_add(&line, ", line %zu", pm_max((size_t)reader->lines.number, 1));
    pm_line_add(&line, ": %s", cause.message);
    return status;
}

pm_status pm_fastx_next(pm_fastx *reader, pm_record *record, pm_error *error)
{
    return locate(reader, read_record(reader, record, error), error);
}

/* Of a long path, the end says most. */
static void set_name(pm_fastx *reader, const char *path)
{
    const char *name = !path ? "the BLOB" : strcmp(path, "-") == 0 ? "standard input" : path;
    size_t size = strlen(name), cut = pm_less(size, sizeof reader->name - 32);
    struct pm_line line = {reader->name, sizeof reader->name};
    pm_line_add(&line, "%s", cut ? "..." : size ? "" : "''");
    pm_line_show(&line, name + cut, size - cut);
}

pm_status pm_fastx_open(const pm_host *host, const pm_fastx_source *source, pm_fastx **opened,
                        pm_error *error)
{
    struct pm_arena arena = {.host = host};
    pm_fastx *reader = PM_NEW(&arena, pm_fastx, 1);
    *opened = NULL;
    if (!reader)
        return PM_NO_MEMORY;
    struct pm_buffer empty = {.host = host};
    size_t limit = source->longest_field;
    *reader = (pm_fastx){.arena = arena,
                         .file.is_rereadable = true,
                         .lines = {.kernels = host->kernels, .ends_line = true},
                         .wants_header = source->wants_header,
                         .header = {.wanted = true,
                                    .limit = pm_min(limit, LONGEST_HEADER),
                                    .kept = empty}, /* '+' lines may repeat it */
                         .seq = {.wanted = source->wants_seq, .limit = limit, .kept = empty},
                         .qual = {.wanted = source->wants_qual, .limit = limit, .kept = empty},
                         .recoded_header = empty};
    set_name(reader, source->path);
    struct pm_stream **top = &reader->lines.stream;
    pm_status status = source->path
                           ? pm_push_file(&reader->arena, source->path, top, &reader->file, error)
                           : pm_push_memory(&reader->arena, source->contents, top);
    if (locate(reader, status, error) == PM_OK)
        *opened = reader;
    else
        pm_fastx_close(reader);
    return status;
}

bool pm_fastx_is_rereadable(const pm_fastx *reader)
{
    return reader->file.is_rereadable;
}

pm_file_identity pm_fastx_identity(const pm_fastx *reader)
{
    return reader->file.identity;
}

size_t pm_fastx_record_size(const pm_fastx *reader)
{
    return reader->header.size + reader->seq.size + reader->qual.size;
}

void pm_fastx_close(pm_fastx *reader)
{
    if (!reader)
        return;
    for (struct pm_stream *stream = reader->lines.stream; stream; stream = stream->below)
        if (stream->close)
            stream->close(stream);
    pm_buffer_free(&reader->header.kept);
    pm_buffer_free(&reader->seq.kept);
    pm_buffer_free(&reader->qual.kept);
    pm_buffer_free(&reader->recoded_header);
    pm_arena_free(&reader->arena);
}
