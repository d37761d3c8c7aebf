/* Turns the core's hits, counted from 0, into SQL's, counted from 1. */
#include "glue/hit_columns.h"

static pm_status result_part(sqlite3_context *context, const struct pm_hit_row *row, pm_part part)
{
    pm_bytes letters;
    pm_status status = pm_text_excerpt(row->text, row->scan->options, &row->hit, part, &letters);
    if (status == PM_OK)
        pm_result_letters(context, letters, row->text->unit);
    return status;
}

pm_status pm_result_hit_column(sqlite3_context *context, const struct pm_hit_row *row,
                               enum pm_hit_column column)
{
    switch (column) {
    case PM_HIT_START:
        sqlite3_result_int64(context, (sqlite3_int64)row->hit.start + 1);
        return PM_OK;
    case PM_HIT_END:
        sqlite3_result_int64(context, (sqlite3_int64)row->hit.end);
        return PM_OK;
    case PM_HIT_STRAND:
        sqlite3_result_text(context, row->hit.strand == '-' ? "-" : "+", -1, SQLITE_STATIC);
        return PM_OK;
    case PM_HIT_DISTANCE:
        if (!row->scan->options->has[PM_OPTION_MATRIX])
            sqlite3_result_int64(context, (sqlite3_int64)row->hit.distance);
        return PM_OK;
    case PM_HIT_UPSTREAM:
        return result_part(context, row, PM_UPSTREAM);
    case PM_HIT_DOWNSTREAM:
        return result_part(context, row, PM_DOWNSTREAM);
    default:
        return result_part(context, row, PM_MATCHED);
    }
}

static pm_status result_rating(sqlite3_context *context, const struct pm_hit_row *row,
                               pm_rating rating)
{
    double value;
    PM_TRY(pm_scan_rate(row->scan, rating, &value));
    sqlite3_result_double(context, value);
    return PM_OK;
}

pm_status pm_result_detail(sqlite3_context *context, const struct pm_hit_row *row, pm_bytes pattern,
                           int column)
{
    if (column == PM_DETAIL_LENGTH)
        sqlite3_result_int64(context, (sqlite3_int64)pm_text_length(row->text));
    if (column == PM_DETAIL_TIES && row->scan->options->has[PM_OPTION_BEST])
        sqlite3_result_int(context, 0);
    if (column >= PM_DETAIL_TIES)
        return PM_OK;
    if (column >= PM_DETAIL_SCORE)
        return result_rating(context, row, column == PM_DETAIL_SCORE ? PM_SCORE : PM_PVALUE);
    if (!pm_has_alignments(row->scan->options))
        return PM_OK;
    struct pm_aligned aligned = {pattern, row->scan->options, row->text->bytes.size, &row->hit,
                                 .unit = row->text->unit};
    PM_TRY(pm_text_excerpt(row->text, row->scan->options, &row->hit, PM_MATCHED, &aligned.matched));
    struct pm_buffer text = {.host = row->text->excerpt.host};
    pm_status status =
        pm_alignment_text(&aligned, column == PM_DETAIL_CIGAR ? PM_CIGAR : PM_THREE_LINES, &text);
    if (status == PM_OK)
        pm_result_letters(context, pm_buffer_contents(&text), PM_UTF8);
    pm_buffer_free(&text);
    return status;
}
