/* Finds where a table's rows end, and parses their labels and numbers. */
#include "base/decimal.h"
#include "base/spelling.h"
#include "engine/matrix/internal.h"

#include <math.h>

struct row_reader {
    struct pm_matrix_rows *rows;
    const struct pm_table_hints *hints;
    size_t line;
    size_t comma_line;        /* the first that has commas within numbers, or 0 */
    bool has_evident_decimal; /* one of those commas cannot mark thousands */
    pm_error *error;
};

/* ---- Which lines are rows ---- */

static bool starts_as_number(pm_bytes field)
{
    (void)pm_take_sign(&field);
    const uint8_t *bytes = field.data;
    return pm_is_digit(pm_first_byte(field)) ||
           (field.size > 1 && bytes[0] == '.' && pm_is_digit(bytes[1]));
}

/* What R, NumPy, C and spreadsheets write for a number that they lack. */
static bool is_missing_number(pm_bytes field)
{
    (void)pm_take_sign(&field);
    return pm_is_one_of(field, "na nan inf #n/a #div/0! #num! #ref! #value!");
}

static bool is_one_letter(pm_bytes field)
{
    return field.size == 1 && pm_is_letter(pm_first_byte(field));
}

bool pm_resembles_table_row(pm_bytes line)
{
    pm_bytes first = pm_take_matrix_field(&line), field;
    size_t numbers = 0;
    while (starts_as_number(field = pm_take_matrix_field(&line)) || is_missing_number(field))
        numbers++;
    bool ends_with_consensus = numbers == 4 && is_one_letter(field) && !pm_has_fields(line);
    return numbers >= 3 && (field.size == 0 || ends_with_consensus) &&
           (!pm_is_among(pm_first_byte(first), ">#") || is_missing_number(first));
}

bool pm_is_table_row(pm_bytes line)
{
    pm_bytes rest = line, first = pm_take_matrix_field(&rest);
    if (pm_base_named(first) != PM_NO_BASE)
        return pm_heading_of_bases(line).columns == 0;
    return starts_as_number(first) ||
           ((is_one_letter(first) || is_missing_number(first)) && pm_resembles_table_row(line));
}

/* ---- Numbers ---- */

pm_status pm_refuse_matrix_width(size_t line, pm_error *error)
{
    return PM_REFUSE(error, "line %zu: the matrix is wider than the limit of %d positions", line,
                     PM_WIDEST_MATRIX);
}

static pm_status refuse_commas(size_t line, pm_error *error)
{
    return PM_FAIL(error, "line %zu has commas within numbers; write 0.25 and 1000", line);
}

/* Detects decimal commas, as in "0,25;0,75". Gives the byte between the numbers, or 0 if none. */
static uint8_t separator_beside_commas(pm_bytes line)
{
    const uint8_t *bytes = line.data;
    bool has_comma = false;
    uint8_t separator = 0;
    if (line.size == 0 || !memchr(bytes, ',', line.size))
        return 0;
    for (size_t at = 1; at + 1 < line.size; at++) {
        size_t next = at + 1;
        while (pm_is_space(bytes[at]) && pm_is_digit(bytes[at - 1]) && next + 1 < line.size &&
               pm_is_space(bytes[next]))
            next++;
        if (pm_is_digit(bytes[at - 1]) && pm_is_digit(bytes[next])) {
            has_comma |= bytes[at] == ',';
            separator = bytes[at] == ';' || pm_is_space(bytes[at]) ? bytes[at] : separator;
        }
    }
    return has_comma ? separator : 0;
}

/* Takes a comma for the decimal point. */
static bool parse_cell(struct row_reader *reader, pm_bytes field, double *number)
{
    uint8_t copy[64];
    const uint8_t *comma = memchr(field.data, ',', field.size);
    if (comma && field.size <= sizeof copy) {
        size_t point = (size_t)(comma - (const uint8_t *)field.data);
        field.data = memcpy(copy, field.data, field.size);
        copy[point] = '.';
        reader->comma_line = reader->comma_line ? reader->comma_line : reader->line;
        reader->has_evident_decimal |= copy[0] == '0' || point > 3 || field.size - point != 4;
    }
    return pm_parse_decimal(field, number);
}

static pm_status add_cell(struct row_reader *reader, pm_bytes field)
{
    struct pm_matrix_rows *rows = reader->rows;
    double number;
    if (!parse_cell(reader, field, &number) || number > PM_LARGEST_COUNT)
        return PM_FAIL(reader->error, "line %zu: '%s' is not a count or a probability",
                       reader->line, pm_show(field.data, field.size).text);
    if (number < 0)
        return PM_FAIL(reader->error,
                       "line %zu: '%s' is negative; give counts or probabilities, not scores",
                       reader->line, pm_show(field.data, field.size).text);
    if (rows->cell_count == PM_COUNT_OF(rows->cells))
        return pm_refuse_matrix_width(reader->line, reader->error);
    rows->cells[rows->cell_count++] = number;
    rows->at[rows->count - 1].size++;
    return PM_OK;
}

