/* Reads a sheet whole, since its first rows are read several times, and hands out its rows. */
#include "io/sheet.h"
#include "base/spaces.h"
#include "base/spelling.h"
#include "io/attributes.h"
#include "io/reader.h"
#include "io/sheet_clues.h"
#include "io/sheet_layout.h"

#include <stdio.h>

enum { LARGEST_FILE = 1024 }; /* MiB */
enum { LINES_LOOKED_AT = 100, WORK_PER_BYTE = 10 };

struct sheet {
    struct pm_sheet_layout layout;
    bool is_fasta;
    struct pm_cells cells;
    struct pm_attributes attributes;
    struct pm_buffer json;
};

static void free_sheet(void *state)
{
    struct sheet *sheet = state;
    pm_cells_free(&sheet->layout.headings);
    pm_cells_free(&sheet->cells);
    pm_attributes_free(&sheet->attributes);
    pm_buffer_free(&sheet->json);
}

/* ---- Opening ---- */

static pm_status fail_as_other_format(const char *format, pm_error *error)
{
    return PM_FAIL(error, "this looks like %s, not a list of patterns", format);
}

static uint64_t line_at(pm_bytes text, size_t offset)
{
    struct pm_rows rows = {pm_slice(text, 0, offset), .line = 1};
    while (rows.rest.size > 0)
        pm_take_line(&rows);
    return rows.line;
}

static pm_status read_text(pm_fastx *reader, pm_bytes *text, uint64_t *line, pm_error *error)
{
    enum { DOS_END_OF_FILE = 0x1a };
    const struct pm_format *format;
    PM_TRY(pm_fastx_recognise(reader, &format, error));
    if (format && format->kind == PM_OFFICE_FILE)
        return PM_FAIL(error, "this looks like an Excel workbook; save it as CSV");
    if (format)
        return fail_as_other_format(format->name, error);
    PM_TRY(pm_stream_read_all(reader->lines.stream, LARGEST_FILE, &reader->scratch, error));
    *text = pm_buffer_contents(&reader->scratch);
    text->size -= pm_byte_at(pm_tail(*text, 1), 0) == DOS_END_OF_FILE;
    if (pm_has_byte(*text, '\0'))
        return fail_as_other_format("binary data", error);
    pm_status status = pm_fastx_decode(reader, text, error);
    if (status == PM_INVALID)
        *line = line_at(*text, reader->decoder.garbled.from);
    return status;
}

static bool starts_section(pm_bytes text, const char *name)
{
    pm_take_text(&text, "\"");
    return pm_starts_with(text, name);
}

/* Illumina's sample sheets have sections, of which one lists the samples. */
static void keep_to_section(struct pm_rows *rows, struct pm_rows section)
{
    *rows = section;
    while (section.rest.size > 0 && !starts_section(section.rest, "["))
        pm_take_line(&section);
    rows->rest.size -= section.rest.size;
}

/* Looks among the first lines for what changes how all are read. */
static pm_status read_opening(struct sheet *sheet, pm_error *error)
{
    struct pm_rows *body = &sheet->layout.body, rows = *body;
    bool has_bases = false, may_be_fastq = pm_byte_at(rows.rest, 0) == '@';
    for (size_t count = 0; count < LINES_LOOKED_AT && rows.rest.size > 0; count++) {
        struct pm_rows here = rows;
        pm_bytes line = pm_trim_spaces(pm_take_line(&rows));
        if (count == 0 && pm_starts_entry(line))
            return fail_as_other_format("a flat file, which pm_fastx reads", error);
        if (count == 2 && may_be_fastq && pm_byte_at(line, 0) == '+')
            return fail_as_other_format("FASTQ, which pm_fastx reads", error);
        if (count == 0 && line.size <= strlen("sep=;") && pm_take_text(&line, "sep=")) {
            *body = rows; /* Excel's way to name the separator; a tab has been trimmed */
            body->separator = line.size ? pm_byte_at(line, 0) : '\t';
        } else if (starts_section(line, "[Data]") || starts_section(line, "[BCLConvert_Data]")) {
            keep_to_section(body, rows);
            break;
        } else if (pm_byte_at(line, 0) == '>' && !has_bases) {
            /* The names in a table may have been copied from FASTA. */
            pm_take_bytes(&line, pm_find_byte(line, pm_has_byte(line, '\t') ? '\t' : ','));
            sheet->is_fasta = !pm_has_run_of_bases(line) || !pm_starts_with(rows.rest, ">");
            body->rest = sheet->is_fasta ? here.rest : body->rest;
            body->line = sheet->is_fasta ? here.line : body->line;
            break;
        }
        has_bases |= pm_byte_at(line, 0) != '#' && pm_has_run_of_bases(line);
    }
    return PM_OK;
}

static pm_status open_sheet(pm_fastx *reader, pm_error *error)
{
    struct sheet *sheet = pm_fastx_new_state(reader, sizeof *sheet, free_sheet);
    struct pm_buffer empty = {.host = reader->arena.host};
    if (!sheet)
        return PM_NO_MEMORY;
    sheet->cells = sheet->layout.headings = (struct pm_cells){.text = empty, .ends = empty};
    sheet->attributes = pm_attributes_new(empty.host);
    sheet->json = empty;
    sheet->layout.body.line = 1;
    PM_TRY(read_text(reader, &sheet->layout.body.rest, &sheet->cells.line, error));
    PM_TRY(read_opening(sheet, error));
    return sheet->is_fasta ? PM_OK : pm_find_sheet_layout(&sheet->layout, &sheet->cells, error);
}

/* ---- Rows ---- */

