/* Reads collections of matrices. The formats differ in the lines above the numbers, and no two use
 * a word in different ways, so each line is classified alone and no format is detected first. */
#include "base/decimal.h"
#include "base/spelling.h"
#include "engine/matrix/internal.h"

/* A word that starts a line of TRANSFAC or CIS-BP, and what the rest of the line tells. */
static const struct tag {
    const char *first, *second;
    enum label { ACCESSION, IDENTIFIER, FACTOR, DESCRIPTION, UNUSED_LABEL } label;
} tags[] = {
    {"ac", NULL, ACCESSION},     {"id", NULL, IDENTIFIER},       {"na", NULL, FACTOR},
    {"de", NULL, DESCRIPTION},   {"tf", "name", FACTOR},         {"tf", NULL, UNUSED_LABEL},
    {"rbp", "name", FACTOR},     {"rbp", NULL, UNUSED_LABEL},    {"motif", NULL, ACCESSION},
    {"gene", NULL, DESCRIPTION}, {"family", NULL, UNUSED_LABEL}, {"species", NULL, UNUSED_LABEL},
};

/* The lines of an entry that come before its numbers. */
struct preamble {
    struct pm_table_hints hints;
    pm_bytes labels[UNUSED_LABEL + 1]; /* a title's two names are the first two */
    const struct tag *first_tag;
    const struct tag *tag_above; /* of the line before, if it had a tag */
    size_t title_line;           /* 0 if there is none */
    bool expects_rows;           /* the line before is one that rows may follow */
    bool has_prose;              /* skipped lines, which may be badly damaged rows */
};

static bool starts_with(pm_bytes line, const char *first, const char *second)
{
    return pm_spells(pm_take_matrix_field(&line), first) &&
           (!second || pm_spells(pm_take_matrix_field(&line), second));
}

void pm_matrix_reader_begin(struct pm_matrix_reader *reader, pm_bytes text)
{
    *reader = (struct pm_matrix_reader){.lines.rest = text};
    pm_matrix_lines_skip(&reader->lines);
    for (struct pm_matrix_lines ahead = reader->lines; !ahead.has_ended && !reader->is_report;
         pm_matrix_lines_skip(&ahead))
        reader->is_report = starts_with(ahead.line, "letter-probability", NULL) ||
                            starts_with(ahead.line, "meme", "version");
    reader->shows_format = reader->is_report;
}

/* ---- Entries ---- */

/* Whether the last line before the numbers has been read. */
static bool is_complete(const struct preamble *preamble)
{
    return preamble->hints.heading.columns > 0 || preamble->hints.title == PM_MEME_TITLE;
}

/* Starts a new entry. Fails if the last had a title and seems to have lost its rows. */
static pm_status end_entry(struct pm_matrix_reader *reader, struct preamble *preamble,
                           pm_error *error)
{
    if (preamble->title_line && (preamble->has_prose || preamble->hints.width > 0))
        return PM_FAIL(error,
                       "line %zu: no counts or probabilities follow this title; mend the entry, or "
                       "remove it",
                       preamble->title_line);
    *preamble = (struct preamble){0};
    reader->is_in_entry = false;
    if (reader->lines.kept)
        reader->lines.kept->size = 0;
    return PM_OK;
}

/* Notes that the present line belongs to an entry. With `is_new` it must start a new entry. */
static pm_status enter_entry(struct pm_matrix_reader *reader, struct preamble *preamble,
                             bool is_new, pm_error *error)
{
    if (is_new || is_complete(preamble))
        PM_TRY(end_entry(reader, preamble, error));
    reader->is_in_entry = true;
    return PM_OK;
}

