/* The rows are read first, and which way round they are is decided from all of them. */
#include "matrix/table.h"
#include "base/decimal.h"

#include <math.h>

enum { NO_BASE = 4, USUAL_SITES = 20, MOST_CELLS = 5 * (PM_WIDEST_MATRIX + 1) };

static const double largest_count = 1e15;

struct row {
    size_t line;
    uint16_t first, size; /* of the cells */
    uint8_t base;         /* that labels it */
};

struct table {
    struct row rows[PM_WIDEST_MATRIX + 1];
    size_t row_count, labelled;
    double cells[MOST_CELLS];
    size_t cell_count;
    pm_error *error;
};

static uint8_t base_named(pm_bytes field)
{
    const char *bases = "acgtu", *found = field.size == 1 && pm_first_byte(field)
                                              ? strchr(bases, pm_to_lower(pm_first_byte(field)))
                                              : NULL;
    return found ? (uint8_t)pm_min((size_t)(found - bases), 3) : NO_BASE;
}

bool pm_read_heading(pm_bytes line, struct pm_table_hints *hints)
{
    struct pm_table_hints read = *hints;
    if (pm_first_byte(line) == '#')
        line = (pm_bytes){(const uint8_t *)line.data + 1, line.size - 1};
    pm_bytes field = pm_take_field(&line);
    read.is_numbered = base_named(field) == NO_BASE && pm_is_letter(pm_first_byte(field));
    if (read.is_numbered)
        field = pm_take_field(&line);
    unsigned named = 0;
    for (size_t i = 0; i < 4; i++, field = pm_take_field(&line))
        named |= 1U << (read.columns[i] = base_named(field));
    read.has_heading = named == 0xf && pm_take_field(&line).size == 0;
    if (read.has_heading)
        *hints = read;
    return read.has_heading;
}

static bool starts_as_number(pm_bytes field)
{
    (void)pm_take_sign(&field);
    const uint8_t *bytes = field.data;
    return pm_is_digit(pm_first_byte(field)) ||
           (field.size > 1 && bytes[0] == '.' && pm_is_digit(bytes[1]));
}

bool pm_is_table_row(pm_bytes line)
{
    struct pm_table_hints unused = {0};
    pm_bytes rest = line, first = pm_take_field(&rest);
    return starts_as_number(first) ||
           (base_named(first) != NO_BASE && !pm_read_heading(line, &unused));
}

/* ---- Rows ---- */

static pm_status refuse_width(const struct table *table, size_t line)
{
    return PM_REFUSE(table->error, "line %zu: the matrix is wider than the limit of %d positions",
                     line, PM_WIDEST_MATRIX);
}

static pm_status begin_row(struct table *table, size_t line, uint8_t base)
{
    if (table->row_count == PM_COUNT_OF(table->rows))
        return refuse_width(table, line);
    table->rows[table->row_count++] = (struct row){line, (uint16_t)table->cell_count, .base = base};
    table->labelled += base != NO_BASE;
    return PM_OK;
}

static pm_status add_cell(struct table *table, pm_bytes field)
{
    struct row *row = &table->rows[table->row_count - 1];
    double number;
    if (!pm_parse_decimal(field, &number) || number > largest_count)
        return PM_FAIL(table->error, "line %zu: '%s' is not a count or a probability", row->line,
                       pm_show(field.data, field.size).text);
    if (number < 0)
        return PM_FAIL(table->error,
                       "line %zu: '%s' is negative; give counts or probabilities, not scores",
                       row->line, pm_show(field.data, field.size).text);
    if (table->cell_count == MOST_CELLS)
        return refuse_width(table, row->line);
    table->cells[table->cell_count++] = number;
    row->size++;
    return PM_OK;
}

/* In "0,25 0,75" the commas part no numbers. */
static bool has_decimal_commas(pm_bytes line)
{
    const uint8_t *bytes = line.data;
    bool has_comma = false, has_other = false;
    for (size_t at = 1; at + 1 < line.size; at++) {
        size_t next = at + 1;
        while (pm_is_space(bytes[at]) && pm_is_digit(bytes[at - 1]) && pm_is_space(bytes[next]))
            next++;
        if (pm_is_digit(bytes[at - 1]) && pm_is_digit(bytes[next])) {
            has_comma |= bytes[at] == ',';
            has_other |= bytes[at] == ';' || pm_is_space(bytes[at]);
        }
    }
    return has_comma && has_other;
}

