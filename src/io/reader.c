/* Opens a sequence file, finds its first record, and hands out one record after another. */
#include "io/reader.h"
#include "io/columns.h"

enum { LONGEST_HEADER = 1 << 26 }; /* NCBI's nr joins the titles of equal proteins into megabytes */

pm_status pm_fastx_recognise(pm_fastx *reader, const struct pm_format **format, pm_error *error)
{
    struct pm_stream **top = &reader->lines.stream;
    PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
    reader->unit = "line";
    pm_status pushed = pm_push_decoders(&reader->arena, top, error);
    if (pushed != PM_OK && pushed != PM_DONE)
        return pushed;
    if (reader->file.is_rereadable)
        PM_TRY(pm_push_read_ahead(&reader->arena, top));
    PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
    *format = pm_format_shown(*top);
    if (*format && (*format)->kind > PM_SAM)
        reader->unit = NULL;
    /* A byte-order mark or UTF-16 overrides the encoding that the user named. */
    return pushed == PM_OK || pm_is_marked_as_utf8(*top)
               ? pm_header_decoder_use(&reader->decoder, NULL, error)
               : pm_header_decoder_check(&reader->decoder, error);
}

/* ---- Choosing the parser ---- */

typedef pm_status parser(pm_fastx *, pm_error *);

static pm_status fail_as_other_format(const char *format, pm_error *error)
{
    return PM_FAIL(error, "this looks like %s, not FASTA or FASTQ; convert it first", format);
}

static pm_status fail_as_table(const char *format, pm_error *error)
{
    return PM_FAIL(
        error,
        "this looks like %s, not FASTA or FASTQ; read a list of patterns with pm_sheet, and "
        "features with pm_annotations",
        format);
}

/* The sequences of GFF3 follow its features, as FASTA. */
static pm_status skip_features(pm_fastx *reader, pm_error *error)
{
    pm_status status;
    while ((status = pm_fastx_advance(reader, error)) == PM_OK &&
           pm_line_mark(&reader->lines) != '>')
        reader->skipped = reader->lines.size ? 0 : reader->skipped;
    reader->parse = pm_parse_fasta;
    reader->at_header = true;
    return status != PM_DONE ? status
                             : PM_FAIL(error, "this looks like GFF without sequences; read its "
                                              "features with pm_annotations");
}

static parser *parser_for_line(const struct pm_lines *line, bool is_first)
{
    uint8_t mark = pm_line_mark(line);
    pm_bytes text = pm_line_bytes(line);
    return mark == '>'                                         ? pm_parse_fasta
           : mark == '@'                                       ? pm_parse_fastq
           : !mark || pm_is_comment_mark(mark)                 ? NULL
           : pm_starts_entry(text)                             ? pm_parse_flat
           : is_first && pm_is_gfa_line(text)                  ? pm_parse_gfa
           : is_first && pm_is_sam_line(text, line->ends_line) ? pm_parse_sam
                                                               : NULL;
}

/* Skips comments and titles, and chooses the parser. Titles have commas too, so a file is called a
 * table only if no record follows. */
