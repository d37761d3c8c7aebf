/* pm_make_index(sequences, database [, alphabet]): stores sequences in a database for pm_search,
 * and gives one row that sums them up. */
#include "base/spelling.h"
#include "jobs/collection.h"
#include "jobs/database_writer.h"

enum { SEQUENCE_COUNT, LETTER_COUNT, CIRCLE_COUNT, ALPHABET, FIRST_ARGUMENT };
enum { SEQUENCES, DATABASE, GIVEN_ALPHABET, ARGUMENT_COUNT };

struct make_index_cursor {
    struct pm_collection collection;
    struct pm_database_writer writer;
};

static pm_status read_alphabet(pm_bytes word, enum pm_residues *residues, pm_error *error)
{
    for (*residues = 0; *residues < PM_RESIDUES_COUNT; ++*residues)
        if (pm_spells(word, pm_residues_word(*residues)))
            return PM_OK;
    return PM_FAIL(error, "usage: the alphabet is '%s'; give dna or protein",
                   pm_show(word.data, word.size).text);
}

/* The present sequence is the first. */
static pm_status store_all(struct make_index_cursor *cursor, bool checks_residues, pm_error *error)
{
    struct pm_collection *collection = &cursor->collection;
    const pm_record *record = &collection->record;
    pm_status status = PM_OK;
    for (; status == PM_OK; status = pm_next_sequence(collection, error)) {
        if (checks_residues && collection->residues != cursor->writer.database.residues)
            return PM_FAIL(error,
                           "'%s' looks like %s, and what came before like %s; index them apart, or "
                           "name the alphabet",
                           pm_show(record->id.data, record->id.size).text,
                           pm_residues_word(collection->residues),
                           pm_residues_word(cursor->writer.database.residues));
        PM_TRY(pm_database_add(&cursor->writer, record->id, record->seq, collection->is_circular,
                               error));
    }
    return status == PM_DONE ? pm_database_finish(&cursor->writer, error) : status;
}

static pm_status make_index_start(struct pm_cursor *base, const struct pm_call *call,
                                  pm_error *error)
{
    struct make_index_cursor *cursor = (struct make_index_cursor *)base;
    pm_bytes path = call->values[DATABASE].bytes, alphabet = call->values[GIVEN_ALPHABET].bytes;
    enum pm_residues residues = PM_NUCLEOTIDES;
    PM_TRY(pm_check_may_write_files(base->table->connection, error));
    if (path.size == 0 || pm_spells(path, "-") || memchr(path.data, '\0', path.size))
        return PM_FAIL(error, "usage: the database needs a file's name");
    if (alphabet.size > 0)
        PM_TRY(read_alphabet(alphabet, &residues, error));
    PM_TRY(pm_cursor_keep(base, call));
    PM_TRY(pm_buffer_terminate(&base->arguments[DATABASE].bytes));
    PM_TRY(pm_collection_begin(&cursor->collection, &base->arguments[SEQUENCES], error));

    pm_status status = pm_next_sequence(&cursor->collection, error);
    PM_TRY(status == PM_DONE ? PM_FAIL(error, "there are no sequences to index") : status);
    status = pm_database_create(&cursor->writer, base->table->connection,
                                (const char *)base->arguments[DATABASE].bytes.bytes,
                                alphabet.size > 0 ? residues : cursor->collection.residues, error);
    if (status == PM_OK)
        status = store_all(cursor, alphabet.size == 0, error);
    pm_database_writer_close(&cursor->writer);
    return status;
}

static pm_status make_index_advance(struct pm_cursor *cursor, pm_error *error)
{
    (void)cursor, (void)error;
    return PM_DONE;
}

static pm_status make_index_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                   pm_error *error)
{
    const struct pm_database *database = &((struct make_index_cursor *)base)->writer.database;
    (void)error;
    if (column == ALPHABET)
        sqlite3_result_text(context, pm_residues_word(database->residues), -1, SQLITE_STATIC);
    else
        sqlite3_result_int64(context, column == SEQUENCE_COUNT ? database->sequences
                                      : column == LETTER_COUNT ? database->letters
                                                               : database->circles);
    return PM_OK;
}

static const struct pm_column columns[] = {{"sequences", "INTEGER"}, {"letters", "INTEGER"},
                                           {"circles", "INTEGER"},   {"alphabet", "TEXT"},
                                           {"pm_sequences", "BLOB"}, {"pm_database", "BLOB"},
                                           {"pm_alphabet", "BLOB"},  {PM_SURPLUS, "BLOB"}};

static const struct pm_table_function table = {
    .usage = "pm_make_index(sequences, database), or with 'dna' or 'protein' last",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = FIRST_ARGUMENT,
                  .required = GIVEN_ALPHABET,
                  .argument_count = ARGUMENT_COUNT,
                  .is_costly = true},
    .cursor_size = sizeof(struct make_index_cursor),
    .open = pm_collection_open,
    .start = make_index_start,
    .advance = make_index_advance,
    .column = make_index_column,
    .close = pm_collection_close,
};

const struct pm_function pm_make_index_function = PM_TABLE_FUNCTION("pm_make_index", &table);