/* A description serves as a title only where there is no name, as in STAMP's TRANSFAC. */
static void name_matrix(const struct preamble *preamble, struct pm_matrix *matrix)
{
    const pm_bytes *labels = preamble->labels;
    bool has_accession = labels[ACCESSION].size > 0;
    matrix->id = labels[has_accession ? ACCESSION : IDENTIFIER];
    matrix->name = labels[has_accession && labels[IDENTIFIER].size ? IDENTIFIER : FACTOR];
    if (matrix->id.size == 0 && matrix->name.size == 0) {
        pm_bytes rest = labels[DESCRIPTION];
        matrix->id = pm_take_name(&rest);
        matrix->name = pm_without_spaces(rest);
    }
}

/* ---- Titles ---- */

/* Parses what follows '>'. HOMER's title has a consensus, a name and a threshold, and the name may
 * hold spaces if tabs separate the three. */
static void read_title(pm_bytes title, struct preamble *preamble)
{
    preamble->labels[ACCESSION] = pm_take_name(&title);
    preamble->labels[IDENTIFIER] = title = pm_without_spaces(title);
    preamble->hints.title = PM_JASPAR_TITLE;
    const uint8_t *tab = title.size ? memchr(title.data, '\t', title.size) : NULL;
    pm_bytes rest = title,
             name = tab ? (pm_bytes){title.data, (size_t)(tab - (const uint8_t *)title.data)}
                        : pm_take_name(&rest);
    rest = tab ? (pm_bytes){tab, title.size - name.size} : rest;
    double threshold;
    bool is_consensus = true;
    for (size_t i = 0; i < preamble->labels[ACCESSION].size; i++)
        is_consensus &= pm_is_letter(((const uint8_t *)preamble->labels[ACCESSION].data)[i]);
    if (is_consensus && pm_parse_decimal(pm_take_name(&rest), &threshold)) {
        preamble->labels[IDENTIFIER] = pm_without_spaces(name);
        preamble->hints.title = PM_HOMER_TITLE;
    }
}

/* Parses MEME's MOTIF line. In a full report, figures follow the names. */
static void read_motif_line(pm_bytes line, struct preamble *preamble)
{
    (void)pm_take_name(&line);
    preamble->labels[ACCESSION] = pm_take_name(&line);
    if (!starts_with(line, "width", NULL))
        preamble->labels[IDENTIFIER] = pm_take_name(&line);
}

static pm_status read_figures(const struct pm_matrix_lines *lines, struct pm_table_hints *hints,
                              pm_error *error)
{
    pm_bytes rest = lines->line;
    double letters = 4;
    hints->title = PM_MEME_TITLE;
    for (pm_bytes tag; (tag = pm_take_matrix_field(&rest)).size > 0;) {
        double *home = pm_spells(tag, "w")         ? &hints->width
                       : pm_spells(tag, "nsites")  ? &hints->sites
                       : pm_spells(tag, "alength") ? &letters
                                                   : NULL;
        if (home && (!pm_parse_decimal(pm_take_matrix_field(&rest), home) || *home < 0))
            return PM_FAIL(error, "line %zu: '%s=' needs a number", lines->number,
                           pm_show(tag.data, tag.size).text);
    }
    return letters == 4 || letters == 0
               ? PM_OK
               : PM_FAIL(error, "line %zu: the matrix is not for DNA, as its 'alength=' is not 4",
                         lines->number);
}

/* A report has lines that start with "Motif" or '>' too. */
static bool is_title(const struct pm_matrix_reader *reader, pm_bytes word)
{
    if (pm_first_byte(word) == '>')
        return !reader->is_report || pm_is_table_row(pm_matrix_lines_peek(&reader->lines).line);
    return pm_bytes_equal(word, pm_string_bytes("MOTIF")) ||
           pm_bytes_equal(word, pm_string_bytes("motif"));
}

/* ---- Tags ---- */

/* TRANSFAC's lines start with two letters. */
static bool is_transfac_tag(pm_bytes word)
{
    const uint8_t *bytes = word.data;
    return pm_spells(word, "p0") ||
           (word.size == 2 && pm_is_letter(bytes[0]) && pm_is_letter(bytes[1]));
}

