/* pm_fastx(path [, encoding]): a row per record of a sequence file. */
#include "functions/file_cursor.h"

enum { ID, DESCRIPTION, SEQ, QUAL, COLUMN_COUNT };
enum { FILE_NAME = PM_FILE_NAME_COLUMN(COLUMN_COUNT), CIRCULAR, HEADER };

struct fastx_cursor {
    struct pm_file_cursor file;
    pm_record record;
};

static pm_status read_record(struct pm_cursor *base, pm_fastx *reader, bool is_trial,
                             pm_error *error)
{
    pm_record *record = &((struct fastx_cursor *)base)->record;
    PM_TRY(pm_fastx_next(reader, record, error));
    if (is_trial && base->plan.columns & (1 << ID | 1 << HEADER))
        PM_TRY(pm_fastx_check_header(reader, record->id, error));
    if (is_trial && base->plan.columns & (1 << DESCRIPTION | 1 << HEADER))
        PM_TRY(pm_fastx_check_header(reader, record->description, error));
    return PM_OK;
}

static void fastx_open(struct pm_cursor *base)
{
    ((struct pm_file_cursor *)base)->input = (struct pm_file_input){base, .read = read_record};
}

static pm_status fastx_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    pm_fastx_source *source = &((struct pm_file_cursor *)base)->input.source;
    source->wants_header = call->plan->columns & (1 << ID | 1 << DESCRIPTION | 1 << HEADER);
    source->wants_seq = call->plan->columns & 1 << SEQ;
    source->wants_qual = call->plan->columns & 1 << QUAL;
    return pm_file_cursor_start(base, call, error);
}

static pm_status fastx_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    const pm_fastx *reader = cursor->file.input.reader;
    const pm_record *record = &cursor->record;
    if (column == FILE_NAME) {
        pm_result_file_name(context, base);
    } else if (column == CIRCULAR) {
        if (pm_fastx_topology(reader) != PM_UNSTATED)
            sqlite3_result_int(context, pm_fastx_topology(reader) == PM_CIRCULAR);
    } else if (column == ID || column == DESCRIPTION || column == HEADER) {
        pm_bytes part = column == ID            ? record->id
                        : column == DESCRIPTION ? record->description
                                                : pm_whole_header(record);
        PM_TRY(pm_fastx_check_header(reader, part, error));
        pm_result_letters(context, part, PM_UTF8);
    } else if (column == SEQ ? pm_fastx_has_seq(reader) : record->has_qual) {
        pm_result_letters(context, column == SEQ ? record->seq : record->qual, PM_UTF8);
    }
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"id", "TEXT"},  {"description", "TEXT"},    {"seq", "TEXT"},       {"qual", "TEXT"},
    PM_FILE_COLUMNS, {"pm_circular", "INTEGER"}, {"pm_header", "TEXT"},
};

static const struct pm_table_function table = {
    .usage = "pm_fastx(path) or pm_fastx(path, encoding)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = PM_FILE_SIGNATURE(columns, COLUMN_COUNT),
    .cursor_size = sizeof(struct fastx_cursor),
    .open = fastx_open,
    .start = fastx_start,
    .advance = pm_file_cursor_advance,
    .column = fastx_column,
    .close = pm_file_cursor_close,
};

const struct pm_function pm_fastx_function = PM_TABLE_FUNCTION("pm_fastx", &table);
