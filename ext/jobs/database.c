/* Opens, checks and writes the database of an index. */
#include "jobs/database.h"
#include "glue/function.h"
#include "io/system.h"

extern const struct pm_function pm_index_function;

enum { FORMAT = 1, LONGEST_WAIT_MS = 5000, STEPS_BETWEEN_POLLS = 20000 };

pm_status pm_database_status(const struct pm_database *database, int rc, pm_error *error)
{
    return pm_blame(pm_sql_status(database->db, rc, error), error, "%s", database->name.text);
}

static pm_status run(const struct pm_database *database, const char *sql, pm_error *error)
{
    return pm_database_status(database, sqlite3_exec(database->db, sql, NULL, NULL, NULL), error);
}

/* ---- The connection ---- */

/* To the owner's watcher, a search that is half done has read half of the file. */
static void report_share(struct pm_database *database, double share)
{
    uint64_t done = (uint64_t)(share * (double)database->size);
    if (database->owner->watcher && done > database->size_done) {
        database->owner->watcher->bytes_done += done - database->size_done;
        database->size_done = done;
    }
}

static bool poll_owner(struct pm_watcher *watcher)
{
    struct pm_database *database = (struct pm_database *)watcher;
    report_share(database, watcher->share_searched);
    return database->owner->host.interrupted(database->owner->host.context);
}

static int poll_owner_from_sql(void *watcher)
{
    return poll_owner(watcher);
}

static int open_file(struct pm_database *database, const struct pm_connection *owner,
                     const char *path, int flags)
{
    *database = (struct pm_database){
        .watcher.poll = poll_owner, .owner = owner, .name = pm_show_path(path)};
    /* SQLite would take these names for a URI, or for a database in memory. */
    bool is_special = strncmp(path, "file:", strlen("file:")) == 0 || path[0] == ':' || !path[0];
    char *plain = sqlite3_mprintf("%s%s", is_special ? "./" : "", path);
    /* Only the owner's statement uses it, under the owner's lock. */
    int rc = plain ? sqlite3_open_v2(plain, &database->db, flags | SQLITE_OPEN_NOMUTEX, NULL)
                   : SQLITE_NOMEM;
    sqlite3_free(plain);
    return rc;
}

static int add_index_module(struct pm_database *database)
{
    sqlite3 *db = database->db;
    sqlite3_busy_timeout(db, LONGEST_WAIT_MS);
    sqlite3_progress_handler(db, STEPS_BETWEEN_POLLS, poll_owner_from_sql, &database->watcher);
    sqlite3_limit(db, SQLITE_LIMIT_WORKER_THREADS,
                  sqlite3_limit(database->owner->db, SQLITE_LIMIT_WORKER_THREADS, -1));
    struct pm_connection *connection;
    PM_SQL_TRY(pm_connection_new(db, &database->owner->host, &connection));
    connection->watcher = &database->watcher;
    int rc = pm_function_register(connection, &pm_index_function);
    pm_connection_release(connection);
    return rc;
}

void pm_database_close(struct pm_database *database)
{
    if (!database->db)
        return;
    char *unfinished = database->is_new_file
                           ? sqlite3_mprintf("%s", sqlite3_db_filename(database->db, "main"))
                           : NULL;
    report_share(database, 1);
    sqlite3_finalize(database->insert);
    sqlite3_finalize(database->insert_circle);
    sqlite3_close(database->db);
    database->db = NULL;
    if (unfinished)
        sqlite3_vfs_find(NULL)->xDelete(sqlite3_vfs_find(NULL), unfinished, 0);
    sqlite3_free(unfinished);
}

/* ---- Reading ---- */

/* The file is read through SQLite. Were we to open and close it ourselves, POSIX would drop the
 * locks that this process holds on it. */