/* A line may hold several labelled rows, or end with TRANSFAC's consensus letter. */
static pm_status add_line(struct table *table, pm_bytes line, size_t number)
{
    if (has_decimal_commas(line))
        return PM_FAIL(table->error, "line %zu has commas within numbers; write 0.25 and 1000",
                       number);
    pm_bytes field = pm_take_field(&line);
    bool is_labelled = base_named(field) != NO_BASE;
    if (!is_labelled)
        PM_TRY(begin_row(table, number, NO_BASE));
    for (pm_bytes next; field.size > 0; field = next) {
        next = pm_take_field(&line);
        bool is_consensus = !is_labelled && next.size == 0 && field.size == 1 &&
                            pm_is_letter(pm_first_byte(field)) &&
                            table->rows[table->row_count - 1].size == 5;
        if (is_labelled && base_named(field) != NO_BASE)
            PM_TRY(begin_row(table, number, base_named(field)));
        else if (!is_consensus)
            PM_TRY(add_cell(table, field));
    }
    return PM_OK;
}

/* Such a row must not pass for a remark that ends the table. */
static bool is_spoilt_row(pm_bytes line)
{
    pm_bytes first = pm_take_field(&line), field;
    size_t numbers = 0;
    while (starts_as_number(field = pm_take_field(&line)))
        numbers++;
    return numbers >= 3 && field.size == 0 && pm_first_byte(first) != '>' &&
           pm_first_byte(first) != '#';
}

/* A blank line ends a table of bare numbers, unless all its lines are so spaced. */
static pm_status read_rows(struct table *table, struct pm_matrix_lines *lines,
                           const struct pm_table_hints *hints)
{
    bool is_spaced = hints->title != PM_UNTITLED;
    while (!lines->has_ended && table->labelled < 4) {
        pm_bytes rest = lines->line;
        if (pm_take_field(&rest).size == 0) {
            is_spaced |= table->row_count == 1 || table->labelled > 0;
            if (table->row_count > 0 && (!is_spaced || (double)table->row_count == hints->width))
                break;
            pm_matrix_lines_skip(lines);
        } else if (pm_first_byte(lines->line) == '#') {
            pm_matrix_lines_skip(lines);
        } else if (pm_is_table_row(lines->line) || is_spoilt_row(lines->line)) {
            PM_TRY(add_line(table, lines->line, lines->number));
            PM_TRY(pm_matrix_lines_use(lines));
        } else {
            break;
        }
    }
    return table->row_count
               ? PM_OK
               : PM_FAIL(table->error, "line %zu: the numbers of the matrix are missing",
                         lines->number - lines->has_ended);
}

/* ---- Which way round ---- */

/* Whether so many cells, `step` apart, number the positions. */
static bool count_up(const double *cells, size_t count, size_t step)
{
    for (size_t i = 0; i < count; i++)
        if (cells[0] > 1 || cells[i * step] != floor(cells[0]) + (double)i)
            return false;
    return true;
}

static pm_status check_rows(const struct table *table)
{
    const struct row *first = table->rows;
    for (const struct row *row = first; row < first + table->row_count; row++)
        if (row->size != first->size || row->size == 0)
            return PM_FAIL(table->error,
                           "the matrix is ragged: line %zu has %d number%s, and line %zu has %d",
                           first->line, first->size, pm_plural(first->size), row->line, row->size);
    return PM_OK;
}

static pm_status take_bases(const struct table *table, struct pm_counts_by_position *counts)
{
    const struct row *first = table->rows, *end = first + table->row_count;
    if (table->labelled == 4 && table->row_count == 5 && first->base == NO_BASE &&
        count_up(table->cells, first->size, 1))
        first++;
    if (first->size > PM_WIDEST_MATRIX)
        return refuse_width(table, first->line);
    unsigned seen = 0;
    for (const struct row *row = first; row < end; row++) {
        size_t base = table->labelled ? row->base : (size_t)(row - first);
        if (base == NO_BASE || seen & 1U << base)
            return PM_FAIL(table->error, "line %zu %s; label one row each with A, C, G and T",
                           row->line, base == NO_BASE ? "has no base" : "repeats a base");
        seen |= 1U << base;
        for (size_t position = 0; position < row->size; position++)
            counts->at[position][base] = table->cells[row->first + position];
    }
    counts->width = first->size;
    return seen == 0xf ? PM_OK
                       : PM_FAIL(table->error, "line %zu: the matrix has no row for %c",
                                 first->line, "ACGT"[pm_lowest_bit(~seen)]);
}

static pm_status take_positions(const struct table *table, const struct pm_table_hints *hints,
                                struct pm_counts_by_position *counts)
{
    if (table->row_count > PM_WIDEST_MATRIX)
        return refuse_width(table, table->rows[PM_WIDEST_MATRIX].line);
    counts->width = table->row_count;
    for (size_t position = 0; position < counts->width; position++) {
        const struct row *row = &table->rows[position];
        for (size_t i = 0; i < 4; i++)
            counts->at[position][hints->has_heading ? hints->columns[i] : i] =
                table->cells[i + row->first + row->size - 4];
    }
    return PM_OK;
}

