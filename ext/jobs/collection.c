/* Goes through the sequences of files and databases, and tells DNA from protein. */
#include "jobs/collection.h"
#include "base/slices.h"
#include "io/paths.h"
#include "io/system.h"

/* ---- DNA or protein ---- */

/* Once a file has shown so many letters, its alphabet is settled. */
enum { ENOUGH_LETTERS = 1000 };

/* X and gaps say nothing. Silk is mostly G and A, but has some letters that are no codes for
 * bases, unlike a degenerate primer. */
static enum pm_residues guess_residues(struct pm_census *census, pm_bytes seq)
{
    const uint8_t *letters = seq.data;
    for (size_t i = 0; i < seq.size && census->letters < ENOUGH_LETTERS; i++) {
        uint8_t letter = pm_to_upper(letters[i]);
        if (!pm_is_letter(letter) || letter == 'X')
            continue;
        census->letters++;
        census->bases += pm_is_among(letter, "ACGTUN");
        census->non_codes += pm_is_among(letter, "EFIJLOPQZ");
    }
    return 10 * census->bases < (census->non_codes > 0 ? 9 : 5) * census->letters ? PM_AMINO_ACIDS
                                                                                  : PM_NUCLEOTIDES;
}

/* ---- The list of files ---- */

static pm_status add_matches(struct pm_collection *collection, pm_bytes given, pm_error *error)
{
    struct pm_buffer *matches = &collection->path.bytes;
    if (given.size == 0 || pm_has_byte(given, '\0'))
        return PM_FAIL(error, "'%s' is not a path", pm_show(given.data, given.size).text);
    PM_TRY(pm_expand_path(given.data, matches, error));
    const char *first = (const char *)matches->bytes;
    if (strcmp(first, "-") != 0 && !pm_path_is_there(first))
        return PM_FAIL(error, "%s: cannot open: " PM_NO_SUCH_FILE, pm_show_path(first).text);
    return pm_buffer_append(&collection->paths, matches->bytes, matches->size);
}

