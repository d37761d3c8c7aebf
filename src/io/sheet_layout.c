/* Each step reads the first rows again. Where a row may be a title or data, it is taken as data: a
 * title among the patterns fails loudly, but a lost pattern would go unnoticed. */
#include "io/sheet_layout.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "io/sheet_clues.h"

enum { SAMPLE_ROWS = 500, SAMPLE_COLUMNS = 256, MOST_TITLES = 50 };

static size_t sampled_columns(const struct pm_cells *cells)
{
    return pm_min(cells->count, SAMPLE_COLUMNS);
}

/* As pm_take_row, but a fault only ends the sample. It is reported when the row is really read. */
static pm_status sample_row(struct pm_rows *rows, struct pm_cells *cells)
{
    pm_error ignored;
    pm_status status = pm_take_row(rows, cells, &ignored);
    return status == PM_INVALID ? PM_DONE : status;
}

/* A heading in capitals, such as SEQUENCE, is no peptide. */
static enum pm_content content_unless_heading(pm_bytes cell)
{
    enum pm_content content = pm_content_of(cell);
    return (content == PM_CAPITALS || content == PM_RESIDUES) &&
                   pm_read_heading(cell, false).has_only_known_words
               ? PM_WORDS
               : content;
}

/* ---- The separator ---- */

struct trial {
    size_t rows, split_rows;
    size_t patterns, others; /* cells, in all rows and in the split ones */
    enum pm_content best;
};

static pm_status try_separator(struct pm_rows rows, uint8_t separator, struct pm_cells *cells,
                               struct trial *trial)
{
    pm_status status = PM_OK;
    *trial = (struct trial){0};
    for (rows.separator = separator;
         trial->rows < SAMPLE_ROWS && (status = sample_row(&rows, cells)) == PM_OK;) {
        if (pm_is_comment_row(cells))
            continue;
        trial->rows++;
        trial->split_rows += cells->count > 1;
        for (size_t i = 0; i < sampled_columns(cells); i++) {
            enum pm_content content = content_unless_heading(pm_cell(cells, i));
            trial->patterns += content >= PM_RESIDUES;
            trial->others += cells->count > 1 && content < PM_RESIDUES;
            trial->best = content > trial->best ? content : trial->best;
        }
    }
    return status == PM_DONE ? PM_OK : status;
}

/* The best is the one that sets most patterns free. A bar and a space also occur within patterns,
 * so they are tried last, and need more evidence. */
static pm_status choose_separator(struct pm_rows *rows, struct pm_cells *cells, struct trial *best)
{
    struct trial unsplit, trial;
    PM_TRY(try_separator(*rows, PM_NO_SEPARATOR, cells, &unsplit));
    *best = unsplit;
    for (const char *separator = "\t;,| "; *separator; separator++) {
        bool is_weak = *separator == '|' || *separator == ' ';
        if (is_weak && rows->separator != PM_NO_SEPARATOR)
            break;
        PM_TRY(try_separator(*rows, (uint8_t)*separator, cells, &trial));
        bool splits_most = 2 * trial.split_rows > trial.rows;
        bool is_better = trial.patterns > best->patterns ||
                         (trial.patterns == best->patterns && trial.split_rows > best->split_rows &&
                          splits_most && (!is_weak || trial.patterns > 0));
        if (is_better && (*separator != '|' || trial.others >= trial.split_rows)) {
            *best = trial;
            rows->separator = (uint8_t)*separator;
        }
    }
    if (rows->separator != ' ')
        return PM_OK;
    /* Among rows that have names, one such as CAT is no part of its oligo. */
    rows->splits_oligos = true;
    PM_TRY(try_separator(*rows, ' ', cells, &trial));
    rows->splits_oligos = trial.patterns == best->patterns && trial.split_rows > best->split_rows;
    return PM_OK;
}

/* ---- Titles and headings ---- */

/* The first row that surely has a pattern. */
struct first_data {
    size_t rows_above, filled;
    size_t column; /* of the pattern; PM_NO_SUCH_COLUMN if there is no such row */
};

static pm_status find_first_data(struct pm_rows rows, enum pm_content best, struct pm_cells *cells,
                                 struct first_data *first)
{
    pm_status status = PM_OK;
    for (size_t row = 0; best >= PM_RESIDUES && (status = sample_row(&rows, cells)) == PM_OK;
         row++) {
        for (size_t i = 0; i < sampled_columns(cells) && !pm_is_comment_row(cells); i++) {
            *first = (struct first_data){row, cells->filled, i};
            if (content_unless_heading(pm_cell(cells, i)) == best)
                return PM_OK;
        }
    }
    bool is_list = rows.separator == PM_NO_SEPARATOR;
    *first = (struct first_data){is_list ? 1 : MOST_TITLES, is_list ? 1 : 2, PM_NO_SUCH_COLUMN};
    return status == PM_DONE ? PM_OK : status;
}

