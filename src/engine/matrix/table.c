/* Decides whether a table's rows are bases or positions, and turns them into counts. */
#include "engine/matrix/internal.h"

#include <math.h>

enum { USUAL_SITES = 20 };

/* The share by which the totals of positions differ through rounding alone. */
static const double rounding = 0.02;

struct table {
    struct pm_matrix_rows rows;
    const struct pm_table_hints *hints;
    bool are_positions; /* the rows, once that is decided */
    pm_error *error;
};

/* ---- Serial numbers ---- */

/* Whether `cell` is number `index` of the series that counts up from `first`. */
static bool counts_on(double first, size_t index, double cell)
{
    return cell == floor(first) + (double)index;
}

static bool numbers_columns(const struct pm_matrix_row *row)
{
    for (size_t i = 0; i < row->size; i++)
        if (!counts_on(row->cells[0], i, row->cells[i]))
            return false;
    return !row->is_labelled && row->size > 0 && row->cells[0] <= 1;
}

/* The first row whose first cell is not its serial number, or NULL. */
static const struct pm_matrix_row *misnumbered_row(const struct pm_matrix_rows *rows,
                                                   bool may_be_trimmed)
{
    if (!may_be_trimmed && rows->at[0].cells[0] > 1)
        return rows->at;
    for (size_t i = 0; i < rows->count; i++)
        if (!counts_on(rows->at[0].cells[0], i, rows->at[i].cells[0]))
            return &rows->at[i];
    return NULL;
}

static pm_status drop_row_numbers(struct table *table)
{
    const struct pm_matrix_row *misnumbered =
        misnumbered_row(&table->rows, table->hints->heading.has_empty_corner);
    if (misnumbered)
        return PM_FAIL(table->error,
                       "line %zu: the rows are not numbered 1, 2, 3 and so on; is one missing?",
                       misnumbered->line);
    for (size_t i = 0; i < table->rows.count; i++) {
        table->rows.at[i].cells++;
        table->rows.at[i].size--;
    }
    return PM_OK;
}

/* Drops the row numbers that the heading does not name. R adds its own even beside the file's. */
static pm_status fit_to_heading(struct table *table)
{
    const struct pm_heading *heading = &table->hints->heading;
    const struct pm_matrix_rows *rows = &table->rows;
    const struct pm_matrix_row *first = rows->at;
    if (heading->columns == 0 || (heading->names_bases && rows->labelled > 0))
        return PM_OK;
    if (rows->labelled == 0 && first->size == heading->columns && heading->has_corner &&
        rows->count > 2 && !misnumbered_row(rows, heading->has_empty_corner))
        return PM_FAIL(
            table->error,
            "line %zu: each %s has only %zu numbers beside its own; is a column missing?",
            first->line, heading->names_bases ? "position" : "row", first->size - 1);
    while (rows->labelled == 0 && first->size > heading->columns &&
           first->size <= heading->columns + 1 + heading->has_corner)
        PM_TRY(drop_row_numbers(table));
    return first->size == heading->columns
               ? PM_OK
               : PM_FAIL(table->error, "line %zu has %zu number%s, but the heading names %zu",
                         first->line, first->size, pm_plural(first->size), heading->columns);
}

/* ---- A heading that looks like a row ---- */

struct range {
    double least, most;
};

static void widen(struct range *range, double total)
{
    *range = (struct range){fmin(range->least, total), fmax(range->most, total)};
}

static bool is_narrow(struct range range)
{
    return range.most - range.least <= rounding * (range.most + range.least);
}

static double total_of(const double four[4])
{
    return four[0] + four[1] + four[2] + four[3];
}

/* Whether the last four rows of four or five would have equal totals as bases. */
static bool ends_with_bases(const struct pm_matrix_rows *rows)
{
    if (rows->count != 4 && rows->count != 5)
        return false;
    const struct pm_matrix_row *last = rows->at + rows->count - 4;
    struct range totals = {INFINITY, 0};
    for (size_t i = 0; i < last->size; i++)
        widen(&totals, last[0].cells[i] + last[1].cells[i] + last[2].cells[i] + last[3].cells[i]);
    return is_narrow(totals);
}

/* Drops a first row that numbers the columns, as pandas' bare 0,1,2,3 does. Only the totals tell it
 * from a position. 1 2 3 4 is likelier to be a position, so it needs more evidence. */