static pm_status add_array(struct pm_collection *collection, const char *array, pm_error *error)
{
    sqlite3 *db = collection->input.cursor->table->connection->db;
    sqlite3_stmt *items;
    int rc = sqlite3_prepare_v2(db, "SELECT ifnull(value, '') FROM json_each(?)", -1, &items, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_bind_text(items, 1, array, -1, SQLITE_STATIC);
    pm_status status = pm_sql_status(db, rc, error);
    while (status == PM_OK && (status = pm_sql_status(db, sqlite3_step(items), error)) == PM_OK) {
        const void *path = sqlite3_column_text(items, 0);
        pm_bytes given = {path, (size_t)sqlite3_column_bytes(items, 0)};
        status = path ? add_matches(collection, given, error) : PM_NO_MEMORY;
    }
    sqlite3_finalize(items);
    return status == PM_DONE ? PM_OK : status;
}

static void close_file(struct pm_collection *collection)
{
    pm_file_input_close(&collection->input);
    sqlite3_finalize(collection->listing);
    collection->listing = NULL;
    pm_database_close(&collection->database);
}

pm_status pm_collection_begin(struct pm_collection *collection, struct pm_kept_value *given,
                              pm_error *error)
{
    close_file(collection);
    collection->paths.size = collection->next_path = 0;
    collection->contents = given->type == SQLITE_BLOB ? given : NULL;
    if (collection->contents)
        return PM_OK;
    if (given->type == SQLITE_NULL)
        return PM_FAIL(error, "the sequences are NULL; give a file's path");
    PM_TRY(pm_buffer_terminate(&given->bytes));
    pm_bytes text = pm_buffer_contents(&given->bytes);
    return pm_starts_with(text, "[\"") ? add_array(collection, text.data, error)
                                       : add_matches(collection, text, error);
}

pm_status pm_next_file(struct pm_collection *collection, pm_error *error)
{
    struct pm_kept_value *contents = collection->contents;
    close_file(collection);
    collection->census = (struct pm_census){0};
    collection->contents = NULL;
    if (contents)
        return pm_file_input_open(&collection->input, contents, true, error);
    if (collection->next_path == collection->paths.size)
        return PM_DONE;

    const char *path = (const char *)collection->paths.bytes + collection->next_path;
    const struct pm_connection *connection = collection->input.cursor->table->connection;
    collection->next_path += strlen(path) + 1;
    /* A small file may be done before anything in it has asked. */
    if (connection->host.interrupted(connection->host.context))
        return PM_INTERRUPTED;
    pm_status status = pm_is_regular_file(path)
                           ? pm_database_open(&collection->database, connection, path, error)
                           : PM_DONE;
    collection->residues = collection->database.residues;
    if (status != PM_DONE)
        return status;
    pm_database_close(&collection->database);
    PM_TRY(pm_buffer_assign(&collection->path.bytes, pm_string_bytes(path)));
    return pm_file_input_open(&collection->input, &collection->path, true, error);
}

/* ---- Their sequences ---- */

static pm_status read_record(struct pm_cursor *cursor, pm_fastx *reader, bool is_trial,
                             pm_error *error)
{
    struct pm_collection *collection = pm_collection_of(cursor);
    PM_TRY(pm_fastx_next(reader, &collection->record, error));
    PM_TRY(pm_fastx_check_header(reader, collection->record.id, error));
    collection->is_circular = pm_fastx_topology(reader) == PM_CIRCULAR;
    if (!is_trial && !pm_fastx_has_seq(reader))
        PM_WARN("the record %s has no sequence",
                pm_show(collection->record.id.data, collection->record.id.size).text);
    if (!is_trial)
        collection->residues = guess_residues(&collection->census, collection->record.seq);
    return PM_OK;
}

static pm_status read_column(sqlite3_stmt *row, int column, pm_bytes *bytes)
{
    struct pm_value value;
    PM_TRY(pm_value_read(sqlite3_column_value(row, column), &value));
    *bytes = value.bytes;
    return PM_OK;
}

static pm_status read_stored(struct pm_collection *collection, pm_error *error)
{
    struct pm_database *database = &collection->database;
    int rc = collection->listing
                 ? SQLITE_OK
                 : sqlite3_prepare_v2(database->db,
                                      "SELECT id, seq, +rowid IN pm_circles FROM sequences", -1,
                                      &collection->listing, NULL);
    PM_TRY(pm_database_status(database, rc, error));
    database->watcher.share_searched =
        (double)collection->census.letters / (double)(database->letters + 1);
    PM_TRY(pm_database_status(database, sqlite3_step(collection->listing), error));
    PM_TRY(read_column(collection->listing, 0, &collection->record.id));
    PM_TRY(read_column(collection->listing, 1, &collection->record.seq));
    collection->is_circular = sqlite3_column_int(collection->listing, 2);
    collection->census.letters += collection->record.seq.size;
    return PM_OK;
}

pm_status pm_next_in_file(struct pm_collection *collection, pm_error *error)
{
    return collection->database.db    ? read_stored(collection, error)
           : collection->input.reader ? pm_file_input_next(&collection->input, error)
                                      : PM_DONE;
}

pm_status pm_next_sequence(struct pm_collection *collection, pm_error *error)
{
    pm_status status;
    while ((status = pm_next_in_file(collection, error)) == PM_DONE)
        PM_TRY(pm_next_file(collection, error));
    return status;
}

void pm_collection_open(struct pm_cursor *cursor)
{
    struct pm_collection *collection = pm_collection_of(cursor);
    collection->input = (struct pm_file_input){cursor, .read = read_record,
                                               .source = {.wants_header = true, .wants_seq = true}};
    collection->paths.host = pm_cursor_host(cursor);
    collection->path = (struct pm_kept_value){SQLITE_TEXT, .bytes.host = pm_cursor_host(cursor)};
}

void pm_collection_close(struct pm_cursor *cursor)
{
    struct pm_collection *collection = pm_collection_of(cursor);
    close_file(collection);
    pm_file_input_free(&collection->input);
    pm_buffer_free(&collection->paths);
    pm_buffer_free(&collection->path.bytes);
}