static bool has_run_of_bases(const struct pm_cells *cells)
{
    return pm_has_run_of_bases(pm_buffer_contents(&cells->text));
}

/* How likely the row is to hold the headings; 0 if it does not. */
static size_t heading_score(const struct pm_cells *cells, const struct first_data *first)
{
    size_t known = 0;
    bool names_patterns = false;
    for (size_t i = 0; i < sampled_columns(cells); i++) {
        struct pm_sheet_heading heading = pm_read_heading(pm_cell(cells, i), false);
        known += (size_t)heading.has_known_word + heading.has_only_known_words;
        names_patterns |= heading.has_only_known_words && heading.may_name_patterns;
    }
    if (has_run_of_bases(cells) || cells->filled < pm_min(first->filled, 2))
        return 0;
    if (first->column == PM_NO_SUCH_COLUMN || first->filled == 1)
        return names_patterns && cells->filled >= first->filled ? known : 0;
    /* Headings in any language have words where the patterns are. */
    pm_bytes cell = pm_cell(cells, first->column);
    enum pm_content above = content_unless_heading(cell);
    if (pm_resembles_oligo(cell) ||
        (pm_is_mostly_capitals(cell) && !pm_read_heading(cell, false).has_known_word))
        return 0;
    bool is_full = cells->filled >= first->filled && above == PM_WORDS && !pm_is_comment_row(cells);
    return above == PM_BLANK ? 0 : names_patterns || is_full ? 2 * known + is_full : 0;
}

static bool is_title(const struct pm_cells *cells, const struct first_data *first)
{
    return pm_is_comment_row(cells) ||
           (first->column != PM_NO_SUCH_COLUMN && cells->filled == 1 && !has_run_of_bases(cells) &&
            pm_content_of(pm_buffer_contents(&cells->text)) == PM_WORDS &&
            (pm_has_byte(pm_buffer_contents(&cells->text), ' ') || cells->count < first->filled));
}

static pm_status skip_to_body(struct pm_sheet_layout *layout, const struct first_data *first,
                              struct pm_cells *cells, pm_error *error)
{
    struct pm_rows rows = layout->body;
    size_t best = 0;
    bool has_only_titles = true;
    for (size_t row = 0; row < first->rows_above; row++) {
        struct pm_rows here = rows;
        pm_status status = sample_row(&rows, cells);
        if (status == PM_DONE)
            break;
        PM_TRY(status);
        size_t score = heading_score(cells, first);
        has_only_titles &= score == 0 && is_title(cells, first);
        if (score > best || has_only_titles)
            layout->body = score ? here : rows;
        best = pm_max(best, score);
        if (has_run_of_bases(cells) && !pm_is_comment_row(cells))
            break;
    }
    return best > 0 ? pm_take_row(&layout->body, &layout->headings, error) : PM_OK;
}

/* ---- Columns ---- */

/* The evidence that a column holds the patterns, in rising order. */
enum evidence {
    EMPTY,
    NONE,
    HAS_CAPITALS,
    HAS_LIKELY_HEADING,
    HAS_RESIDUES,
    HAS_SURE_HEADING,
    HAS_BASES,
    HAS_HEADING_AND_RESIDUES,
    HAS_HEADING_AND_BASES,
};

struct column {
    struct pm_sheet_heading heading;
    size_t filled, numbers, like_patterns;
    enum pm_content content; /* the best of its cells, if most are like patterns */
};

static enum evidence evidence_of(const struct column *column)
{
    bool is_named = column->heading.may_name_patterns;
    if (column->content == PM_BASES)
        return is_named ? HAS_HEADING_AND_BASES : HAS_BASES;
    if (column->content == PM_RESIDUES && is_named)
        return HAS_HEADING_AND_RESIDUES;
    return column->heading.names_patterns   ? HAS_SURE_HEADING
           : column->content == PM_RESIDUES ? HAS_RESIDUES
           : is_named                       ? HAS_LIKELY_HEADING
           : column->content == PM_CAPITALS ? HAS_CAPITALS
           : column->filled > 0             ? NONE
                                            : EMPTY;
}

static pm_status survey(const struct pm_sheet_layout *layout, struct pm_cells *cells,
                        struct column *columns)
{
    struct pm_rows rows = layout->body;
    pm_status status = PM_OK;
    for (size_t row = 0; row < SAMPLE_ROWS && (status = sample_row(&rows, cells)) == PM_OK; row++) {
        for (size_t i = 0; i < sampled_columns(cells) && !pm_is_comment_row(cells); i++) {
            pm_bytes cell = pm_cell(cells, i);
            enum pm_content content = pm_content_of(cell);
            /* An oligo with a slip in it still shows what its column is for. */
            content = pm_resembles_oligo(cell)                           ? PM_BASES
                      : content == PM_WORDS && pm_has_run_of_bases(cell) ? PM_CAPITALS
                                                                         : content;
            columns[i].filled += content != PM_BLANK;
            columns[i].numbers += cell.size > 0 && pm_count_among(cell, PM_DIGITS) == cell.size;
            columns[i].like_patterns += content > PM_WORDS;
            columns[i].content = content > columns[i].content ? content : columns[i].content;
        }
    }
    for (size_t i = 0; i < SAMPLE_COLUMNS; i++) {
        if (2 * columns[i].like_patterns <= columns[i].filled && columns[i].filled > 0)
            columns[i].content = PM_WORDS;
        columns[i].heading =
            pm_read_heading(pm_cell(&layout->headings, i), columns[i].content >= PM_RESIDUES);
    }
    return status == PM_DONE ? PM_OK : status;
}

