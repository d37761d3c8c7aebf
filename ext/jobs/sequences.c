/* pm_sequences(sequences): a row for each sequence of any number of files and databases. */
#include "jobs/collection.h"

enum { ID, SEQ, CIRCULAR, ALPHABET, SEQUENCES };

static pm_status sequences_advance(struct pm_cursor *cursor, pm_error *error)
{
    return pm_next_sequence(pm_collection_of(cursor), error);
}

static pm_status sequences_start(struct pm_cursor *cursor, const struct pm_call *call,
                                 pm_error *error)
{
    PM_TRY(pm_cursor_keep(cursor, call));
    PM_TRY(pm_collection_begin(pm_collection_of(cursor), &cursor->arguments[0], error));
    return sequences_advance(cursor, error);
}

static pm_status sequences_column(struct pm_cursor *cursor, sqlite3_context *context, int column,
                                  pm_error *error)
{
    const struct pm_collection *collection = pm_collection_of(cursor);
    (void)error;
    if (column == CIRCULAR)
        sqlite3_result_int(context, collection->is_circular);
    else if (column == ALPHABET)
        sqlite3_result_text(context, pm_residues_word(collection->residues), -1, SQLITE_STATIC);
    else
        pm_result_letters(context, column == ID ? collection->record.id : collection->record.seq,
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
    .cursor_size = sizeof(struct pm_collection),
    .open = pm_collection_open,
    .start = sequences_start,
    .advance = sequences_advance,
    .column = sequences_column,
    .close = pm_collection_close,
};

const struct pm_function pm_sequences_function = PM_TABLE_FUNCTION("pm_sequences", &table);
