/* The formats differ in the lines above the numbers, and no two use one word in different ways. So
 * each line is taken for what it is, and no format need be recognised first. */
#include "matrix/formats.h"
#include "base/decimal.h"
#include "base/spelling.h"

/* The lines since the last matrix. */
struct preamble {
    struct pm_table_hints hints;
    pm_bytes accession, identifier; /* TRANSFAC's AC and ID, or a title's two names */
    pm_bytes factor;                /* TRANSFAC's NA */
    size_t title_line;              /* 0 if there is none */
    bool expects_rows;              /* the line before is one that rows may follow */
};

static bool starts_with(pm_bytes line, const char *first, const char *second)
{
    return pm_spells(pm_take_field(&line), first) &&
           (!second || pm_spells(pm_take_field(&line), second));
}

void pm_matrix_reader_begin(struct pm_matrix_reader *reader, pm_bytes text)
{
    pm_matrix_lines_begin(&reader->lines, text);
    reader->is_report = false;
    for (struct pm_matrix_lines ahead = reader->lines; !ahead.has_ended && !reader->is_report;
         pm_matrix_lines_skip(&ahead))
        reader->is_report = starts_with(ahead.line, "letter-probability", NULL) ||
                            starts_with(ahead.line, "meme", "version");
}

static pm_status fail_without_numbers(const struct preamble *preamble, pm_error *error)
{
    return PM_FAIL(error, "line %zu: no counts or probabilities follow this title",
                   preamble->title_line);
}

/* HOMER's has a consensus, a name and a threshold. The name may hold spaces if tabs part the
 * three. */
static void read_title(pm_bytes title, struct preamble *preamble)
{
    preamble->accession = pm_take_name(&title);
    preamble->identifier = title = pm_without_spaces(title);
    preamble->hints.title = PM_JASPAR_TITLE;
    const uint8_t *tab = title.size ? memchr(title.data, '\t', title.size) : NULL;
    pm_bytes rest = title,
             name = tab ? (pm_bytes){title.data, (size_t)(tab - (const uint8_t *)title.data)}
                        : pm_take_name(&rest);
    rest = tab ? (pm_bytes){tab, title.size - name.size} : rest;
    double threshold;
    bool is_consensus = true;
    for (size_t i = 0; i < preamble->accession.size; i++)
        is_consensus &= pm_is_letter(((const uint8_t *)preamble->accession.data)[i]);
    if (is_consensus && pm_parse_decimal(pm_take_name(&rest), &threshold)) {
        preamble->identifier = pm_without_spaces(name);
        preamble->hints.title = PM_HOMER_TITLE;
    }
}

/* In a full report, figures follow the names. */
static void read_motif_line(pm_bytes line, struct preamble *preamble)
{
    (void)pm_take_name(&line);
    preamble->accession = pm_take_name(&line);
    if (!starts_with(line, "width", NULL))
        preamble->identifier = pm_take_name(&line);
}

static pm_status read_figures(const struct pm_matrix_lines *lines, struct pm_table_hints *hints,
                              pm_error *error)
{
    pm_bytes rest = lines->line;
    double letters = 4;
    hints->title = PM_MEME_TITLE;
    for (pm_bytes key; (key = pm_take_field(&rest)).size > 0;) {
        double *home = pm_spells(key, "w")         ? &hints->width
                       : pm_spells(key, "nsites")  ? &hints->sites
                       : pm_spells(key, "alength") ? &letters
                                                   : NULL;
        if (home && (!pm_parse_decimal(pm_take_field(&rest), home) || *home < 0))
            return PM_FAIL(error, "line %zu: '%s=' needs a number", lines->number,
                           pm_show(key.data, key.size).text);
    }
    return letters == 4
               ? PM_OK
               : PM_FAIL(error, "line %zu: the matrix is not for DNA, as its 'alength=' is not 4",
                         lines->number);
}

/* TRANSFAC's lines start with two letters. Gives the place for what follows them, if that is
 * used. */
static pm_bytes *home_of_tag(pm_bytes tag, struct preamble *preamble)
{
    return pm_spells(tag, "ac")   ? &preamble->accession
           : pm_spells(tag, "id") ? &preamble->identifier
           : pm_spells(tag, "na") ? &preamble->factor
                                  : NULL;
}

static bool is_tag(pm_bytes word)
{
    const uint8_t *bytes = word.data;
    return pm_spells(word, "p0") ||
           (word.size == 2 && pm_is_letter(bytes[0]) && pm_is_letter(bytes[1]));
}

static pm_status begin_entry(struct pm_matrix_lines *lines, struct preamble *preamble,
                             pm_error *error)
{
    if (preamble->title_line)
        return fail_without_numbers(preamble, error);
    *preamble = (struct preamble){0};
    if (lines->kept)
        lines->kept->size = 0;
    return PM_OK;
}