static pm_status drop_column_numbers(struct table *table)
{
    struct pm_matrix_rows *rows = &table->rows;
    const struct pm_matrix_row *first = rows->at;
    if (table->hints->heading.columns > 0 || table->hints->title == PM_MEME_TITLE ||
        rows->labelled > 0 || first->size != 4 || !numbers_columns(first))
        return PM_OK;
    struct range totals = {INFINITY, 0};
    size_t others = 0;
    for (const struct pm_matrix_row *row = first; row < first + rows->count; row++) {
        if (!numbers_columns(row) || row->cells[0] != first->cells[0]) {
            widen(&totals, total_of(row->cells));
            others++;
        }
    }
    bool is_from_zero = first->cells[0] == 0, are_equal = others > 1 && is_narrow(totals);
    bool fits = totals.least <= total_of(first->cells) && total_of(first->cells) <= totals.most;
    if (others == 0 || (fits && are_equal) || (rows->count == 4 && ends_with_bases(rows)))
        return PM_OK;
    bool are_shares =
        totals.least >= 1 - PM_PROBABILITY_SLACK && totals.most <= 1 + PM_PROBABILITY_SLACK;
    bool may_be_jaspar = rows->count == 4 && table->hints->title == PM_JASPAR_TITLE;
    bool is_heading =
        are_shares || ends_with_bases(rows) || (is_from_zero && are_equal && !may_be_jaspar);
    if (is_heading && others + 1 == rows->count) {
        memmove(rows->at, rows->at + 1, --rows->count * sizeof *rows->at);
        return PM_OK;
    }
    /* Four rows may be bases too, which is weighed later. */
    return !is_heading && (fits || rows->count == 4 || !(is_from_zero || are_equal))
               ? PM_OK
               : PM_FAIL(table->error,
                         "line %zu may number the columns or be a position; remove such lines, or "
                         "put the line 'A C G T' above it",
                         first->line);
}

/* ---- Which way round ---- */

static pm_status check_rows(const struct table *table)
{
    const struct pm_matrix_row *first = table->rows.at;
    for (const struct pm_matrix_row *row = first; row < first + table->rows.count; row++)
        if (row->size != first->size)
            return PM_FAIL(table->error,
                           "the matrix is ragged: line %zu has %zu number%s, and line %zu has %zu",
                           first->line, first->size, pm_plural(first->size), row->line, row->size);
    return PM_OK;
}

/* Takes the rows as bases. Of five rows, the first may number the positions. */
static pm_status take_bases(const struct table *table, struct pm_counts_by_position *counts)
{
    const struct pm_matrix_row *first = table->rows.at, *end = first + table->rows.count;
    first += table->rows.count == 5 && numbers_columns(first);
    if (first->size > PM_WIDEST_MATRIX)
        return pm_refuse_matrix_width(first->line, table->error);
    unsigned seen = 0;
    for (const struct pm_matrix_row *row = first; row < end; row++) {
        size_t base = table->rows.labelled ? row->base : (size_t)(row - first);
        if (base == PM_NO_BASE || seen & 1U << base)
            return PM_FAIL(table->error, "line %zu %s; label one row each with A, C, G and T",
                           row->line, base == PM_NO_BASE ? "has no base" : "repeats a base");
        seen |= 1U << base;
        for (size_t position = 0; position < row->size; position++)
            counts->at[position][base] = row->cells[position];
    }
    counts->width = first->size;
    return seen == 0xf ? PM_OK
                       : PM_FAIL(table->error, "line %zu: the matrix has no row for %c",
                                 first->line, "ACGT"[pm_lowest_bit(~seen)]);
}

/* Takes the rows as positions, by the last four cells of each. */
static pm_status take_positions(struct table *table, struct pm_counts_by_position *counts)
{
    const struct pm_heading *heading = &table->hints->heading;
    if (table->rows.count > PM_WIDEST_MATRIX)
        return pm_refuse_matrix_width(table->rows.at[PM_WIDEST_MATRIX].line, table->error);
    counts->width = table->rows.count;
    for (size_t position = 0; position < counts->width; position++) {
        const struct pm_matrix_row *row = &table->rows.at[position];
        for (size_t i = 0; i < 4; i++)
            counts->at[position][heading->names_bases ? heading->bases[i] : i] =
                row->cells[row->size - 4 + i];
    }
    table->are_positions = true;
    return PM_OK;
}

/* The first position whose total differs from `total` by more than `share` of it; or the width. */
static size_t first_stray_total(const struct pm_counts_by_position *counts, double total,
                                double share)
{
    size_t position = 0;
    while (position < counts->width &&
           fabs(total_of(counts->at[position]) - total) <= share * total)
        position++;
    return position;
}

static bool has_equal_totals(const struct pm_counts_by_position *counts)
{
    return first_stray_total(counts, total_of(counts->at[0]), rounding) == counts->width;
}

/* For rows that may be bases or positions: the right choice gives all positions equal totals. */
static pm_status take_either(struct table *table, struct pm_counts_by_position *counts)
{
    struct pm_counts_by_position other;
    PM_TRY(take_bases(table, counts));
    PM_TRY(take_positions(table, &other));
    bool are_bases = has_equal_totals(counts), are_positions = has_equal_totals(&other);
    bool is_symmetric = counts->width == 4;
    for (size_t i = 0; i < 16; i++)
        is_symmetric &= counts->at[i / 4][i % 4] == other.at[i / 4][i % 4];
    table->are_positions = are_positions && (!are_bases || is_symmetric);
    if (table->are_positions)
        *counts = other;
    if (are_bases != are_positions || is_symmetric || table->hints->title == PM_JASPAR_TITLE)
        return PM_OK;
    return PM_FAIL(table->error,
                   "line %zu: the matrix is ambiguous, as its 4 rows may be bases or positions; "
                   "start them with A, C, G and T, or put the line 'A C G T' above them",
                   table->rows.at[0].line);
}