static pm_status find_first_record(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    const char *table = NULL;
    size_t titles = 0;
    pm_status status = PM_OK;
    while (titles <= PM_MOST_TITLE_LINES && (status = pm_fastx_advance(reader, error)) == PM_OK) {
        uint8_t mark = pm_line_mark(line);
        reader->parse = parser_for_line(line, titles == 0);
        /* Illumina's bcl2fastq writes BGZF without the closing block. */
        reader->has_qual = reader->lines.may_lack_eof_marker = reader->parse == pm_parse_fastq;
        reader->at_header = reader->parse != NULL;
        if (reader->at_header)
            return PM_OK;
        if (memchr(line->bytes, 0, line->size))
            return fail_as_other_format("binary data", error);
        if (pm_is_comment_mark(mark))
            PM_TRY(pm_fastx_skip_line(reader, error));
        if (pm_is_comment_mark(mark) || line->size == 0)
            continue;
        if (line->starts_line && pm_reports_failure(pm_line_bytes(line)))
            return pm_fail_as_message(pm_line_bytes(line), error);
        const char *row_of = pm_table_format(line->bytes, line->size);
        if (row_of && titles == 0 && pm_is_gff_line(pm_line_bytes(line)))
            return skip_features(reader, error);
        if (pm_looks_like_sequence(line->bytes, line->size)) {
            reader->parse = pm_parse_bare;
            reader->at_header = true;
            return row_of   ? fail_as_table(row_of, error)
                   : titles ? pm_fail_as_headless(error)
                            : PM_OK;
        }
        table = titles++ == 0 ? row_of : table;
    }
    if (titles == 0 || (status != PM_OK && status != PM_DONE))
        return status;
    return table ? fail_as_table(table, error)
                 : PM_FAIL(error, "no line so far starts with '>' or '@', or as an entry of "
                                  "GenBank, EMBL or UniProt does; is this a sequence file?");
}

static pm_status choose_parser(pm_fastx *reader, pm_error *error)
{
    static parser *const parsers[] = {[PM_SAM] = pm_parse_sam,
                                      [PM_BAM] = pm_parse_bam,
                                      [PM_2BIT] = pm_parse_twobit,
                                      [PM_SNAPGENE] = pm_parse_snapgene,
                                      [PM_ABI] = pm_parse_abi};
    const struct pm_format *format;
    PM_TRY(pm_fastx_recognise(reader, &format, error));
    if (!format)
        return find_first_record(reader, error);
    if (format->kind == PM_GFF)
        return skip_features(reader, error);
    reader->parse = parsers[format->kind];
    return reader->parse ? PM_OK : fail_as_other_format(format->name, error);
}

/* ---- Records ---- */

pm_status pm_fastx_split_header(pm_fastx *reader, pm_record *record)
{
    reader->decoded_header = pm_buffer_contents(&reader->header.kept);
    PM_TRY(pm_header_decode(&reader->decoder, &reader->decoded_header));
    const uint8_t *start = reader->decoded_header.data, *end = start + reader->decoded_header.size;
    bool may_be_two_lines = reader->parse == pm_parse_flat || reader->has_pir;
    uint8_t *between = may_be_two_lines ? memchr(start, '\n', reader->decoded_header.size) : NULL;
    if (between)
        *between = ' '; /* the bytes are the reader's own */
    record->id = between || reader->is_all_id ? pm_trimmed(start, between ? between : end)
                                              : pm_header_id(reader->decoded_header);
    record->description = pm_trimmed((const uint8_t *)record->id.data + record->id.size, end);
    return PM_OK;
}

static pm_status read_record(pm_fastx *reader, pm_record *record, pm_error *error)
{
    if (!reader->parse)
        PM_TRY(choose_parser(reader, error));
    PM_TRY(reader->parse(reader, error));
    if (reader->in_place.id.size > 0) {
        reader->decoder.garbled.until = 0;
        *record = reader->in_place;
        if (!reader->wants_header)
            record->id.size = record->description.size = 0;
        return PM_OK;
    }
    *record = (pm_record){.seq = pm_buffer_contents(&reader->seq.kept),
                          .qual = pm_buffer_contents(&reader->qual.kept),
                          .has_qual = reader->has_qual};
    return reader->wants_header ? pm_fastx_split_header(reader, record) : PM_OK;
}

pm_status pm_fastx_locate(const pm_fastx *reader, uint64_t line, pm_status status, pm_error *error)
{
    if (status == PM_OK)
        return PM_OK;
    return reader->unit ? pm_blame(status, error, "%s, %s %zu", reader->name.text, reader->unit,
                                   pm_max((size_t)line, 1))
                        : pm_blame(status, error, "%s", reader->name.text);
}