static double total_at(const struct pm_counts_by_position *counts, size_t position)
{
    const double *four = counts->at[position];
    return four[0] + four[1] + four[2] + four[3];
}

static bool totals_are_near(const struct pm_counts_by_position *counts, double total, double share)
{
    for (size_t position = 0; position < counts->width; position++)
        if (fabs(total_at(counts, position) - total) > share * total)
            return false;
    return true;
}

/* Four rows that may be bases or positions. Each position counts the same sites, so its totals
 * tell. */
static pm_status take_either(const struct table *table, const struct pm_table_hints *hints,
                             struct pm_counts_by_position *counts)
{
    struct pm_counts_by_position other;
    PM_TRY(take_bases(table, counts));
    PM_TRY(take_positions(table, hints, &other));
    bool are_bases = totals_are_near(counts, total_at(counts, 0), 0.02),
         are_positions = totals_are_near(&other, total_at(&other, 0), 0.02);
    bool is_symmetric = counts->width == 4;
    for (size_t i = 0; i < 16; i++)
        is_symmetric &= counts->at[i / 4][i % 4] == other.at[i / 4][i % 4];
    if (are_positions && !are_bases)
        *counts = other;
    if (are_bases != are_positions || is_symmetric || hints->title == PM_JASPAR_TITLE)
        return PM_OK;
    return PM_FAIL(table->error,
                   "line %zu: the matrix is ambiguous, as its 4 rows may be bases or positions; "
                   "start them with A, C, G and T, or put the line 'A C G T' above them",
                   table->rows[0].line);
}

static pm_status take_counts(const struct table *table, const struct pm_table_hints *hints,
                             struct pm_counts_by_position *counts)
{
    size_t rows = table->row_count, size = table->rows[0].size, line = table->rows[0].line;
    bool may_be_positions = size == 4 || (size == 5 && count_up(table->cells, rows, 5));
    bool must_be_positions = hints->has_heading || hints->title == PM_MEME_TITLE ||
                             (hints->title == PM_HOMER_TITLE && size == 4);
    if (table->labelled > 0)
        return take_bases(table, counts);
    if (hints->is_numbered && size == 4 && rows > 2 && count_up(table->cells, rows, 4))
        return PM_FAIL(
            table->error,
            "line %zu: each position has only 3 numbers beside its own; is a column missing?",
            line);
    if (rows == 4 && !must_be_positions)
        return may_be_positions ? take_either(table, hints, counts) : take_bases(table, counts);
    if (may_be_positions)
        return take_positions(table, hints, counts);
    if (must_be_positions && size == 5)
        return PM_FAIL(table->error,
                       "line %zu: the rows are not numbered 1, 2, 3 and so on; is one missing?",
                       line);
    return PM_FAIL(table->error,
                   "line %zu: the matrix has %zu row%s of %zu number%s; it needs one for each of "
                   "A, C, G and T at each position",
                   line, rows, pm_plural(rows), size, pm_plural(size));
}

/* Zeros and ones alone are the counts of one site, unless the format has only probabilities. */
static bool are_probabilities(const struct pm_counts_by_position *counts,
                              const struct pm_table_hints *hints)
{
    bool has_fraction = false, are_small = true;
    for (size_t i = 0; i < 4 * counts->width; i++) {
        double number = counts->at[i / 4][i % 4];
        has_fraction |= number != floor(number);
        are_small &= number <= 1.001;
    }
    return hints->title == PM_MEME_TITLE ||
           (are_small && (has_fraction || hints->title == PM_HOMER_TITLE));
}

pm_status pm_table_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                        struct pm_counts_by_position *counts, pm_error *error)
{
    struct table table = {.error = error};
    PM_TRY(read_rows(&table, lines, hints));
    PM_TRY(check_rows(&table));
    PM_TRY(take_counts(&table, hints, counts));
    size_t line = table.rows[0].line;
    if (hints->width != 0 && hints->width != (double)counts->width)
        return PM_FAIL(error,
                       "line %zu: the matrix has %zu position%s, which is not what its 'w=' says",
                       line, counts->width, pm_plural(counts->width));
    if (!are_probabilities(counts, hints))
        return PM_OK;
    if (!totals_are_near(counts, 1, 0.1))
        return PM_FAIL(error, "line %zu: the probabilities of a position do not add up to 1", line);
    for (size_t i = 0; i < 4 * counts->width; i++)
        counts->at[i / 4][i % 4] *=
            hints->sites > 0 ? fmin(hints->sites, largest_count) : USUAL_SITES;
    return PM_OK;
}
