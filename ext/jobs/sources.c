/* Goes through the sequences of files and databases, and tells DNA from protein. */
#include "jobs/sources.h"
#include "base/slices.h"
#include "io/paths.h"
#include "io/system.h"

/* ---- DNA or protein ---- */

/* Once a source has shown so many letters, its alphabet is settled. */
enum { ENOUGH_LETTERS = 1000 };

/* X and gaps say nothing. A third of a protein's letters are no codes for bases. */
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
    return 2 * census->bases < census->letters || 20 * census->non_codes > census->letters
               ? PM_AMINO_ACIDS
               : PM_BASES;
}

/* ---- The list of sources ---- */

static pm_status add_matches(struct pm_sources *sources, pm_bytes given, pm_error *error)
{
    struct pm_buffer *matches = &sources->path.bytes;
    if (given.size == 0 || pm_has_byte(given, '\0'))
        return PM_FAIL(error, "'%s' is not a path", pm_show(given.data, given.size).text);
    PM_TRY(pm_expand_path(given.data, matches, error));
    const char *first = (const char *)matches->bytes;
    if (strcmp(first, "-") != 0 && !pm_path_is_there(first))
        return PM_FAIL(error, "%s: cannot open: " PM_NO_SUCH_FILE, pm_show_path(first).text);
    return pm_buffer_append(&sources->paths, matches->bytes, matches->size);
}

static pm_status add_array(struct pm_sources *sources, const char *array, pm_error *error)
{
    sqlite3 *db = sources->input.cursor->table->connection->db;
    sqlite3_stmt *items;
    int rc = sqlite3_prepare_v2(db, "SELECT ifnull(value, '') FROM json_each(?)", -1, &items, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_bind_text(items, 1, array, -1, SQLITE_STATIC);
    pm_status status = pm_sql_status(db, rc, error);
    while (status == PM_OK && (status = pm_sql_status(db, sqlite3_step(items), error)) == PM_OK) {
        const void *path = sqlite3_column_text(items, 0);
        pm_bytes given = {path, (size_t)sqlite3_column_bytes(items, 0)};
        status = path ? add_matches(sources, given, error) : PM_NO_MEMORY;
    }
    sqlite3_finalize(items);
    return status == PM_DONE ? PM_OK : status;
}

static void close_source(struct pm_sources *sources)
{
    pm_file_input_close(&sources->input);
    sqlite3_finalize(sources->listing);
    sources->listing = NULL;
    pm_database_close(&sources->database);
}

pm_status pm_sources_begin(struct pm_sources *sources, struct pm_kept_value *given, pm_error *error)
{
    close_source(sources);
    sources->paths.size = sources->next_path = 0;
    sources->contents = given->type == SQLITE_BLOB ? given : NULL;
    if (sources->contents)
        return PM_OK;
    if (given->type == SQLITE_NULL)
        return PM_FAIL(error, "the sequences are NULL; give a file's path");
    PM_TRY(pm_buffer_terminate(&given->bytes));
    pm_bytes text = pm_buffer_contents(&given->bytes);
    return pm_starts_with(text, "[\"") ? add_array(sources, text.data, error)
                                       : add_matches(sources, text, error);
}

pm_status pm_next_source(struct pm_sources *sources, pm_error *error)
{
    struct pm_kept_value *contents = sources->contents;
    close_source(sources);
    sources->census = (struct pm_census){0};
    sources->contents = NULL;
    if (contents)
        return pm_file_input_open(&sources->input, contents, true, error);
    if (sources->next_path == sources->paths.size)
        return PM_DONE;

    const char *path = (const char *)sources->paths.bytes + sources->next_path;
    const struct pm_connection *connection = sources->input.cursor->table->connection;
    sources->next_path += strlen(path) + 1;
    pm_status status = pm_is_regular_file(path)
                           ? pm_database_open(&sources->database, connection, path, error)
                           : PM_DONE;
    sources->residues = sources->database.residues;
    if (status != PM_DONE)
        return status;
    pm_database_close(&sources->database);
    PM_TRY(pm_buffer_assign(&sources->path.bytes, pm_string_bytes(path)));
    return pm_file_input_open(&sources->input, &sources->path, true, error);
}

/* ---- Their sequences ---- */

static pm_status read_record(struct pm_cursor *cursor, pm_fastx *reader, bool is_trial,
                             pm_error *error)
{
    struct pm_sources *sources = pm_sources_of(cursor);
    PM_TRY(pm_fastx_next(reader, &sources->record, error));
    PM_TRY(pm_fastx_check_header(reader, sources->record.id, error));
    sources->is_circular = pm_fastx_topology(reader) == PM_CIRCULAR;
    if (!is_trial)
        sources->residues = guess_residues(&sources->census, sources->record.seq);
    return PM_OK;
}

static pm_status read_column(sqlite3_stmt *row, int column, pm_bytes *bytes)
{
    struct pm_value value;
    PM_TRY(pm_value_read(sqlite3_column_value(row, column), &value));
    *bytes = value.bytes;
    return PM_OK;
}

static pm_status read_stored(struct pm_sources *sources, pm_error *error)
{
    struct pm_database *database = &sources->database;
    int rc = sources->listing
                 ? SQLITE_OK
                 : sqlite3_prepare_v2(database->db,
                                      "SELECT id, seq, +rowid IN pm_circles FROM sequences", -1,
                                      &sources->listing, NULL);
    PM_TRY(pm_database_status(database, rc, error));
    database->watcher.share_searched =
        (double)sources->census.letters / (double)(database->letters + 1);
    PM_TRY(pm_database_status(database, sqlite3_step(sources->listing), error));
    PM_TRY(read_column(sources->listing, 0, &sources->record.id));
    PM_TRY(read_column(sources->listing, 1, &sources->record.seq));
    sources->is_circular = sqlite3_column_int(sources->listing, 2);
    sources->census.letters += sources->record.seq.size;
    return PM_OK;
}

pm_status pm_next_in_source(struct pm_sources *sources, pm_error *error)
{
    return sources->database.db    ? read_stored(sources, error)
           : sources->input.reader ? pm_file_input_next(&sources->input, error)
                                   : PM_DONE;
}

pm_status pm_next_sequence(struct pm_sources *sources, pm_error *error)
{
    pm_status status;
    while ((status = pm_next_in_source(sources, error)) == PM_DONE)
        PM_TRY(pm_next_source(sources, error));
    return status;
}

void pm_sources_open(struct pm_cursor *cursor)
{
    struct pm_sources *sources = pm_sources_of(cursor);
    sources->input = (struct pm_file_input){cursor, .read = read_record,
                                            .source = {.wants_header = true, .wants_seq = true}};
    sources->paths.host = pm_cursor_host(cursor);
    sources->path = (struct pm_kept_value){SQLITE_TEXT, .bytes.host = pm_cursor_host(cursor)};
}

void pm_sources_close(struct pm_cursor *cursor)
{
    struct pm_sources *sources = pm_sources_of(cursor);
    close_source(sources);
    pm_file_input_free(&sources->input);
    pm_buffer_free(&sources->paths);
    pm_buffer_free(&sources->path.bytes);
}