pm_status pm_fastx_next(pm_fastx *reader, pm_record *record, pm_error *error)
{
    pm_status status = read_record(reader, record, error);
    return pm_fastx_locate(reader, reader->lines.number, status, error);
}

pm_status pm_fastx_check_header(const pm_fastx *reader, pm_bytes part, pm_error *error)
{
    const struct pm_header_decoder *decoder = &reader->decoder;
    if (decoder->garbled.until == 0)
        return PM_OK;
    size_t from =
        (size_t)((const uint8_t *)part.data - (const uint8_t *)reader->decoded_header.data);
    bool is_clear = from >= decoder->garbled.until || from + part.size <= decoder->garbled.from;
    return is_clear ? PM_OK
                    : pm_fastx_locate(reader, reader->header_line,
                                      pm_fail_garbled(decoder, true, error), error);
}

pm_status pm_fastx_set_encoding(pm_fastx *reader, const char *encoding, pm_error *error)
{
    return pm_header_decoder_use(&reader->decoder, encoding, error);
}

static pm_status push_source(pm_fastx *reader, const pm_fastx_source *source, pm_error *error)
{
    struct pm_stream **top = &reader->lines.stream;
    bool is_named = source->path && strcmp(source->path, "-") != 0;
    reader->name = pm_show_path(is_named       ? source->path
                                : source->path ? "standard input"
                                               : "the BLOB");
    if (!source->path)
        return pm_push_memory(&reader->arena, source->contents, top);
    pm_bytes stem = pm_file_stem(is_named ? source->path : "");
    reader->stem = (pm_bytes){pm_arena_copy(&reader->arena, stem.data, stem.size), stem.size};
    return reader->stem.data ? pm_push_file(&reader->arena, source->path, top, &reader->file, error)
                             : PM_NO_MEMORY;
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
                         .scratch = empty,
                         .features = empty,
                         .wants_header = source->wants_header,
                         .header = {.wanted = true,
                                    .limit = pm_min(limit, LONGEST_HEADER),
                                    .kept = empty}, /* '+' lines may repeat it */
                         .seq = {.wanted = source->wants_seq, .limit = limit, .kept = empty},
                         .qual = {.wanted = source->wants_qual, .limit = limit, .kept = empty},
                         .decoder = pm_header_decoder_new(host),
                         .entry = pm_flat_entry_new(host)};
    pm_status status = push_source(reader, source, error);
    if (pm_fastx_locate(reader, 0, status, error) == PM_OK)
        *opened = reader;
    else
        pm_fastx_close(reader);
    return status;
}

pm_topology pm_fastx_topology(const pm_fastx *reader)
{
    return reader->entry.topology;
}

bool pm_fastx_has_seq(const pm_fastx *reader)
{
    return !reader->lacks_seq &&
           (reader->parse != pm_parse_flat || reader->seq.size > 0 || reader->entry.length == 0);
}

bool pm_fastx_is_rereadable(const pm_fastx *reader)
{
    return reader->file.is_rereadable;
}

pm_file_identity pm_fastx_identity(const pm_fastx *reader)
{
    return reader->file.identity;
}

uint64_t pm_fastx_bytes_read(const pm_fastx *reader)
{
    return __atomic_load_n(&reader->file.bytes_read, __ATOMIC_RELAXED);
}

size_t pm_fastx_record_size(const pm_fastx *reader)
{
    return reader->header.size + reader->seq.size + reader->qual.size;
}

void pm_fastx_close(pm_fastx *reader)
{
    if (!reader)
        return;
    pm_close_streams(reader->lines.stream);
    pm_buffer_free(&reader->header.kept);
    pm_buffer_free(&reader->seq.kept);
    pm_buffer_free(&reader->qual.kept);
    pm_buffer_free(&reader->scratch);
    pm_buffer_free(&reader->features);
    pm_header_decoder_free(&reader->decoder);
    pm_flat_entry_free(&reader->entry);
    pm_arena_free(&reader->arena);
}
