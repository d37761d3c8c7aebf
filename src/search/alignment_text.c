/* Writes an alignment as a CIGAR, or as three lines. */
#include "base/spaces.h"
#include "base/utf8.h"
#include "engine/edit/edit.h"
#include "pattern/translation.h"
#include "search/alignment.h"

static pm_status write_cigar(pm_bytes steps, bool is_reversed, struct pm_buffer *text)
{
    const uint8_t *all = steps.data;
    size_t last = steps.size - 1;
    for (size_t from = 0, until = 1; from < steps.size; from = until++) {
        uint8_t step = all[is_reversed ? last - from : from], run[24];
        while (until < steps.size && all[is_reversed ? last - until : until] == step)
            until++;
        uint8_t *first = run + sizeof run;
        *--first = step;
        for (size_t count = until - from; count > 0; count /= 10)
            *--first = (uint8_t)('0' + count % 10);
        PM_TRY(pm_buffer_append(text, first, (size_t)(run + sizeof run - first)));
    }
    return PM_OK;
}

/* A control character would break the lines, so Unicode's picture of it stands in its column. What
 * is no character at all becomes U+FFFD. */
static pm_status write_letter(const uint8_t *letter, size_t size, struct pm_buffer *text)
{
    enum { DELETE = 0x7f, PICTURE_OF_DELETE = 0x21 };
    if (pm_utf8_valid_width(letter, size) != size)
        return pm_buffer_append(text, "\xef\xbf\xbd", 3);
    if (*letter >= ' ' && *letter != DELETE)
        return pm_buffer_append(text, letter, size);
    uint8_t picture[] = {0xe2, 0x90, 0x80 | (*letter == DELETE ? PICTURE_OF_DELETE : *letter)};
    return pm_buffer_append(text, picture, sizeof picture);
}

/* One of the two rows of letters. */
struct line {
    pm_bytes letters;
    pm_unit unit;
    bool skips_spaces;
    const char *gap_steps; /* the steps for which it shows a gap */
};

static pm_status write_line(struct line line, pm_bytes steps, struct pm_buffer *text)
{
    const uint8_t *letters = line.letters.data;
    size_t at = 0, size = line.letters.size;
    for (const uint8_t *step = steps.data, *end = step + steps.size; step < end; step++) {
        if (line.skips_spaces)
            at = pm_skip_spaces(line.letters, at);
        if (at == size || (*step != PM_STEP_MATCH && strchr(line.gap_steps, *step))) {
            PM_TRY(pm_buffer_append(text, "-", 1));
            continue;
        }
        size_t next = line.unit == PM_UTF8 && !line.skips_spaces
                          ? pm_utf8_forward(letters, size, at, 1)
                          : at + 1;
        PM_TRY(write_letter(letters + at, next - at, text));
        at = next;
    }
    return PM_OK;
}

static pm_status write_lines(const struct pm_aligned *aligned, pm_bytes steps,
                             struct pm_buffer *text)
{
    static const char only_text[] = {PM_STEP_DELETION, '\0'},
                      only_pattern[] = {PM_STEP_INSERTION, PM_STEP_CLIP, '\0'};
    const bool *has = aligned->options->has;
    bool is_sequence = has[PM_OPTION_DNA] || has[PM_OPTION_PROTEIN];
    PM_TRY(write_line((struct line){aligned->pattern, aligned->unit, is_sequence, only_text}, steps,
                      text));
    PM_TRY(pm_buffer_reserve(text, steps.size + 2));
    text->bytes[text->size++] = '\n';
    for (const uint8_t *step = steps.data, *end = step + steps.size; step < end; step++)
        text->bytes[text->size++] = *step == PM_STEP_MATCH      ? '|'
                                    : *step == PM_STEP_MISMATCH ? '.'
                                                                : ' ';
    text->bytes[text->size++] = '\n';
    return write_line((struct line){aligned->matched, aligned->unit, false, only_pattern}, steps,
                      text);
}

static pm_status write_alignment(const struct pm_aligned *aligned, enum pm_notation notation,
                                 struct pm_buffer *text)
{
    struct pm_buffer steps = {.host = text->host};
    pm_status status = pm_alignment_steps(aligned, &steps);
    if (status == PM_OK)
        status = notation == PM_CIGAR
                     ? write_cigar(pm_buffer_contents(&steps), aligned->hit->strand == '-', text)
                     : write_lines(aligned, pm_buffer_contents(&steps), text);
    pm_buffer_free(&steps);
    return status;
}

/* Under `translate` the hit's residues take the place of its bases. */
pm_status pm_alignment_text(const struct pm_aligned *aligned, enum pm_notation notation,
                            struct pm_buffer *text)
{
    const struct pm_options *options = aligned->options;
    if (!options->has[PM_OPTION_TRANSLATE])
        return write_alignment(aligned, notation, text);
    struct pm_buffer residues = {.host = text->host};
    pm_status status = pm_translate(aligned->matched, aligned->unit, 1,
                                    options->value[PM_OPTION_CODE], false, &residues);
    pm_hit hit = {
        .end = residues.size, .distance = aligned->hit->distance, .strand = aligned->hit->strand};
    struct pm_aligned peptide = {
        aligned->pattern, options, aligned->text_size, &hit, pm_buffer_contents(&residues),
        PM_BYTES};
    if (status == PM_OK)
        status = write_alignment(&peptide, notation, text);
    pm_buffer_free(&residues);
    return status;
}