/* The letters are bases, or ENCODE's consensus. Four rows that make sense either way are bases. */
static pm_status take_labelled(struct table *table, struct pm_counts_by_position *counts)
{
    const struct pm_matrix_rows *rows = &table->rows;
    pm_status as_bases = take_bases(table, counts);
    if (!pm_rows_spell_consensus(rows) ||
        (as_bases == PM_OK && (rows->fitting < rows->count || has_equal_totals(counts))))
        return as_bases;
    PM_TRY(take_positions(table, counts));
    for (size_t i = 0; i < rows->count; i++)
        if (!rows->at[i].fits_as_position &&
            fabs(total_of(counts->at[i]) - 1) <= PM_PROBABILITY_SLACK)
            return PM_FAIL(table->error,
                           "line %zu does not start with its likeliest base, as the others do",
                           rows->at[i].line);
    return PM_OK;
}

static pm_status take_counts(struct table *table, struct pm_counts_by_position *counts)
{
    const struct pm_table_hints *hints = table->hints;
    const struct pm_matrix_row *first = table->rows.at;
    size_t rows = table->rows.count, size = first->size;
    if (table->rows.labelled > 0)
        return take_labelled(table, counts);
    bool must_be_positions = hints->heading.names_bases || hints->title == PM_MEME_TITLE ||
                             table->rows.has_consensus_column ||
                             (hints->title == PM_HOMER_TITLE && size == 4);
    if (must_be_positions && size == 5)
        PM_TRY(drop_row_numbers(table));
    /* The first of five rows may be a heading. Short rows may instead be positions that lack a
     * base. */
    bool may_be_bases = !must_be_positions &&
                        (rows == 4 || (rows == 5 && numbers_columns(first) &&
                                       (size > 4 || (size < 4 && ends_with_bases(&table->rows)))));
    if (first->size == 4 || (size == 5 && !misnumbered_row(&table->rows, false)))
        return (may_be_bases ? take_either : take_positions)(table, counts);
    if (may_be_bases)
        return take_bases(table, counts);
    return PM_FAIL(table->error,
                   "line %zu: the matrix has %zu row%s of %zu number%s; it needs one for each of "
                   "A, C, G and T at each position",
                   first->line, rows, pm_plural(rows), size, pm_plural(size));
}

/* ---- Probabilities ---- */

/* Zeros and ones alone are the counts of one site, unless the format has only probabilities. */
static bool are_probabilities(const struct table *table, const struct pm_counts_by_position *counts)
{
    bool has_fraction = false, are_small = true;
    for (size_t i = 0; i < 4 * counts->width; i++) {
        double number = counts->at[i / 4][i % 4];
        has_fraction |= number != floor(number);
        are_small &= number <= 1.001;
    }
    bool is_encode = table->are_positions && table->rows.labelled > 0;
    return table->hints->title == PM_MEME_TITLE || is_encode ||
           (are_small && (has_fraction || table->hints->title == PM_HOMER_TITLE));
}

static pm_status count_sites(const struct table *table, struct pm_counts_by_position *counts)
{
    size_t stray = first_stray_total(counts, 1, PM_PROBABILITY_SLACK);
    if (stray < counts->width)
        return PM_FAIL(table->error,
                       "line %zu: the probabilities of position %zu do not add up to 1",
                       table->rows.at[table->are_positions ? stray : 0].line, stray + 1);
    double sites = table->hints->sites;
    for (size_t i = 0; i < 4 * counts->width; i++)
        counts->at[i / 4][i % 4] *= sites > 0 ? fmin(sites, PM_LARGEST_COUNT) : USUAL_SITES;
    return PM_OK;
}

pm_status pm_table_read(struct pm_matrix_lines *lines, const struct pm_table_hints *hints,
                        struct pm_counts_by_position *counts, pm_error *error)
{
    struct table table = {.hints = hints, .error = error};
    PM_TRY(pm_matrix_rows_read(lines, hints, &table.rows, error));
    PM_TRY(check_rows(&table));
    PM_TRY(fit_to_heading(&table));
    PM_TRY(drop_column_numbers(&table));
    PM_TRY(take_counts(&table, counts));
    if (hints->width != 0 && hints->width != (double)counts->width)
        return PM_FAIL(error,
                       "line %zu: the matrix has %zu position%s, which is not what its 'w=' says",
                       table.rows.at[0].line, counts->width, pm_plural(counts->width));
    return are_probabilities(&table, counts) ? count_sites(&table, counts) : PM_OK;
}