/* A value without a space before it is a spreadsheet's cell, among quotes and empty cells. */
static pm_bytes without_padding(pm_bytes value)
{
    static const char padding[] = " \t,;:\"";
    if (pm_is_space(pm_first_byte(value)))
        return pm_without_spaces(value);
    const uint8_t *bytes = value.data;
    for (; value.size > 0 && pm_is_among(*bytes, padding); value.size--)
        bytes++;
    while (value.size > 0 && pm_is_among(bytes[value.size - 1], padding))
        value.size--;
    return (pm_bytes){bytes, value.size};
}

/* The line's tag, or NULL. "Motif" with several words is a caption in MEME's report. */
static const struct tag *find_tag(pm_bytes line, pm_bytes *value)
{
    pm_bytes first = pm_take_matrix_field(&line), rest = line, second = pm_take_matrix_field(&rest);
    if (pm_spells(first, "motif") && pm_has_fields(rest))
        return NULL;
    for (const struct tag *tag = tags; tag < tags + PM_COUNT_OF(tags); tag++) {
        if (pm_spells(first, tag->first) && (!tag->second || pm_spells(second, tag->second))) {
            *value = without_padding(tag->second ? rest : line);
            return tag;
        }
    }
    return NULL;
}

/* ---- Lines that are not rows ---- */

/* In a report, only its first word or the title above it tells a heading from prose. */
static struct pm_heading find_heading(const struct pm_matrix_reader *reader,
                                      const struct preamble *preamble, pm_bytes word)
{
    bool follows_title = preamble->expects_rows && preamble->hints.title != PM_MEME_TITLE;
    return !reader->is_report || follows_title || is_transfac_tag(word) || pm_spells(word, "pos")
               ? pm_heading_at(&reader->lines)
               : (struct pm_heading){0};
}

/* Skips a line that says nothing of the matrix, if the format allows such a line. */
static pm_status skip_remark(struct pm_matrix_reader *reader, struct preamble *preamble,
                             bool has_tag, pm_error *error)
{
    struct pm_matrix_lines *lines = &reader->lines;
    pm_bytes line = lines->line, rest = line, word = pm_take_name(&rest);
    if (reader->is_report ? starts_with(line, "meme", "version") : pm_spells(word, "//")) {
        PM_TRY(end_entry(reader, preamble, error));
    } else if (!reader->is_report && (pm_spells(word, "p0") || pm_spells(word, "po")) &&
               rest.size > 0) {
        return PM_FAIL(error, "line %zu: '%s' does not name the columns A, C, G and T",
                       lines->number, pm_show(line.data, line.size).text);
    } else if (pm_first_byte(line) != '#' && !pm_spells(word, "url")) {
        if (!reader->is_report && !is_transfac_tag(word) && !has_tag)
            return PM_FAIL(
                error, "line %zu: '%s' is no part of a matrix in the format of " PM_MATRIX_FORMATS,
                lines->number, pm_show(line.data, line.size).text);
        preamble->has_prose = true;
        preamble->expects_rows = false;
    }
    pm_matrix_lines_skip(lines);
    return PM_OK;
}

/* An entry without rows ends where its first tag comes again. But a description may run over
 * several lines, of which the first is the title. */
static pm_status read_tag(struct pm_matrix_reader *reader, struct preamble *preamble,
                          const struct tag *tag, pm_bytes value, pm_error *error)
{
    bool runs_on = tag->label == DESCRIPTION && tag == preamble->tag_above;
    PM_TRY(enter_entry(reader, preamble, tag == preamble->first_tag && !runs_on, error));
    reader->shows_format |= tag->second || strcmp(tag->first, "motif") == 0;
    preamble->tag_above = tag;
    preamble->first_tag = preamble->first_tag ? preamble->first_tag : tag;
    if (tag->label != DESCRIPTION || preamble->labels[DESCRIPTION].size == 0)
        preamble->labels[tag->label] = value;
    if (tag->label <= FACTOR)
        return pm_matrix_lines_use(&reader->lines);
    pm_matrix_lines_skip(&reader->lines);
    return PM_OK;
}

