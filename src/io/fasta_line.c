/* Reads a line in the body of a FASTA or PIR record. It may have positions, spaces or labels around
 * its letters, or be no sequence at all. writer.c must not write what this file alters. */
#include "base/end_labels.h"
#include "base/spelling.h"
#include "io/formats.h"

enum { LONGEST_POSITION = 10 }; /* digits */

static size_t count_digits(const uint8_t *bytes, size_t size)
{
    size_t digits = 0;
    while (digits < size && pm_is_digit(bytes[digits]))
        digits++;
    return digits;
}

/* Whether the line is two or more groups of ten residues and perhaps a shorter one, with or without
 * positions. Such a line is sequence even if it spells words. */
static bool is_in_tens(const struct pm_lines *line)
{
    enum { GROUP = 10 };
    const uint8_t *at = line->bytes, *end = at + line->size;
    at += count_digits(at, line->size);
    for (size_t groups = 0;; groups++) {
        while (at < end && *at == ' ')
            at++;
        const uint8_t *start = at;
        while (at < end && (pm_is_letter(*at) || *at == '*'))
            at++;
        if (at - start != GROUP) {
            while (at < end && (*at == ' ' || pm_is_digit(*at)))
                at++;
            return at == end && groups >= 2;
        }
    }
}

/* Leaves out white space, and the position that GenBank puts before a line or EMBL after it. */
static pm_status append_words(pm_fastx *reader, pm_bytes words, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    const uint8_t *at = words.data, *end = at + words.size;
    size_t before = reader->seq.size, numbers = 0;
    while (at < end) {
        size_t rest = (size_t)(end - at), space = pm_space_width(at, rest);
        size_t size = pm_plain_prefix(line, at, rest), digits = count_digits(at, size);
        if (space + size == 0)
            return PM_FAIL(error, "'%s' in a sequence line; remove it, or is the file damaged?",
                           pm_show_letter(at, rest).text);
        bool is_first = line->starts_line && at == line->bytes;
        bool is_last = line->ends_line && digits == rest && at > line->bytes;
        size_t position = digits <= LONGEST_POSITION && (is_first || is_last) ? digits : 0;
        numbers += size > 0 && digits == size;
        PM_TRY(pm_fastx_append(reader, &reader->seq, at + position, size - position, error));
        at += space + size;
    }
    if (numbers > 2 || (numbers == 2 && reader->seq.size == before))
        return PM_FAIL(error, "numbers in place of sequence; is this a file of quality values?");
    return PM_OK;
}

static bool drop_last_letter(struct pm_field *seq, uint8_t letter)
{
    bool is_last = seq->kept.size > 0 && seq->kept.bytes[seq->kept.size - 1] == letter;
    seq->size -= is_last;
    seq->kept.size -= is_last;
    return is_last;
}

/* Removes 5'- and -3' from `text`, and returns whether -3' was there. If that label was wrapped,
 * its start has been taken for letters, which are removed too. */
static bool take_end_labels(pm_fastx *reader, pm_bytes *text)
{
    const struct pm_lines *line = &reader->lines;
    if (line->starts_line && pm_take_end_label(text, PM_LABEL_5))
        reader->five_prime_line = line->number;
    if (!line->ends_line)
        return false;
    bool is_labelled = reader->five_prime_line > reader->header_line;
    if (is_labelled && pm_is_prime(*text)) {
        text->size = 0;
        if (drop_last_letter(&reader->seq, '3'))
            drop_last_letter(&reader->seq, '-');
        return true;
    }
    bool ends = pm_take_end_label(text, PM_LABEL_3);
    if (ends && text->size == 0 && *line->bytes == '3')
        drop_last_letter(&reader->seq, '-');
    return ends;
}

/* Takes the '//' that closes an entry of GenBank off the end of `text`. */
static bool take_closing_slashes(pm_bytes *text)
{
    const uint8_t *end = (const uint8_t *)text->data + text->size;
    bool closes = text->size >= 2 && end[-1] == '/' && end[-2] == '/' &&
                  (text->size == 2 || pm_is_space(end[-3]));
    if (closes)
        *text = pm_without_spaces((pm_bytes){text->data, text->size - 2});
    return closes;
}

static bool is_biomart_end(const struct pm_lines *line)
{
    return pm_bytes_equal(pm_line_bytes(line), pm_string_bytes("[success]"));
}

static pm_status skip_to_header(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    while (!reader->at_header) {
        PM_TRY(pm_fastx_advance(reader, error));
        reader->at_header = pm_line_mark(line) == '>';
        if (pm_is_comment_mark(pm_line_mark(line)))
            PM_TRY(pm_fastx_skip_line(reader, error));
        else if (!reader->at_header && line->size > 0 && !pm_spells(pm_line_bytes(line), "//") &&
                 !is_biomart_end(line))
            return PM_FAIL(error, "'%s' follows the end of a sequence; is a header missing?",
                           pm_show(line->bytes, line->size).text);
    }
    return PM_DONE;
}

static pm_status check_is_sequence(const struct pm_lines *line, bool is_one_word, pm_error *error)
{
    pm_bytes text = pm_line_bytes(line);
    if (memchr(line->bytes, '>', line->size))
        return memchr(line->bytes, '<', line->size) || *line->bytes == '{'
                   ? pm_fail_as_message(text, error)
                   : PM_FAIL(error,
                             "'>' within a sequence line; were files joined without a newline?");
    if (pm_line_mark(line) == '@')
        return PM_FAIL(error,
                       "a FASTQ header among FASTA records; were files of both kinds joined?");
    if (!is_one_word && line->starts_line && pm_starts_entry(text))
        return PM_FAIL(
            error, "an entry of a flat file among FASTA records; were files of both kinds joined?");
    bool is_message = is_one_word
                          ? line->starts_line && line->ends_line && pm_is_one_word_message(text)
                          : pm_is_prose(text);
    return is_message ? pm_fail_as_message(text, error) : PM_OK;
}

pm_status pm_add_fasta_line(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    pm_bytes text = pm_line_bytes(line);
    uint8_t mark = pm_line_mark(line);
    reader->at_header = mark == '>';
    if (reader->at_header)
        return PM_DONE;
    if (pm_is_comment_mark(mark))
        return pm_fastx_skip_line(reader, error);
    if (line->size == 0 ||
        (reader->seq.size == 0 && pm_bytes_equal(text, pm_string_bytes("ORIGIN"))))
        return PM_OK;
    reader->lacks_seq = reader->seq.size == 0 && pm_says_no_sequence(text);
    if (reader->lacks_seq || is_biomart_end(line))
        return skip_to_header(reader, error);
    if (!line->is_plain && is_in_tens(line))
        return append_words(reader, text, error);

    bool is_one_word = line->is_plain && !pm_is_digit(mark);
    PM_TRY(check_is_sequence(line, is_one_word, error));
    bool closes =
        line->ends_line && (line->starts_line || text.size > 2) && take_closing_slashes(&text);
    closes |= take_end_labels(reader, &text);
    if (!is_one_word && pm_has_end_label(text))
        return PM_FAIL(error, "a 5' or 3' is out of place; write the sequence from 5' to 3', with "
                              "nothing else on its lines");
    PM_TRY(is_one_word ? pm_fastx_append(reader, &reader->seq, text.data, text.size, error)
                       : append_words(reader, text, error));
    return closes ? skip_to_header(reader, error) : PM_OK;
}
