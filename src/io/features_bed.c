/* Parses a line of BED, whose positions count from 0 and leave out the end. Programs put what they
 * like after the first columns, so a later one that is not what BED says becomes an attribute. */
#include "base/decimal.h"
#include "io/columns.h"

/* Counted from 1, as the format does. */
enum { NAME = 4, SCORE, STRAND, BLOCK_COUNT = 10, BLOCK_SIZES, BLOCK_STARTS };

static bool is_list_of_numbers(pm_bytes column)
{
    return column.size > 0 && pm_count_among(column, PM_DIGITS ",e+") == column.size;
}

/* PM_DONE if the columns are no blocks. */
static pm_status take_blocks(struct pm_feature_draft *draft, struct pm_columns *columns,
                             struct pm_feature_span whole, pm_error *error)
{
    struct pm_columns rest = *columns;
    int64_t count, size, offset;
    bool has_count = pm_parse_position(pm_take_column(&rest), &count);
    pm_bytes sizes = pm_take_column(&rest), starts = pm_take_column(&rest);
    if (!has_count || count == 0 || !is_list_of_numbers(sizes) || !is_list_of_numbers(starts))
        return PM_DONE;
    bool has_commas = pm_has_byte(sizes, ',') || pm_has_byte(starts, ',');
    while (pm_parse_position(pm_take_field(&sizes, ','), &size) &&
           pm_parse_position(pm_take_field(&starts, ','), &offset) &&
           whole.start + offset + size - 1 <= whole.end) {
        int64_t start = whole.start + offset;
        PM_TRY(pm_add_part(draft, (struct pm_feature_span){start, start + size - 1, '+'}));
    }
    if ((int64_t)pm_part_count(draft) != count || sizes.size > 0 || starts.size > 0 ||
        (!has_commas && size != whole.end - whole.start + 1 && pm_part_count(draft) == 1)) {
        draft->parts.size = 0;
        return has_commas
                   ? PM_FAIL(error, "the blocks do not agree with their count, or lie beyond "
                                    "the feature's end")
                   : PM_DONE;
    }
    if (whole.strand == '-')
        pm_complement_parts(draft, 0);
    *columns = rest;
    return PM_OK;
}

static pm_status read_later_columns(struct pm_feature_draft *draft, struct pm_columns columns,
                                    struct pm_feature_span *span, pm_error *error)
{
    for (size_t number = NAME; columns.rest.size > 0; number++) {
        pm_status status =
            number == BLOCK_COUNT ? take_blocks(draft, &columns, *span, error) : PM_DONE;
        if (status != PM_DONE) {
            PM_TRY(status);
            number = BLOCK_STARTS;
            continue;
        }
        pm_bytes column = pm_take_column(&columns), value = pm_unless_stop(column);
        double score;
        if (number == NAME)
            draft->feature.texts[PM_FEATURE_NAME] = value;
        else if (number == SCORE && (value.size == 0 || pm_parse_decimal(value, &score)))
            draft->feature.texts[PM_FEATURE_SCORE] = value;
        else if (number == SCORE && !columns.has_tabs)
            return PM_FAIL(error,
                           "the score is '%s'; if a name has spaces, separate the columns with "
                           "tabs",
                           pm_show(value.data, value.size).text);
        else if (number == STRAND && value.size == pm_count_among(value, "+-") && value.size <= 1)
            span->strand = (char)pm_byte_at(value, 0);
        else
            PM_TRY(pm_add_column(draft, number, column));
    }
    return PM_OK;
}

pm_status pm_parse_bed_feature(struct pm_feature_draft *draft, pm_error *error)
{
    pm_bytes line;
    struct pm_feature_span *span = &draft->feature.span;
    PM_TRY(pm_next_feature_line(draft, &line, error));
    struct pm_columns columns = pm_columns_of(line, 3);
    draft->feature.texts[PM_FEATURE_ID] = pm_take_column(&columns);
    *span = (struct pm_feature_span){0};
    PM_TRY(pm_read_position(pm_take_column(&columns), "start", &span->start, error));
    PM_TRY(pm_read_position(pm_take_column(&columns), "end", &span->end, error));
    if (span->start++ > span->end)
        return PM_FAIL(error, "the feature ends before it starts");
    PM_TRY(read_later_columns(draft, columns, span, error));
    draft->has_span = true;
    return pm_part_count(draft) > 0 ? PM_OK : pm_add_part(draft, *span);
}
