/* pm_sequences(sequences): a row for each sequence of any number of files and databases. */
#include "jobs/sources.h"

enum { ID, SEQ, CIRCULAR, ALPHABET, SEQUENCES };

static pm_status sequences_advance(struct pm_cursor *cursor, pm_error *error)
{
    return pm_next_sequence(pm_sources_of(cursor), error);
}

static pm_status sequences_start(struct pm_cursor *cursor, const struct pm_call *call,
                                 pm_error *error)
{
    PM_TRY(pm_cursor_keep(cursor, call));
    PM_TRY(pm_sources_begin(pm_sources_of(cursor), &cursor->arguments[0], error));
    return sequences_advance(cursor, error);
}

static pm_status sequences_column(struct pm_cursor *cursor, sqlite3_context *context, int column,
                                  pm_error *error)
{
    const struct pm_sources *sources = pm_sources_of(cursor);
    (void)error;
    if (column == CIRCULAR)
        sqlite3_result_int(context, sources->is_circular);
    else if (column == ALPHABET)
        sqlite3_result_text(context, pm_residues_word(sources->residues), -1, SQLITE_STATIC);
    else
        pm_result_letters(context, column == ID ? sources->record.id : sources->record.seq,
                          PM_UTF8);
    return PM_OK;
}

static const struct pm_column columns[] = {{"id", "TEXT"},           {"seq", "TEXT"},
                                           {"circular", "INTEGER"},  {"alphabet", "TEXT"},
                                           {"pm_sequences", "BLOB"}, {PM_SURPLUS, "BLOB"}};

static const struct pm_table_function table = {
    .usage = "pm_sequences(path), or with a JSON array of paths",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = SEQUENCES,
                  .required = 1,
                  .argument_count = 1,
                  .is_costly = true},
    .cursor_size = sizeof(struct pm_sources),
    .open = pm_sources_open,
    .start = sequences_start,
    .advance = sequences_advance,
    .column = sequences_column,
    .close = pm_sources_close,
};

const struct pm_function pm_sequences_function = PM_TABLE_FUNCTION("pm_sequences", &table);