/* A report has lines that start with "Motif" or '>' too. */
static bool is_title(const struct pm_matrix_reader *reader)
{
    struct pm_matrix_lines ahead = reader->lines;
    pm_bytes rest = ahead.line, word = pm_take_name(&rest);
    if (pm_first_byte(word) != '>')
        return pm_bytes_equal(word, pm_string_bytes("MOTIF")) ||
               pm_bytes_equal(word, pm_string_bytes("motif"));
    pm_matrix_lines_skip(&ahead);
    return !reader->is_report || pm_is_table_row(ahead.line);
}

/* Reads a line that is no row. */
static pm_status read_preamble_line(struct pm_matrix_reader *reader, struct preamble *preamble,
                                    pm_error *error)
{
    struct pm_matrix_lines *lines = &reader->lines;
    pm_bytes line = lines->line, rest = line, word = pm_take_name(&rest),
             *home = home_of_tag(word, preamble);
    preamble->expects_rows = false;
    if (is_title(reader)) {
        PM_TRY(begin_entry(lines, preamble, error));
        if (pm_first_byte(line) == '>')
            read_title((pm_bytes){(const uint8_t *)line.data + 1, line.size - 1}, preamble);
        else
            read_motif_line(line, preamble);
        preamble->title_line = lines->number;
        preamble->expects_rows = true;
    } else if (starts_with(line, "letter-probability", NULL)) {
        PM_TRY(read_figures(lines, &preamble->hints, error));
    } else if ((!reader->is_report || is_tag(word)) && pm_read_heading(line, &preamble->hints)) {
        return pm_matrix_lines_use(lines);
    } else if (!reader->is_report && (pm_spells(word, "p0") || pm_spells(word, "po")) &&
               rest.size > 0) {
        return PM_FAIL(error, "line %zu: '%s' does not name the columns A, C, G and T",
                       lines->number, pm_show(line.data, line.size).text);
    } else if (home && !preamble->title_line) {
        *home = pm_without_spaces(rest);
    } else if (reader->is_report || is_tag(word) || pm_first_byte(line) == '#' ||
               pm_spells(word, "//")) {
        if (pm_spells(word, "//") && !reader->is_report)
            PM_TRY(begin_entry(lines, preamble, error));
        pm_matrix_lines_skip(lines);
        return PM_OK;
    } else {
        return PM_FAIL(error,
                       "line %zu: '%s' is no part of a matrix in the format of JASPAR, MEME, "
                       "TRANSFAC or HOMER",
                       lines->number, pm_show(line.data, line.size).text);
    }
    return pm_matrix_lines_use(lines);
}

pm_status pm_matrix_next(struct pm_matrix_reader *reader, struct pm_matrix *matrix,
                         struct pm_buffer *text, pm_error *error)
{
    struct pm_matrix_lines *lines = &reader->lines;
    struct preamble preamble = {0};
    lines->kept = text;
    PM_TRY(begin_entry(lines, &preamble, error));
    while (!preamble.hints.has_heading && preamble.hints.title != PM_MEME_TITLE) {
        pm_bytes rest = lines->line;
        if (lines->has_ended)
            return preamble.title_line ? fail_without_numbers(&preamble, error) : PM_DONE;
        if (pm_take_field(&rest).size == 0)
            pm_matrix_lines_skip(lines);
        else if (pm_is_table_row(lines->line) && (preamble.expects_rows || !reader->is_report))
            break;
        else
            PM_TRY(read_preamble_line(reader, &preamble, error));
    }
    bool has_accession = preamble.accession.size > 0;
    matrix->id = has_accession ? preamble.accession : preamble.identifier;
    matrix->name =
        has_accession && preamble.identifier.size ? preamble.identifier : preamble.factor;
    return pm_table_read(lines, &preamble.hints, &matrix->counts, error);
}

pm_status pm_matrix_read(pm_bytes pattern, struct pm_matrix *matrix, pm_error *error)
{
    struct pm_matrix_reader reader;
    struct pm_matrix second;
    pm_matrix_reader_begin(&reader, pattern);
    pm_status status = pm_matrix_next(&reader, matrix, NULL, error);
    if (status == PM_DONE)
        return PM_FAIL(error, "the pattern holds no matrix; give one in the format of JASPAR, "
                              "MEME, TRANSFAC or HOMER");
    if (status == PM_INVALID && reader.lines.number == 1 && memchr(pattern.data, '/', pattern.size))
        return PM_FAIL(error, "'%s' is no matrix; to read a file, use pm_matrices",
                       pm_show(pattern.data, pattern.size).text);
    PM_TRY(status);
    status = pm_matrix_next(&reader, &second, NULL, error);
    if (status == PM_OK)
        return PM_FAIL(error,
                       "the pattern holds more than one matrix; take them apart with pm_matrices");
    return status == PM_DONE ? PM_OK : status;
}
