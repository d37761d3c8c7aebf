/* Splits rows into cells. Lines end in LF, CRLF or CR, and a cell in quotes may hold any of them.
 */
#include "io/cells.h"
#include "base/end_labels.h"
#include "base/message.h"
#include "base/slices.h"
#include "base/spaces.h"

static bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r';
}

static bool take_line_end(struct pm_rows *rows)
{
    bool has_cr = pm_take_text(&rows->rest, "\r"), has_lf = pm_take_text(&rows->rest, "\n");
    rows->line += has_cr || has_lf;
    return has_cr || has_lf;
}

pm_bytes pm_take_line(struct pm_rows *rows)
{
    size_t size = 0;
    while (size < rows->rest.size && !is_line_end(pm_byte_at(rows->rest, size)))
        size++;
    pm_bytes line = pm_take_bytes(&rows->rest, size);
    take_line_end(rows);
    return line;
}

/* ---- Where a cell ends ---- */

/* Whether the comma at `at` lies in a count of a motif or an expression, as in x(2,4) or A{3,}. */
static bool is_in_count(pm_bytes text, size_t at)
{
    size_t start = at, end = at + 1;
    while (start > 0 && pm_is_digit(pm_byte_at(text, start - 1)))
        start--;
    while (pm_is_digit(pm_byte_at(text, end)))
        end++;
    return start > 0 && start < at && pm_is_among(pm_byte_at(text, start - 1), "({") &&
           pm_is_among(pm_byte_at(text, end), ")}");
}

static pm_bytes word_at(pm_bytes text, size_t at)
{
    size_t end = at;
    while (end < text.size && !pm_is_space(pm_byte_at(text, end)))
        end++;
    return pm_slice(text, at, end);
}

static bool is_all(pm_bytes word, const char *letters)
{
    return pm_count_among(word, letters) == word.size;
}

/* Whether two words with a space between them are one oligo, in codons, tens or functional parts.
 * Two long words are a pair of primers, and two of one length are a pair of indexes. */
static bool are_one_oligo(pm_bytes left, pm_bytes right)
{
    enum { CODON = 3, SITE = 6, GROUP = 10, PRIMER = 15 };
    if ((pm_take_end_label(&left, PM_LABEL_5) && left.size == 0) ||
        (pm_take_end_label(&right, PM_LABEL_3) && right.size == 0))
        return true;
    if (pm_min(left.size, right.size) >= PRIMER ||
        (left.size == right.size && left.size > SITE && left.size != GROUP))
        return false;
    bool is_grouped = (left.size == CODON || left.size == GROUP) && right.size <= left.size;
    const char *letters = is_grouped ? "ACGTURYSWKMBDHVNacgturyswkmbdhvn" : "ACGTU";
    return right.size > 0 && is_all(left, letters) && is_all(right, letters);
}

static size_t bare_cell_size(const struct pm_rows *rows)
{
    pm_bytes text = rows->rest;
    uint8_t separator = rows->separator;
    size_t size = 0;
    if (separator == ' ') {
        for (pm_bytes word = word_at(text, 0), next;; word = next, size++) {
            size += word.size;
            if (pm_byte_at(text, size) != ' ' || rows->splits_oligos ||
                !are_one_oligo(word, next = word_at(text, size + 1)))
                return size;
        }
    }
    for (uint8_t byte; size < text.size && !is_line_end(byte = pm_byte_at(text, size)); size++)
        if (byte == separator && !(byte == ',' && is_in_count(text, size)))
            break;
    return size;
}

/* ---- Cells ---- */

static void skip_padding(struct pm_rows *rows)
{
    for (size_t width; rows->rest.size > 0 && (width = pm_space_at(rows->rest, 0)) > 0;) {
        uint8_t byte = pm_byte_at(rows->rest, 0);
        if (is_line_end(byte) || (byte == '\t' && rows->separator == '\t'))
            return;
        pm_take_bytes(&rows->rest, width);
    }
}

static pm_status take_quoted(struct pm_rows *rows, struct pm_buffer *text, pm_error *error)
{
    uint64_t first_line = rows->line;
    for (bool goes_on = true; goes_on;) {
        struct pm_rows part = {pm_take_bytes(&rows->rest, pm_find_byte(rows->rest, '"')),
                               .line = rows->line};
        if (!pm_take_text(&rows->rest, "\""))
            return PM_FAIL(error, "a quote is never closed; remove it, or close it");
        PM_TRY(pm_buffer_append(text, part.rest.data, part.rest.size));
        while (part.rest.size > 0)
            pm_take_line(&part);
        rows->line = part.line;
        goes_on = pm_take_text(&rows->rest, "\""); /* a quote is written twice */
        PM_TRY(pm_buffer_append(text, "\"", goes_on));
    }
    pm_bytes after = pm_slice(rows->rest, 0, bare_cell_size(rows));
    return rows->line > first_line && pm_trim_spaces(after).size > 0
               ? PM_FAIL(error, "a quote is not closed until line %zu; remove it, or close it",
                         (size_t)rows->line)
               : PM_OK;
}

static pm_status take_cell(struct pm_rows *rows, struct pm_cells *cells, pm_error *error)
{
    skip_padding(rows);
    if (pm_take_text(&rows->rest, "\""))
        PM_TRY(take_quoted(rows, &cells->text, error));
    pm_bytes bare = pm_take_bytes(&rows->rest, bare_cell_size(rows));
    PM_TRY(pm_buffer_append(&cells->text, bare.data, bare.size));
    PM_TRY(pm_buffer_append(&cells->ends, &cells->text.size, sizeof(size_t)));
    cells->count++;
    cells->filled += pm_cell(cells, cells->count - 1).size > 0;
    return PM_OK;
}

pm_status pm_take_row(struct pm_rows *rows, struct pm_cells *cells, pm_error *error)
{
    for (cells->filled = 0; cells->filled == 0;) {
        if (rows->rest.size == 0)
            return PM_DONE;
        cells->text.size = cells->ends.size = cells->count = 0;
        cells->line = rows->line;
        do {
            PM_TRY(take_cell(rows, cells, error));
            if (rows->separator == ' ')
                skip_padding(rows);
        } while (rows->rest.size > 0 && !take_line_end(rows) &&
                 (rows->separator == ' ' || pm_take_bytes(&rows->rest, 1).size > 0));
    }
    return PM_OK;
}

pm_bytes pm_cell(const struct pm_cells *cells, size_t column)
{
    const size_t *ends = (const size_t *)cells->ends.bytes;
    return column < cells->count
               ? pm_trim_spaces(pm_slice(pm_buffer_contents(&cells->text),
                                         column ? ends[column - 1] : 0, ends[column]))
               : (pm_bytes){0};
}

bool pm_is_comment_row(const struct pm_cells *cells)
{
    pm_bytes first = pm_cell(cells, 0);
    return pm_byte_at(first, 0) == '#' && !pm_is_digit(pm_byte_at(first, 1));
}

void pm_cells_free(struct pm_cells *cells)
{
    pm_buffer_free(&cells->text);
    pm_buffer_free(&cells->ends);
}