/* ---- Rows ---- */

static pm_status begin_row(struct row_reader *reader, pm_bytes first)
{
    struct pm_matrix_rows *rows = reader->rows;
    if (rows->count == PM_COUNT_OF(rows->at))
        return pm_refuse_matrix_width(reader->line, reader->error);
    rows->at[rows->count++] =
        (struct pm_matrix_row){reader->line, rows->cells + rows->cell_count,
                               .is_labelled = is_one_letter(first), .base = pm_base_named(first)};
    rows->labelled += is_one_letter(first);
    return PM_OK;
}

static bool fits_as_position(const struct pm_matrix_row *row)
{
    if (!row->is_labelled || row->size != 4)
        return false;
    double total = 0;
    for (size_t base = 0; base < 4; base++) {
        if (row->base != PM_NO_BASE && row->cells[base] > row->cells[row->base])
            return false;
        total += row->cells[base];
    }
    return fabs(total - 1) <= PM_PROBABILITY_SLACK;
}

/* Takes a line's first field. Under a heading a row may start with a name such as V3: this then
 * gives its digits, or the next field if that is a base. */
static pm_bytes take_first_field(pm_bytes *line, pm_bytes (*take)(pm_bytes *), size_t columns)
{
    pm_bytes first = take(line), digits = pm_serial_number_of(first), rest = *line,
             second = take(&rest);
    size_t others = second.size > 0;
    while (columns > 0 && take(&rest).size > 0)
        others++;
    if (columns == 0 || digits.size == 0 || others < columns)
        return first;
    return pm_base_named(second) != PM_NO_BASE ? take(line) : digits;
}

/* A line may hold several labelled rows, or end with TRANSFAC's consensus letter. */
static pm_status add_line(struct row_reader *reader, pm_bytes line)
{
    struct pm_matrix_rows *rows = reader->rows;
    uint8_t separator = separator_beside_commas(line);
    if (separator && !pm_is_among(separator, ";\t"))
        return refuse_commas(reader->line, reader->error);
    pm_bytes (*take)(pm_bytes *) = separator ? pm_take_field_with_commas : pm_take_matrix_field;
    pm_bytes field = take_first_field(&line, take, reader->hints->heading.columns);
    PM_TRY(begin_row(reader, field));
    struct pm_matrix_row *row = &rows->at[rows->count - 1];
    if (row->is_labelled)
        field = take(&line);
    for (pm_bytes next; field.size > 0; field = next) {
        next = take(&line);
        if (row->is_labelled && pm_base_named(field) != PM_NO_BASE)
            PM_TRY(begin_row(reader, field));
        else if (!row->is_labelled && row->size == 5 && is_one_letter(field) && next.size == 0)
            rows->has_consensus_column = true;
        else
            PM_TRY(add_cell(reader, field));
    }
    row->fits_as_position = fits_as_position(row);
    rows->fitting += row->fits_as_position;
    return PM_OK;
}

/* A line that only resembles a row counts as one, so that a spoilt row does not pass for a remark
 * that ends the table. */
static bool is_at_row(const struct pm_matrix_lines *lines)
{
    return (pm_is_table_row(lines->line) || pm_resembles_table_row(lines->line)) &&
           pm_heading_at(lines).columns == 0;
}

/* A table ends with its fourth base, or with its file. A blank line ends a table of bare numbers,
 * unless all its lines are so spaced. */
pm_status pm_matrix_rows_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                              struct pm_matrix_rows *rows, pm_error *error)
{
    struct row_reader reader = {rows, hints, .error = error};
    bool is_spaced = hints->title != PM_UNTITLED;
    for (size_t marks = lines->marks; !lines->has_ended && lines->marks == marks &&
                                      (rows->labelled < 4 || pm_rows_spell_consensus(rows));) {
        if (!pm_has_fields(lines->line)) {
            is_spaced |= rows->count == 1 || (rows->labelled > 0 && rows->labelled < 4);
            if (!is_spaced || (double)rows->count == hints->width)
                break;
            pm_matrix_lines_skip(lines);
        } else if (rows->count == 0 || is_at_row(lines)) {
            reader.line = lines->number;
            PM_TRY(add_line(&reader, lines->line));
            PM_TRY(pm_matrix_lines_use(lines));
        } else if (pm_first_byte(lines->line) == '#') {
            pm_matrix_lines_skip(lines);
        } else {
            break;
        }
    }
    return reader.comma_line && !reader.has_evident_decimal
               ? refuse_commas(reader.comma_line, error)
               : PM_OK;
}
