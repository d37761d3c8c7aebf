/* pm_features: a row for each part that a build may have or lack. */
#include "simd/kernels.h"
#include "vtab/table_function.h"

enum { NAME, AVAILABLE, DETAIL, COLUMN_COUNT };

static const struct feature {
    const char *name;
    bool is_available;
    const char *detail; /* what provides it, or what it needs; NULL for the instruction set */
} features[] = {
#if defined(PM_OMIT_FASTX)
    {"files", false, "left out of this build"},
#else
    {"files", true, "pm_fastx and the other functions that read files"},
#endif
#if defined(PM_HAVE_ISAL)
    {"gzip", true, "ISA-L"},
#elif defined(PM_HAVE_ZLIB)
    {"gzip", true, "zlib"},
#else
    {"gzip", false, "needs ISA-L or zlib"},
#endif
#if defined(PM_HAVE_ZSTD)
    {"zstd", true, "libzstd"},
#else
    {"zstd", false, "needs libzstd"},
#endif
#if defined(PM_HAVE_XZ)
    {"xz", true, "liblzma"},
#else
    {"xz", false, "needs liblzma"},
#endif
#if defined(PM_HAVE_BZIP2)
    {"bzip2", true, "libbz2"},
#else
    {"bzip2", false, "needs libbz2"},
#endif
#if defined(PM_HAVE_PCRE2)
    {"regex", true, "PCRE2"},
#else
    {"regex", false, "needs PCRE2"},
#endif
    {"vectors", true, NULL},
};

static pm_status features_advance(struct pm_cursor *cursor, pm_error *error)
{
    (void)error;
    return *pm_row_number(cursor) <= PM_COUNT_OF(features) ? PM_OK : PM_DONE;
}

static pm_status features_column(struct pm_cursor *cursor, sqlite3_context *context, int column,
                                 pm_error *error)
{
    (void)error;
    struct feature feature = features[*pm_row_number(cursor) - 1];
    if (!feature.detail) {
        feature.detail = pm_cursor_host(cursor)->kernels->name;
        feature.is_available = strcmp(feature.detail, "portable") != 0;
    }
    if (column == AVAILABLE)
        sqlite3_result_int(context, feature.is_available);
    else
        sqlite3_result_text(context, column == NAME ? feature.name : feature.detail, -1,
                            SQLITE_STATIC);
    return PM_OK;
}

static const struct pm_column columns[COLUMN_COUNT] = {
    {"name", "TEXT"}, {"available", "INTEGER"}, {"detail", "TEXT"}};

static const struct pm_table_function table = {
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns, .column_count = COLUMN_COUNT, .first_argument = COLUMN_COUNT},
    .cursor_size = sizeof(struct pm_function_cursor),
    .advance = features_advance,
    .column = features_column,
};

const struct pm_function pm_features_function = PM_TABLE_FUNCTION("pm_features", &table);
