/* A job runs on a connection with the library linked in. The library's watcher and SQLite's
 * progress handler both come here every few milliseconds, to draw the bar and to notice Ctrl-C. */
#define SQLITE_CORE /* the command calls SQLite directly */

#include "command/run.h"
#include "base/decimal.h"
#include "base/message.h"
#include "base/slices.h"
#include "command/arguments.h"
#include "command/rows.h"
#include "command/system.h"
#include "glue/connection.h"

#include <stdlib.h>

enum { STEPS_BETWEEN_POLLS = 50000 };

static struct {
    struct pm_watcher watcher;
    double polled_at;
    bool ends_with_pipe; /* all that the job makes goes to standard output */
    bool is_abandoned;   /* and nobody reads that any more */
    bool is_ending;      /* early, so that what the library warns of no longer holds */
    pm_error late_error; /* of a commit, which SQLite only logs */
} job;

/* ---- Watching ---- */

static bool poll_job(struct pm_watcher *watcher)
{
    double now = pm_seconds();
    if (now - job.polled_at >= 0.1) {
        job.polled_at = now;
        /* A reader such as head should get sparse hits as they come. */
        job.is_abandoned = job.ends_with_pipe && (fflush(stdout), pm_is_output_abandoned());
        pm_show_progress(watcher->bytes_done +
                         (uint64_t)(watcher->share_searched * (double)watcher->bytes_in_hand));
    }
    return job.is_ending |= job.is_abandoned || pm_is_asked_to_stop();
}

static int poll_job_from_sql(void *watcher)
{
    return poll_job(watcher);
}

static void take_log(void *unused, int code, const char *message)
{
    pm_bytes text = pm_string_bytes(message);
    (void)unused;
    if (code == SQLITE_WARNING && pm_take_text(&text, PM_WARNING_PREFIX) && !job.is_ending)
        pm_show_warning(text.data);
    else if (code == SQLITE_IOERR && pm_starts_with(text, "pm_output: "))
        pm_error_set(&job.late_error, "%s", message);
}

/* ---- Connections ---- */

static int add_library(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    return pm_watched_init(db, message, api, &job.watcher);
}

/* The library's objects are those of the loadable file, so they need the table of SQLite's
 * functions, which only an automatic extension is given. Close `*db` whatever the outcome. */
static pm_status connect(const struct pm_recipe *recipe, sqlite3 **db, pm_error *error)
{
    const char *threads = pm_value_of(recipe, "--threads");
    sqlite3_auto_extension((void (*)(void))add_library);
    int rc = sqlite3_open_v2(
        "", db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL);
    sqlite3_reset_auto_extension();
    PM_TRY(pm_sql_status(*db, rc, error));
    sqlite3_progress_handler(*db, STEPS_BETWEEN_POLLS, poll_job_from_sql, &job.watcher);
    sqlite3_limit(*db, SQLITE_LIMIT_WORKER_THREADS, threads ? (int)strtol(threads, NULL, 10) : 0);
    return PM_OK;
}

/* ---- Statements ---- */

static int bind_parameter(sqlite3_stmt *statement, int index, const struct pm_parameter *parameter,
                          const char *value)
{
    double number;
    if (!value)
        return SQLITE_OK;
    if (parameter->type == PM_TEXT || parameter->type == PM_LIST ||
        !pm_parse_decimal(pm_string_bytes(value), &number))
        return sqlite3_bind_text(statement, index, value, -1, SQLITE_STATIC);
    return parameter->type == PM_NUMBER
               ? sqlite3_bind_double(statement, index, number)
               : sqlite3_bind_int64(statement, index, (sqlite3_int64)number);
}

static pm_status bind_all(const struct pm_recipe *recipe, sqlite3_stmt *statement, pm_error *error)
{
    for (int index = 1; index <= sqlite3_bind_parameter_count(statement); index++) {
        const char *name = sqlite3_bind_parameter_name(statement, index);
        const struct pm_parameter *parameter =
            name ? pm_parameter_called(recipe, pm_string_bytes(name)) : NULL;
        if (!parameter)
            return PM_FAIL(error, "the recipe uses %s, but does not declare it", name ? name : "?");
        int rc = bind_parameter(statement, index, parameter, pm_bound_text(recipe, parameter));
        PM_TRY(pm_sql_status(sqlite3_db_handle(statement), rc, error));
    }
    return PM_OK;
}

static pm_status step(sqlite3_stmt *statement, pm_error *error)
{
    return pm_sql_status(sqlite3_db_handle(statement), sqlite3_step(statement), error);
}