/* A pattern may be a motif or have modifications, so its lines are only joined. */
static pm_status read_fasta_row(struct sheet *sheet, struct pm_sheet_row *row)
{
    struct pm_rows *rows = &sheet->layout.body;
    struct pm_buffer *pattern = &sheet->cells.text;
    if (rows->rest.size == 0)
        return PM_DONE;
    row->line = rows->line;
    pm_bytes header = pm_trim_spaces(pm_take_line(rows));
    pm_take_text(&header, ">");
    for (pattern->size = 0; rows->rest.size > 0;) {
        struct pm_rows after = *rows;
        pm_bytes line = pm_trim_spaces(pm_take_line(&after));
        if (pm_byte_at(line, 0) == '>')
            break;
        if (!pm_is_comment_mark(pm_byte_at(line, 0)))
            PM_TRY(pm_buffer_append(pattern, line.data, line.size));
        *rows = after;
    }
    row->label = pm_header_id(header);
    row->patterns[0] = pm_buffer_contents(pattern);
    PM_TRY(pm_attributes_add(&sheet->attributes, (pm_bytes){0}, pm_trim_spaces(header)));
    return pm_attributes_add(&sheet->attributes, (pm_bytes){0}, row->patterns[0]);
}

/* A cell without a heading is called after its column, unless it is empty. */
static pm_status add_cells(struct sheet *sheet)
{
    const struct pm_cells *headings = &sheet->layout.headings;
    for (size_t i = 0; i < pm_max(sheet->cells.count, headings->count); i++) {
        char name[32];
        pm_bytes heading = pm_cell(headings, i), cell = pm_cell(&sheet->cells, i);
        if (headings->count > 0 && heading.size == 0) {
            if (cell.size == 0)
                continue;
            (void)snprintf(name, sizeof name, "column%zu", i + 1);
            heading = pm_string_bytes(name);
        }
        PM_TRY(pm_attributes_add(&sheet->attributes, heading, cell));
    }
    return PM_OK;
}

static pm_status fail_as_ambiguous(const struct sheet *sheet, pm_error *error)
{
    const struct pm_cells *headings = &sheet->layout.headings;
    char list[200] = "", example[2 * sizeof(struct pm_shown)];
    struct pm_line line = {list, sizeof list}, quoted = {example, sizeof example};
    if (headings->count == 0)
        return PM_FAIL(error, "cannot tell which column has the patterns; choose one by its number "
                              "from 0, as with cells->>1");
    size_t chosen = headings->count - 1;
    for (size_t i = headings->count; i-- > 0;)
        chosen = pm_read_heading(pm_cell(headings, i), false).may_name_patterns ? i : chosen;
    for (size_t i = 0; i < headings->count && line.room > 1; i++) {
        struct pm_shown shown = pm_show(pm_cell(headings, i).data, pm_cell(headings, i).size);
        bool fits = line.room > strlen(shown.text) + strlen(", '', ...");
        pm_line_add(&line, fits ? "%s'%s'" : "%s...%.0s", i ? ", " : "", shown.text);
        line.room *= fits;
    }
    struct pm_shown shown = pm_show(pm_cell(headings, chosen).data, pm_cell(headings, chosen).size);
    for (const char *at = shown.text; *at; at++)
        pm_line_add(&quoted, *at == '\'' ? "%c'" : "%c", *at);
    return PM_FAIL(
        error, "cannot tell which column has the patterns; choose one of %s, as with cells->>'%s'",
        list, shown.text[0] ? example : "");
}

static pm_status read_table_row(struct sheet *sheet, bool wants_patterns, bool wants_cells,
                                struct pm_sheet_row *row, pm_error *error)
{
    const struct pm_sheet_layout *layout = &sheet->layout;
    struct pm_cells *cells = &sheet->cells;
    do
        PM_TRY(pm_take_row(&sheet->layout.body, cells, error));
    while (pm_is_comment_row(cells));
    if (wants_patterns && layout->patterns[0] == PM_NO_SUCH_COLUMN)
        return fail_as_ambiguous(sheet, error);
    *row = (struct pm_sheet_row){.line = cells->line, .label = pm_cell(cells, layout->label)};
    for (size_t i = 0; i < PM_COUNT_OF(row->patterns); i++)
        row->patterns[i] = pm_cell(cells, layout->patterns[i]);
    return wants_cells ? add_cells(sheet) : PM_OK;
}

static pm_status read_row(pm_fastx *reader, bool wants_patterns, bool wants_cells,
                          struct pm_sheet_row *row, pm_error *error)
{
    if (!reader->state)
        PM_TRY(open_sheet(reader, error));
    struct sheet *sheet = reader->state;
    *row = (struct pm_sheet_row){0};
    pm_attributes_clear(&sheet->attributes);
    PM_TRY(sheet->is_fasta ? read_fasta_row(sheet, row)
                           : read_table_row(sheet, wants_patterns, wants_cells, row, error));
    if (row->label.size == 0)
        row->label = row->patterns[0];
    if (wants_cells) {
        PM_TRY(sheet->layout.headings.count > 0
                   ? pm_attributes_write_object(&sheet->attributes, &sheet->json)
                   : pm_attributes_write_array(&sheet->attributes, &sheet->json));
        row->cells = pm_buffer_contents(&sheet->json);
    }
    return pm_meter_spend(&reader->lines.stream->meter, sheet->cells.text.size * WORK_PER_BYTE);
}

pm_status pm_next_sheet_row(pm_fastx *reader, bool wants_patterns, bool wants_cells,
                            struct pm_sheet_row *row, pm_error *error)
{
    pm_status status = read_row(reader, wants_patterns, wants_cells, row, error);
    const struct sheet *sheet = reader->state;
    return pm_fastx_locate(reader, sheet ? sheet->cells.line : 0, status, error);
}