static bool has_header_of_sqlite(struct pm_database *database)
{
    static const char magic[] = "SQLite format 3";
    char header[sizeof magic];
    sqlite3_file *file = NULL;
    sqlite3_int64 size = 0;
    sqlite3_file_control(database->db, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (!file || !file->pMethods || file->pMethods->xRead(file, header, sizeof header, 0) ||
        memcmp(header, magic, sizeof magic) != 0 || file->pMethods->xFileSize(file, &size))
        return false;
    database->size = (uint64_t)size;
    return true;
}

/* Gives PM_DONE if no index has been written here. */
static pm_status read_about(struct pm_database *database, pm_error *error)
{
    sqlite3_stmt *about;
    int rc = sqlite3_prepare_v2(database->db, "SELECT format FROM pm_about", -1, &about, NULL);
    if (rc != SQLITE_OK)
        return rc == SQLITE_ERROR ? PM_DONE : pm_database_status(database, rc, error);
    pm_status status = pm_database_status(database, sqlite3_step(about), error);
    int format = sqlite3_column_int(about, 0);
    sqlite3_finalize(about);
    PM_TRY(status);
    if (format != FORMAT)
        return PM_FAIL(error, "%s: it has format %d, and this version reads %d; upgrade sqlite-pm",
                       database->name.text, format, FORMAT);

    rc = sqlite3_prepare_v2(database->db,
                            "SELECT alphabet = 'protein', sequences, letters, "
                            "(SELECT count(*) FROM pm_circles) FROM pm_about",
                            -1, &about, NULL);
    status = pm_database_status(database, rc == SQLITE_OK ? sqlite3_step(about) : rc, error);
    database->residues = sqlite3_column_int(about, 0) ? PM_AMINO_ACIDS : PM_BASES;
    database->sequences = sqlite3_column_int64(about, 1);
    database->letters = sqlite3_column_int64(about, 2);
    database->circles = sqlite3_column_int64(about, 3);
    sqlite3_finalize(about);
    return status;
}

pm_status pm_database_open(struct pm_database *database, const struct pm_connection *owner,
                           const char *path, pm_error *error)
{
    int rc = open_file(database, owner, path, SQLITE_OPEN_READONLY);
    if (rc != SQLITE_OK || !has_header_of_sqlite(database))
        return rc == SQLITE_NOMEM ? PM_NO_MEMORY : PM_DONE;
    PM_TRY(pm_database_status(database, add_index_module(database), error));
    /* All that is read belongs together, though another process may replace the index. */
    PM_TRY(run(database, "BEGIN", error));
    pm_status status = read_about(database, error);
    return status == PM_DONE ? PM_FAIL(error,
                                       "%s: it is a database, but not one from `sqlite-pm index` "
                                       "or pm_make_index; search its tables with SQL",
                                       database->name.text)
                             : status;
}

/* ---- Writing ---- */

static pm_status create_tables(struct pm_database *database, pm_error *error)
{
    PM_TRY(run(database,
               database->residues == PM_BASES
                   ? "CREATE VIRTUAL TABLE sequences USING pm_index(dna)"
                   : "CREATE VIRTUAL TABLE sequences USING pm_index(protein)",
               error));
    PM_TRY(run(database,
               "CREATE TABLE pm_circles(number INTEGER PRIMARY KEY);"
               "CREATE TABLE pm_about(format, alphabet, sequences, letters)",
               error));
    int rc = sqlite3_prepare_v2(database->db, "INSERT INTO sequences(id, seq) VALUES (?, ?)", -1,
                                &database->insert, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_prepare_v2(database->db, "INSERT INTO pm_circles VALUES (last_insert_rowid())",
                                -1, &database->insert_circle, NULL);
    return pm_database_status(database, rc, error);
}

pm_status pm_database_create(struct pm_database *database, const struct pm_connection *owner,
                             const char *path, enum pm_residues residues, pm_error *error)
{
    bool is_new_file = !pm_path_is_there(path);
    int rc = open_file(database, owner, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    if (rc == SQLITE_CANTOPEN)
        return PM_FAIL(error, "%s: cannot write it; check that its folder exists and is writable",
                       database->name.text);
    PM_TRY(pm_database_status(database, rc, error));
    database->is_new_file = is_new_file;
    PM_TRY(pm_database_status(database, add_index_module(database), error));
    /* Pages that `optimize` frees are then cut off the file at the commit. */
    PM_TRY(run(database, "PRAGMA auto_vacuum = FULL; BEGIN IMMEDIATE", error));
    pm_status earlier = read_about(database, error);
    if (earlier == PM_OK)
        earlier = run(database, "DROP TABLE sequences; DROP TABLE pm_circles; DROP TABLE pm_about",
                      error);
    PM_TRY(earlier == PM_DONE ? PM_OK : earlier);
    database->residues = residues;
    database->sequences = database->letters = database->circles = 0;
    return create_tables(database, error);
}

static pm_status run_prepared(const struct pm_database *database, sqlite3_stmt *statement,
                              pm_error *error)
{
    sqlite3_step(statement);
    return pm_database_status(database, sqlite3_reset(statement), error);
}

static int bind_letters(sqlite3_stmt *statement, int number, pm_bytes letters)
{
    return sqlite3_bind_text64(statement, number, letters.size ? letters.data : "", letters.size,
                               SQLITE_STATIC, SQLITE_UTF8);
}

pm_status pm_database_add(struct pm_database *database, pm_bytes id, pm_bytes seq, bool is_circular,
                          pm_error *error)
{
    PM_TRY(pm_database_status(database, bind_letters(database->insert, 1, id), error));
    PM_TRY(pm_database_status(database, bind_letters(database->insert, 2, seq), error));
    PM_TRY(run_prepared(database, database->insert, error));
    database->sequences++;
    database->letters += (sqlite3_int64)seq.size;
    database->circles += is_circular;
    return is_circular ? run_prepared(database, database->insert_circle, error) : PM_OK;
}

pm_status pm_database_finish(struct pm_database *database, pm_error *error)
{
    char sql[256];
    sqlite3_snprintf(sizeof sql, sql,
                     "INSERT INTO sequences(sequences) VALUES ('optimize');"
                     "INSERT INTO pm_about VALUES (%d, %Q, %lld, %lld); COMMIT",
                     FORMAT, pm_residues_word(database->residues), database->sequences,
                     database->letters);
    PM_TRY(run(database, sql, error));
    database->is_new_file = false;
    return PM_OK;
}