/* The heading waits for the first step, so that bad input usually prints nothing. */
static pm_status print_rows(sqlite3_stmt *statement, bool has_heading, struct pm_rows *rows,
                            pm_error *error)
{
    bool is_verbatim = !has_heading && sqlite3_column_count(statement) == 1;
    pm_status status = step(statement, error);
    if (has_heading && sqlite3_column_count(statement) > 0 &&
        (status == PM_OK || status == PM_DONE))
        PM_TRY(pm_write_heading(rows, statement, error));
    for (; status == PM_OK; status = step(statement, error))
        PM_TRY((is_verbatim ? pm_write_verbatim : pm_write_row)(rows, statement, error));
    return status;
}

static pm_status run_unprinted(sqlite3_stmt *statement, bool is_warning, pm_error *error)
{
    pm_status status;
    while ((status = step(statement, error)) == PM_OK)
        if (is_warning && sqlite3_column_text(statement, 0))
            pm_show_warning((const char *)sqlite3_column_text(statement, 0));
    return status;
}

static pm_status run_statements(const struct pm_recipe *recipe, sqlite3 *db, struct pm_rows *rows,
                                pm_error *error)
{
    for (size_t i = 0; i < recipe->statement_count; i++) {
        const struct pm_statement *source = &recipe->statements[i];
        sqlite3_stmt *statement;
        PM_TRY(pm_sql_status(db, sqlite3_prepare_v2(db, source->sql, -1, &statement, NULL), error));
        if (!statement)
            continue;
        pm_status status = bind_all(recipe, statement, error);
        if (status == PM_OK)
            status = source == pm_result_of(recipe)
                         ? print_rows(statement, source->has_heading, rows, error)
                         : run_unprinted(statement, source->is_warning, error);
        job.is_ending |= status != PM_DONE;
        sqlite3_finalize(statement);
        if (status != PM_DONE)
            return status;
        fflush(stdout); /* so that the warnings that follow come after the rows */
    }
    return pm_is_asked_to_stop() ? PM_INTERRUPTED : pm_rows_finish(rows, error);
}

/* ---- The job ---- */

/* The user wrote no SQL, so the names of the functions that passed the error on are dropped. */
static enum pm_exit_status report_failure(pm_status status, const pm_error *error)
{
    pm_bytes text = pm_string_bytes(status == PM_NO_MEMORY ? "out of memory" : error->message);
    for (size_t name;
         pm_starts_with(text, "pm_") &&
         pm_byte_at(text, name = pm_count_among(text, "abcdefghijklmnopqrstuvwxyz_")) == ':';)
        pm_take_bytes(&text, name + strlen(": "));
    bool is_usage = pm_take_text(&text, "usage: ");
    return pm_report(is_usage ? PM_BAD_USAGE : PM_BAD_INPUT, "%.*s", (int)text.size,
                     (const char *)text.data);
}

enum pm_exit_status pm_run_job(const struct pm_recipe *recipe, const struct pm_job_files *files)
{
    job.ends_with_pipe = !files->writes_file;
    job.watcher = (struct pm_watcher){poll_job, .inputs = files->inputs};
    sqlite3_config(SQLITE_CONFIG_LOG, take_log, NULL);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0); /* counting would take a lock for each allocation */
    pm_catch_stop_signals();
    pm_begin_progress(files->input_size);

    sqlite3 *db = NULL, *writer = NULL;
    struct pm_rows rows;
    pm_error error = {"interrupted"};
    pm_rows_to_stream(&rows, files->prints_records ? stderr : stdout);
    pm_status status = connect(recipe, &db, &error);
    if (status == PM_OK && pm_rows_go_to_file(recipe) &&
        (status = connect(recipe, &writer, &error)) == PM_OK)
        status = pm_rows_to_file(&rows, writer, pm_value_of(recipe, "--output"), &error);
    if (status == PM_OK)
        status = run_statements(recipe, db, &rows, &error);
    pm_rows_free(&rows);
    sqlite3_close(writer);
    sqlite3_close(db);

    pm_hide_progress();
    if (pm_is_asked_to_stop())
        pm_die_of_signal();
    pm_end_warnings();
    if (*job.late_error.message)
        return report_failure(PM_INVALID, &job.late_error);
    bool is_unread = pm_is_output_abandoned() && (job.ends_with_pipe || ferror(stdout));
    return status == PM_OK || is_unread ? PM_SUCCESS : report_failure(status, &error);
}
