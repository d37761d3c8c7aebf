/* An older file is protected by SQLite's journal. A new one is written as a draft and renamed. */
#include "jobs/database_writer.h"
#include "io/output.h"
#include "io/paths.h"
#include "io/sink.h"
#include "io/system.h"

/* The owner's statement holds a lock on its own database, for which we would wait in vain. */
static bool is_owners_file(const struct pm_database *database)
{
    const char *owners = sqlite3_db_filename(database->owner->db, "main");
    return owners && strcmp(owners, sqlite3_db_filename(database->db, "main")) == 0;
}

static pm_status open_file(struct pm_database_writer *writer, const char *given, pm_error *error)
{
    struct pm_database *database = &writer->database;
    PM_TRY(pm_expand_home(given, &writer->path, error));
    bool is_new = !pm_path_is_there((const char *)writer->path.bytes);
    if (is_new && (pm_buffer_assign(&writer->draft, pm_buffer_contents(&writer->path)) != PM_OK ||
                   pm_name_draft(&writer->draft, pm_draft_token(writer), 0) != PM_OK)) {
        pm_buffer_free(&writer->draft); /* it may still name the file itself */
        return PM_NO_MEMORY;
    }
    const char *path = (const char *)(is_new ? writer->draft.bytes : writer->path.bytes);
    int rc = pm_database_connect(database, path, SQLITE_OPEN_CREATE);
    if (rc == SQLITE_CANTOPEN)
        return PM_FAIL(error, "%s: cannot write it; check that its folder exists and is writable",
                       database->name.text);
    PM_TRY(pm_database_status(database, rc, error));
    if (is_owners_file(database))
        return PM_FAIL(error,
                       "%s: it is this connection's own database; name another file, or create a "
                       "pm_index table here",
                       database->name.text);
    /* The pages that `optimize` frees are then cut off the file at the commit. */
    return is_new ? pm_database_run(
                        database, "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = MEMORY", error)
                  : PM_OK;
}

static pm_status create_tables(struct pm_database_writer *writer, pm_error *error)
{
    const struct pm_database *database = &writer->database;
    char sql[256];
    sqlite3_snprintf(sizeof sql, sql,
                     "CREATE VIRTUAL TABLE sequences USING pm_index(%s);"
                     "CREATE TABLE pm_circles(number INTEGER PRIMARY KEY);"
                     "CREATE TABLE pm_about(format, alphabet, sequences, letters)",
                     pm_residues_word(database->residues));
    PM_TRY(pm_database_run(database, sql, error));
    int rc = sqlite3_prepare_v2(database->db, "INSERT INTO sequences(id, seq) VALUES (?, ?)", -1,
                                &writer->insert, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_prepare_v2(database->db, "INSERT INTO pm_circles VALUES (last_insert_rowid())",
                                -1, &writer->insert_circle, NULL);
    return pm_database_status(database, rc, error);
}

pm_status pm_database_create(struct pm_database_writer *writer, const struct pm_connection *owner,
                             const char *path, enum pm_residues residues, pm_error *error)
{
    struct pm_database *database = &writer->database;
    *writer = (struct pm_database_writer){pm_database_named(owner, path), .path.host = &owner->host,
                                          .draft.host = &owner->host};
    PM_TRY(open_file(writer, path, error));
    PM_TRY(pm_database_run(database, "BEGIN IMMEDIATE", error));
    pm_status earlier = pm_database_read_about(database, error);
    if (earlier == PM_OK)
        earlier = pm_database_run(
            database, "DROP TABLE sequences; DROP TABLE pm_circles; DROP TABLE pm_about", error);
    PM_TRY(earlier == PM_DONE ? PM_OK : earlier);
    database->residues = residues;
    database->sequences = database->letters = database->circles = 0;
    return create_tables(writer, error);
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

pm_status pm_database_add(struct pm_database_writer *writer, pm_bytes id, pm_bytes seq,
                          bool is_circular, pm_error *error)
{
    struct pm_database *database = &writer->database;
    PM_TRY(pm_database_status(database, bind_letters(writer->insert, 1, id), error));
    PM_TRY(pm_database_status(database, bind_letters(writer->insert, 2, seq), error));
    PM_TRY(run_prepared(database, writer->insert, error));
    database->sequences++;
    database->letters += (sqlite3_int64)seq.size;
    database->circles += is_circular;
    return is_circular ? run_prepared(database, writer->insert_circle, error) : PM_OK;
}

static void disconnect(struct pm_database_writer *writer)
{
    sqlite3_finalize(writer->insert);
    sqlite3_finalize(writer->insert_circle);
    writer->insert = writer->insert_circle = NULL;
    pm_database_close(&writer->database);
}

pm_status pm_database_finish(struct pm_database_writer *writer, pm_error *error)
{
    const struct pm_database *database = &writer->database;
    char sql[256];
    sqlite3_snprintf(sizeof sql, sql,
                     "INSERT INTO sequences(sequences) VALUES ('optimize');"
                     "INSERT INTO pm_about VALUES (%d, %Q, %lld, %lld); COMMIT",
                     PM_DATABASE_FORMAT, pm_residues_word(database->residues), database->sequences,
                     database->letters);
    PM_TRY(pm_database_run(database, sql, error));
    disconnect(writer);
    if (writer->draft.size == 0)
        return PM_OK;
    pm_status status = pm_publish_draft((const char *)writer->draft.bytes,
                                        (const char *)writer->path.bytes, false, error);
    return pm_blame(status, error, "%s", database->name.text);
}

void pm_database_writer_close(struct pm_database_writer *writer)
{
    disconnect(writer);
    if (writer->draft.size > 0)
        pm_remove_draft((const char *)writer->draft.bytes);
    pm_buffer_free(&writer->draft);
    pm_buffer_free(&writer->path);
}
