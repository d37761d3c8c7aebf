/* Gives the columns of a feature. */
#include "functions/annotation_columns.h"
#include "base/decimal.h"

enum { ID, TYPE, START, END, STRAND, NAME };

/* The texts are in the order of their columns, without the three of the span. */
static int column_of(int text, int first_hidden)
{
    return text >= PM_FEATURE_SOURCE ? first_hidden + text - PM_FEATURE_SOURCE
           : text >= PM_FEATURE_NAME ? NAME + text - PM_FEATURE_NAME
                                     : text;
}

static int text_of(int column, int first_hidden)
{
    return column >= first_hidden ? PM_FEATURE_SOURCE + column - first_hidden
           : column >= NAME       ? PM_FEATURE_NAME + column - NAME
                                  : column;
}

unsigned pm_feature_texts_read(unsigned columns, int first_hidden)
{
    unsigned texts = 0;
    for (int text = 0; text < PM_FEATURE_TEXTS; text++)
        texts |= (columns >> column_of(text, first_hidden) & 1) << text;
    return texts;
}

static void result_text(sqlite3_context *context, const struct pm_feature *feature, int text)
{
    pm_bytes value = feature->texts[text];
    double number;
    if (text == PM_FEATURE_ID)
        pm_result_letters(context, value, PM_UTF8);
    else if (text == PM_FEATURE_PHASE && pm_parse_decimal(value, &number))
        sqlite3_result_int(context, (int)number);
    else if (text == PM_FEATURE_SCORE && pm_parse_decimal(value, &number))
        sqlite3_result_double(context, number);
    else
        pm_result_text_or_null(context, value);
}

void pm_result_feature(sqlite3_context *context, const struct pm_feature *feature, int column,
                       int first_hidden)
{
    const struct pm_feature_span *span = &feature->span;
    int64_t position = column == START ? span->start : span->end;
    if (column < START || column > STRAND)
        result_text(context, feature, text_of(column, first_hidden));
    else if (column == STRAND && span->strand)
        sqlite3_result_text(context, span->strand == '+' ? "+" : "-", 1, SQLITE_STATIC);
    else if (column != STRAND && position != PM_UNKNOWN_POSITION)
        sqlite3_result_int64(context, position);
}
