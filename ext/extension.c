/* The entry points, and the table of all that they add to SQL. */
#include "base/system.h"
#include "glue/function.h"
#include "sqlite_pm.h"

#if defined(PM_OMIT_FASTX)
#define IF_FILES(row)
#else
#define IF_FILES(row) row
#endif

#if defined(PM_OMIT_FASTX) || defined(PM_OMIT_OUTPUT)
#define IF_OUTPUT(row)
#else
#define IF_OUTPUT(row) row
#endif

/* Each row is a pm_function that its own file defines. */
#define FUNCTIONS(ROW)                                                                             \
    ROW(pm_algorithms_function)                                                                    \
    ROW(pm_amplicons_function)                                                                     \
    IF_FILES(ROW(pm_annotations_function))                                                         \
    IF_FILES(ROW(pm_annotations_at_function))                                                      \
    ROW(pm_count_function)                                                                         \
    ROW(pm_digest_function)                                                                        \
    ROW(pm_enzymes_function)                                                                       \
    ROW(pm_explain_function)                                                                       \
    ROW(pm_fail_function)                                                                          \
    ROW(pm_fasta_function)                                                                         \
    ROW(pm_fastq_function)                                                                         \
    IF_FILES(ROW(pm_fastx_function))                                                               \
    ROW(pm_features_function)                                                                      \
    ROW(pm_find_function)                                                                          \
    ROW(pm_index_function)                                                                         \
    IF_FILES(ROW(pm_list_function))                                                                \
    IF_OUTPUT(ROW(pm_make_index_function))                                                         \
    ROW(pm_matches_function)                                                                       \
    IF_FILES(ROW(pm_matrices_function))                                                            \
    ROW(pm_ngrams_function)                                                                        \
    ROW(pm_oligo_function)                                                                         \
    IF_OUTPUT(ROW(pm_output_function))                                                             \
    ROW(pm_patterns_function)                                                                      \
    ROW(pm_plan_function)                                                                          \
    ROW(pm_profile_function)                                                                       \
    ROW(pm_quality_function)                                                                       \
    IF_FILES(ROW(pm_reads_function))                                                               \
    ROW(pm_region_function)                                                                        \
    ROW(pm_revcomp_function)                                                                       \
    ROW(pm_scan_order_function)                                                                    \
    IF_FILES(ROW(pm_search_function))                                                              \
    IF_FILES(ROW(pm_sequences_function))                                                           \
    IF_FILES(ROW(pm_sheet_function))                                                               \
    ROW(pm_tallies_function)                                                                       \
    ROW(pm_tally_function)                                                                         \
    ROW(pm_translate_function)                                                                     \
    ROW(pm_trim_function)                                                                          \
    ROW(pm_version_function)

#define DECLARE(function) extern const struct pm_function function;
#define POINT_TO(function) &(function),

FUNCTIONS(DECLARE)
IF_OUTPUT(DECLARE(pm_output_allowed_function))
static const struct pm_function *const functions[] = {FUNCTIONS(POINT_TO)};

enum { OLDEST_HOST = 3040000 };

/* On Windows, a program that links it in should not export it. */
#if !defined(_WIN32)
#define EXPORTED __attribute__((visibility("default")))
#elif !defined(SQLITE_CORE)
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED
#endif

static int add_all(sqlite3 *db, char **message, const sqlite3_api_routines *api,
                   const struct pm_function *extra, struct pm_watcher *watcher)
{
    pm_adopt_api(api);
    pm_host host;
    pm_error error;
    bool too_old = sqlite3_libversion_number() < OLDEST_HOST;
    if (too_old || pm_host_init(&host, &error) != PM_OK) {
        if (message && too_old)
            *message = sqlite3_mprintf("sqlite-pm needs SQLite 3.40 or later, and this is %s",
                                       sqlite3_libversion());
        else if (message)
            *message = sqlite3_mprintf("sqlite-pm: %s", error.message);
        return SQLITE_ERROR;
    }

    pm_stay_loaded(); /* a load that fails half-way leaves functions registered */
    struct pm_connection *connection;
    PM_SQL_TRY(pm_connection_new(db, &host, &connection));
    connection->watcher = watcher;
    int rc = SQLITE_OK;
    for (size_t i = 0; i < PM_COUNT_OF(functions) && rc == SQLITE_OK; i++)
        rc = pm_function_register(connection, functions[i]);
    if (extra && rc == SQLITE_OK)
        rc = pm_function_register(connection, extra);
    pm_connection_release(connection);
    return rc;
}

EXPORTED int sqlite3_pm_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    return add_all(db, message, api, NULL, NULL);
}

int pm_watched_init(sqlite3 *db, char **message, const sqlite3_api_routines *api,
                    struct pm_watcher *watcher)
{
    const struct pm_function *permission = NULL;
    IF_OUTPUT(permission = &pm_output_allowed_function;)
    return add_all(db, message, api, permission, watcher);
}

EXPORTED int sqlite3_pm_output_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    return pm_watched_init(db, message, api, NULL);
}
