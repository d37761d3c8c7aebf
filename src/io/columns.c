/* Splits the lines of BED and GFF, and tells the two apart. */
#include "io/columns.h"
#include "base/decimal.h"
#include "base/spelling.h"

#include <stdio.h>

struct pm_columns pm_columns_of(pm_bytes line, size_t fewest)
{
    pm_bytes rest = line;
    size_t count = 0;
    for (; count < fewest && rest.size > 0; count++)
        pm_take_field(&rest, '\t');
    return (struct pm_columns){line, count == fewest};
}

pm_bytes pm_take_column(struct pm_columns *columns)
{
    pm_bytes *rest = &columns->rest, column;
    if (columns->has_tabs) {
        column = pm_without_spaces(pm_take_field(rest, '\t'));
    } else {
        size_t size =
            pm_byte_at(*rest, 0) == '"' ? pm_find_byte(pm_tail(*rest, rest->size - 1), '"') : 0;
        while (size < rest->size && !pm_is_space(pm_byte_at(*rest, size)))
            size++;
        column = pm_take_bytes(rest, size);
        *rest = pm_without_spaces(*rest);
    }
    bool is_quoted = column.size > 1 && pm_byte_at(column, 0) == '"' &&
                     pm_byte_at(column, column.size - 1) == '"';
    return is_quoted ? pm_slice(column, 1, column.size - 1) : column;
}

/* Whether these two columns, counted from 0, are numbers of any kind. */
static bool has_numbers_at(struct pm_columns columns, size_t first)
{
    double number;
    for (size_t i = 0; i < first; i++)
        pm_take_column(&columns);
    pm_bytes start = pm_take_column(&columns), end = pm_take_column(&columns);
    return pm_parse_decimal(start, &number) && pm_parse_decimal(end, &number);
}

bool pm_is_bed_line(pm_bytes line)
{
    return has_numbers_at(pm_columns_of(line, 3), 1);
}

bool pm_is_gff_line(pm_bytes line)
{
    return has_numbers_at(pm_columns_of(line, 5), 3) && !pm_is_bed_line(line);
}

bool pm_is_featureless(pm_bytes line)
{
    pm_bytes rest = line;
    pm_take_text(&rest, "\"");
    if (pm_byte_at(rest, 0) == '#' || pm_count_among(line, "\t ,;\"") == line.size)
        return true;
    if (!pm_is_among(pm_to_lower(pm_byte_at(rest, 0)), "tb "))
        return false;
    pm_bytes word = pm_take_word(&rest);
    return (pm_spells(word, "track") || pm_spells(word, "browser")) && !pm_is_bed_line(line) &&
           !pm_is_gff_line(line);
}

pm_status pm_next_feature_line(struct pm_feature_draft *draft, pm_bytes *line, pm_error *error)
{
    for (;;) {
        *line = draft->first_line;
        draft->first_line.size = 0;
        if (line->size == 0)
            PM_TRY(pm_fastx_next_line(draft->reader, line, error));
        if (pm_byte_at(*line, 0) == '>') {
            draft->in_fasta = true;
        } else if (!pm_is_featureless(*line)) {
            /* Features follow the sequences if several files were joined. */
            draft->in_fasta &=
                !pm_has_byte(*line, '\t') && !pm_is_gff_line(*line) && !pm_is_bed_line(*line);
            if (!draft->in_fasta)
                return pm_fastx_decode(draft->reader, line, error);
        }
    }
}

pm_status pm_read_position(pm_bytes column, const char *role, int64_t *position, pm_error *error)
{
    if (pm_parse_position(column, position))
        return PM_OK;
    if (column.size == 0)
        return PM_FAIL(error, "the line has no %s; is it cut short, or a title that needs a '#'?",
                       role);
    return PM_FAIL(error, "the %s is '%s'; write a whole number from 0 to %.0f", role,
                   pm_show(column.data, column.size).text, (double)PM_LAST_FEATURE_POSITION);
}

pm_status pm_add_column(struct pm_feature_draft *draft, size_t number, pm_bytes column)
{
    char key[32];
    if (!(draft->wanted & 1U << PM_FEATURE_ATTRIBUTES))
        return PM_OK;
    (void)snprintf(key, sizeof key, "column%zu", number);
    return pm_attributes_add(&draft->attributes, pm_string_bytes(key), column);
}