/* Reads the present line, or gives PM_DONE if that is the first row. */
static pm_status read_preamble_line(struct pm_matrix_reader *reader, struct preamble *preamble,
                                    pm_error *error)
{
    struct pm_matrix_lines *lines = &reader->lines;
    pm_bytes line = lines->line, rest = line, word = pm_take_name(&rest), value = {0};
    struct pm_heading heading = find_heading(reader, preamble, word);
    const struct tag *tag = find_tag(line, &value);
    reader->has_text = true;
    if (tag != preamble->tag_above)
        preamble->tag_above = NULL;
    if (is_title(reader, word)) {
        PM_TRY(enter_entry(reader, preamble, true, error));
        if (pm_first_byte(line) == '>')
            read_title((pm_bytes){(const uint8_t *)line.data + 1, line.size - 1}, preamble);
        else
            read_motif_line(line, preamble);
        preamble->title_line = lines->number;
    } else if (starts_with(line, "letter-probability", NULL)) {
        PM_TRY(enter_entry(reader, preamble, false, error));
        PM_TRY(read_figures(lines, &preamble->hints, error));
        preamble->title_line = lines->number;
    } else if (heading.columns > 0 && (heading.names_bases || !tag) &&
               !(pm_first_byte(line) == '#' && is_complete(preamble))) {
        PM_TRY(enter_entry(reader, preamble, false, error));
        preamble->hints.heading = heading;
    } else if (preamble->expects_rows ? pm_is_table_row(line) || pm_resembles_table_row(line)
                                      : pm_is_table_row(line) && !reader->is_report) {
        reader->is_in_entry = reader->shows_format = true;
        return PM_DONE;
    } else if (tag && (!preamble->title_line || is_complete(preamble))) {
        return read_tag(reader, preamble, tag, value, error);
    } else {
        return skip_remark(reader, preamble, tag, error);
    }
    reader->shows_format |= pm_first_byte(line) != '>';
    preamble->expects_rows = true;
    return pm_matrix_lines_use(lines);
}

/* Reads up to the next first row, or gives PM_DONE. */
static pm_status read_preamble(struct pm_matrix_reader *reader, struct preamble *preamble,
                               pm_error *error)
{
    PM_TRY(end_entry(reader, preamble, error));
    while (!reader->lines.has_ended) {
        pm_status status = PM_OK;
        if (pm_has_fields(reader->lines.line))
            status = read_preamble_line(reader, preamble, error);
        else
            pm_matrix_lines_skip(&reader->lines);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
    }
    PM_TRY(end_entry(reader, preamble, error));
    return PM_DONE;
}

pm_status pm_matrix_next(struct pm_matrix_reader *reader, struct pm_matrix *matrix,
                         struct pm_buffer *text, pm_error *error)
{
    reader->lines.kept = text;
    do {
        struct preamble preamble = {0};
        pm_status status = read_preamble(reader, &preamble, error);
        name_matrix(&preamble, matrix);
        PM_TRY(status);
        PM_TRY(pm_table_read(&reader->lines, &preamble.hints, &matrix->counts, error));
    } while (matrix->counts.width == 0);
    return PM_OK;
}

pm_status pm_matrix_read(pm_bytes pattern, struct pm_matrix *matrix, pm_error *error)
{
    struct pm_matrix_reader reader;
    struct pm_matrix second;
    pm_matrix_reader_begin(&reader, pattern);
    pm_status status = pm_matrix_next(&reader, matrix, NULL, error);
    if (status == PM_DONE)
        return PM_FAIL(error,
                       "the pattern holds no matrix; give one in the format of " PM_MATRIX_FORMATS);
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