/* The only column that is headed as this primer of a pair, and has at least this evidence. */
static size_t find_primer(const struct column *columns, enum evidence least, bool is_forward)
{
    size_t found = PM_NO_SUCH_COLUMN, count = 0;
    for (size_t i = 0; i < SAMPLE_COLUMNS; i++) {
        const struct column *column = &columns[i];
        if (column->heading.is_forward == is_forward && column->heading.is_reverse != is_forward &&
            evidence_of(column) >= least && (column->numbers == 0 || column->like_patterns > 0)) {
            found = i;
            count++;
        }
    }
    return count == 1 ? found : PM_NO_SUCH_COLUMN;
}

static void choose_patterns(struct pm_sheet_layout *layout, const struct column *columns,
                            enum evidence best)
{
    size_t *patterns = layout->patterns, count = 0;
    patterns[0] = find_primer(columns, best, true);
    patterns[1] = find_primer(columns, best, false);
    /* Once one primer is sure, the other's heading is enough. */
    for (size_t i = 0; i < 2; i++)
        if (patterns[i] == PM_NO_SUCH_COLUMN && patterns[1 - i] != PM_NO_SUCH_COLUMN)
            patterns[i] = find_primer(columns, EMPTY, i == 0);
    if (patterns[0] != PM_NO_SUCH_COLUMN && patterns[1] != PM_NO_SUCH_COLUMN)
        return;
    /* The other primer of a pair may have a heading that is not known. */
    bool has_half = best == HAS_HEADING_AND_BASES && patterns[0] != patterns[1];
    patterns[0] = patterns[1] = PM_NO_SUCH_COLUMN;
    for (size_t i = 0; i < SAMPLE_COLUMNS; i++)
        if ((has_half ? columns[i].content == PM_BASES : evidence_of(&columns[i]) == best) &&
            count++ < 2)
            patterns[count - 1] = i;
    if (best == EMPTY)
        patterns[1] = PM_NO_SUCH_COLUMN;
    else if (count > (best >= HAS_BASES ? 2 : 1))
        patterns[0] = patterns[1] = PM_NO_SUCH_COLUMN;
}

static void choose_columns(struct pm_sheet_layout *layout, const struct column *columns)
{
    enum evidence best = EMPTY;
    for (size_t i = 0; i < SAMPLE_COLUMNS; i++)
        best = evidence_of(&columns[i]) > best ? evidence_of(&columns[i]) : best;
    choose_patterns(layout, columns, best);
    layout->label = PM_NO_SUCH_COLUMN;
    for (size_t i = SAMPLE_COLUMNS; i-- > 0;) {
        const struct column *column = &columns[i];
        bool has_patterns = i == layout->patterns[0] || i == layout->patterns[1] ||
                            (best >= HAS_BASES && evidence_of(column) == best) ||
                            (column->content == PM_BASES && !column->heading.names_others);
        /* R and pandas number the rows in a column without a heading, and Illumina's samples
         * share their lanes. */
        pm_bytes heading = pm_cell(&layout->headings, i);
        bool numbers_rows = layout->headings.count > 0 && column->numbers == column->filled &&
                            (heading.size == 0 || pm_spells(heading, "lane"));
        if (column->filled > 0 && !has_patterns && !numbers_rows)
            layout->label = i;
    }
}

pm_status pm_find_sheet_layout(struct pm_sheet_layout *layout, struct pm_cells *cells,
                               pm_error *error)
{
    struct trial trial;
    struct first_data first;
    PM_TRY(layout->body.separator
               ? try_separator(layout->body, layout->body.separator, cells, &trial)
               : choose_separator(&layout->body, cells, &trial));
    PM_TRY(find_first_data(layout->body, trial.best, cells, &first));
    PM_TRY(skip_to_body(layout, &first, cells, error));
    struct column *columns = pm_allocate(cells->text.host, SAMPLE_COLUMNS, sizeof *columns);
    pm_status status = columns ? survey(layout, cells, columns) : PM_NO_MEMORY;
    if (status == PM_OK)
        choose_columns(layout, columns);
    pm_free(cells->text.host, columns);
    return status;
}
