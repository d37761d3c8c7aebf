/* Opens and checks the database of an index. database_writer.c writes it. */
#include "jobs/database.h"
#include "glue/function.h"

extern const struct pm_function pm_index_function;

enum { LONGEST_WAIT_MS = 5000, STEPS_BETWEEN_POLLS = 20000 };

pm_status pm_database_status(const struct pm_database *database, int rc, pm_error *error)
{
    return pm_blame(pm_sql_status(database->db, rc, error), error, "%s", database->name.text);
}

pm_status pm_database_run(const struct pm_database *database, const char *sql, pm_error *error)
{
    return pm_database_status(database, sqlite3_exec(database->db, sql, NULL, NULL, NULL), error);
}

/* ---- The connection ---- */

static bool poll_owner(struct pm_watcher *watcher)
{
    struct pm_database *database = (struct pm_database *)watcher;
    struct pm_watcher *above = database->owner->watcher;
    if (above && database->size > 0) {
        above->bytes_in_hand = database->size;
        above->share_searched = watcher->share_searched;
    }
    return database->owner->host.interrupted(database->owner->host.context);
}

static int poll_owner_from_sql(void *watcher)
{
    return poll_owner(watcher);
}

struct pm_database pm_database_named(const struct pm_connection *owner, const char *path)
{
    return (struct pm_database){
        .watcher.poll = poll_owner, .owner = owner, .name = pm_show_path(path)};
}

static int open_file(struct pm_database *database, const char *path, int flags)
{
    /* SQLite would take these names for a URI, or for a database in memory. */
    bool is_special = strncmp(path, "file:", strlen("file:")) == 0 || path[0] == ':' || !path[0];
    char *plain = sqlite3_mprintf("%s%s", is_special ? "./" : "", path);
    /* Only the owner's statement uses it, under the owner's lock. */
    int rc = plain ? sqlite3_open_v2(plain, &database->db, flags | SQLITE_OPEN_NOMUTEX, NULL)
                   : SQLITE_NOMEM;
    sqlite3_free(plain);
    return rc;
}

int pm_database_connect(struct pm_database *database, const char *path, int more_flags)
{
    PM_SQL_TRY(open_file(database, path, SQLITE_OPEN_READWRITE | more_flags));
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
    struct pm_watcher *above = database->db ? database->owner->watcher : NULL;
    if (above && database->size > 0) {
        above->bytes_done += database->size;
        above->share_searched = 0;
    }
    sqlite3_close(database->db);
    database->db = NULL;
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

pm_status pm_database_read_about(struct pm_database *database, pm_error *error)
{
    sqlite3_stmt *about;
    int rc = sqlite3_prepare_v2(database->db, "SELECT format FROM pm_about", -1, &about, NULL);
    if (rc != SQLITE_OK)
        return rc == SQLITE_ERROR ? PM_DONE : pm_database_status(database, rc, error);
    pm_status status = pm_database_status(database, sqlite3_step(about), error);
    int format = sqlite3_column_int(about, 0);
    sqlite3_finalize(about);
    PM_TRY(status);
    if (format != PM_DATABASE_FORMAT)
        return PM_FAIL(error, "%s: it has format %d, and this version reads %d; upgrade sqlite-pm",
                       database->name.text, format, PM_DATABASE_FORMAT);

    rc = sqlite3_prepare_v2(database->db,
                            "SELECT alphabet = 'protein', sequences, letters, "
                            "(SELECT count(*) FROM pm_circles) FROM pm_about",
                            -1, &about, NULL);
    status = pm_database_status(database, rc == SQLITE_OK ? sqlite3_step(about) : rc, error);
    database->residues = sqlite3_column_int(about, 0) ? PM_AMINO_ACIDS : PM_NUCLEOTIDES;
    database->sequences = sqlite3_column_int64(about, 1);
    database->letters = sqlite3_column_int64(about, 2);
    database->circles = sqlite3_column_int64(about, 3);
    sqlite3_finalize(about);
    return status;
}

pm_status pm_database_open(struct pm_database *database, const struct pm_connection *owner,
                           const char *path, pm_error *error)
{
    *database = pm_database_named(owner, path);
    int rc = open_file(database, path, SQLITE_OPEN_READONLY);
    if (rc != SQLITE_OK || !has_header_of_sqlite(database))
        return rc == SQLITE_NOMEM ? PM_NO_MEMORY : PM_DONE;
    /* Only a writer can roll back what a killed one has left. A protected file still opens. */
    sqlite3_close(database->db);
    database->db = NULL;
    PM_TRY(pm_database_status(database, pm_database_connect(database, path, 0), error));
    /* All that is read belongs together, though another process may replace the index. */
    PM_TRY(pm_database_run(database, "BEGIN", error));
    pm_status status = pm_database_read_about(database, error);
    return status == PM_DONE ? PM_FAIL(error,
                                       "%s: it is a database, but not one from `sqlite-pm index` "
                                       "or pm_make_index; search its tables with SQL",
                                       database->name.text)
                             : status;
}
