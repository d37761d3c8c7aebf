/* pm_annotations(path [, encoding]): a row per feature of a file. */
#include "functions/annotation_columns.h"
#include "functions/file_cursor.h"

enum { FILE_NAME = PM_FILE_NAME_COLUMN(PM_FEATURE_COLUMN_COUNT), FIRST_HIDDEN };

struct annotations_cursor {
    struct pm_file_cursor file;
    struct pm_feature feature;
};

static pm_status read_feature(struct pm_cursor *base, pm_fastx *reader, bool is_trial,
                              pm_error *error)
{
    unsigned texts = is_trial ? 0 : pm_feature_texts_read(base->plan.columns, FIRST_HIDDEN);
    return pm_next_feature(reader, texts, &((struct annotations_cursor *)base)->feature, error);
}

static void annotations_open(struct pm_cursor *base)
{
    ((struct pm_file_cursor *)base)->input = (struct pm_file_input){base, .read = read_feature};
}

static pm_status annotations_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                    pm_error *error)
{
    (void)error;
    if (column == FILE_NAME)
        pm_result_file_name(context, base);
    else
        pm_result_feature(context, &((struct annotations_cursor *)base)->feature, column,
                          FIRST_HIDDEN);
    return PM_OK;
}

static const struct pm_column columns[] = {PM_FEATURE_COLUMNS, PM_FILE_COLUMNS,
                                           PM_HIDDEN_FEATURE_COLUMNS};

static const struct pm_table_function table = {
    .usage = "pm_annotations(path) or pm_annotations(path, encoding)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = PM_FILE_SIGNATURE(columns, PM_FEATURE_COLUMN_COUNT),
    .cursor_size = sizeof(struct annotations_cursor),
    .open = annotations_open,
    .start = pm_file_cursor_start,
    .advance = pm_file_cursor_advance,
    .column = annotations_column,
    .close = pm_file_cursor_close,
};

const struct pm_function pm_annotations_function = PM_TABLE_FUNCTION("pm_annotations", &table);
