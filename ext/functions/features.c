/* pm_features: a row for each part that a build may have or lack, and the version of the library
 * that provides it. */
#include "simd/kernels.h"
#include "vtab/table_function.h"

#if defined(PM_HAVE_ISAL) && !defined(PM_LINKED_ISAL)
#include <isa-l.h>
#elif defined(PM_HAVE_ZLIB)
#include <zlib.h>
#endif
#if defined(PM_HAVE_ZSTD)
#include <zstd.h>
#endif
#if defined(PM_HAVE_XZ)
#include <lzma.h>
#endif
#if defined(PM_HAVE_BZIP2)
#include <bzlib.h>
#endif
#if defined(PM_HAVE_PCRE2)
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#endif

enum { NAME, AVAILABLE, DETAIL, SURPLUS, LIBRARY_VERSION, COLUMN_COUNT };

enum library { NO_LIBRARY, ISAL, ZLIB, ZSTD, XZ, BZIP2, PCRE2 };

enum { VERSION_SIZE = 64 };

/* Returns NULL for a library that this build lacks. A ready-built binary is given the versions by
 * packaging/libraries.sh, since a library does not know which of Debian's patches it has. */
static const char *version_of(enum library library, char buffer[VERSION_SIZE])
{
    (void)buffer;
    switch (library) {
#if defined(PM_LINKED_ISAL)
    case ISAL:
        return PM_LINKED_ISAL;
#elif defined(PM_HAVE_ISAL) && ISAL_VERSION >= 0x22000 /* 2.32 */
    case ISAL:
        return isal_get_version_str();
#elif defined(PM_HAVE_ISAL)
    case ISAL:
        return sqlite3_snprintf(VERSION_SIZE, buffer, "%d.%d.%d", ISAL_MAJOR_VERSION,
                                ISAL_MINOR_VERSION, ISAL_PATCH_VERSION);
#elif defined(PM_HAVE_ZLIB)
    case ZLIB:
        return zlibVersion();
#endif
#if defined(PM_LINKED_ZSTD)
    case ZSTD:
        return PM_LINKED_ZSTD;
#elif defined(PM_HAVE_ZSTD)
    case ZSTD:
        return ZSTD_versionString();
#endif
#if defined(PM_LINKED_XZ)
    case XZ:
        return PM_LINKED_XZ;
#elif defined(PM_HAVE_XZ)
    case XZ:
        return lzma_version_string();
#endif
#if defined(PM_LINKED_BZIP2)
    case BZIP2:
        return PM_LINKED_BZIP2;
#elif defined(PM_HAVE_BZIP2)
    case BZIP2:
        return BZ2_bzlibVersion();
#endif
#if defined(PM_LINKED_PCRE2)
    case PCRE2:
        return PM_LINKED_PCRE2;
#elif defined(PM_HAVE_PCRE2)
    case PCRE2:
        return pcre2_config(PCRE2_CONFIG_VERSION, buffer) > 0 ? buffer : NULL;
#endif
    default:
        return NULL;
    }
}

static const struct feature {
    const char *name;
    bool is_available;
    enum library library;
    const char *detail; /* what provides it, or what it needs; NULL for the instruction set */
} features[] = {
#if defined(PM_OMIT_FASTX)
    {"files", false, NO_LIBRARY, "left out of this build"},
#else
    {"files", true, NO_LIBRARY, "pm_fastx and the other functions that read files"},
#endif
#if defined(PM_HAVE_ISAL)
    {"gzip", true, ISAL, "ISA-L"},
#elif defined(PM_HAVE_ZLIB)
    {"gzip", true, ZLIB, "zlib"},
#else
    {"gzip", false, NO_LIBRARY, "needs ISA-L or zlib"},
#endif
#if defined(PM_HAVE_ZSTD)
    {"zstd", true, ZSTD, "libzstd"},
#else
    {"zstd", false, NO_LIBRARY, "needs libzstd"},
#endif
#if defined(PM_HAVE_XZ)
    {"xz", true, XZ, "liblzma"},
#else
    {"xz", false, NO_LIBRARY, "needs liblzma"},
#endif
#if defined(PM_HAVE_BZIP2)
    {"bzip2", true, BZIP2, "libbz2"},
#else
    {"bzip2", false, NO_LIBRARY, "needs libbz2"},
#endif
#if defined(PM_HAVE_PCRE2)
    {"regex", true, PCRE2, "PCRE2"},
#else
    {"regex", false, NO_LIBRARY, "needs PCRE2"},
#endif
    {"vectors", true, NO_LIBRARY, NULL},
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
    if (column == LIBRARY_VERSION) {
        char buffer[VERSION_SIZE];
        const char *version = version_of(feature.library, buffer);
        /* bzip2 and PCRE2 add the date of the release. */
        if (version)
            sqlite3_result_text(context, version, (int)strcspn(version, ", "), SQLITE_TRANSIENT);
    } else if (column == AVAILABLE)
        sqlite3_result_int(context, feature.is_available);
    else
        sqlite3_result_text(context, column == NAME ? feature.name : feature.detail, -1,
                            SQLITE_STATIC);
    return PM_OK;
}

static const struct pm_column columns[COLUMN_COUNT] = {{"name", "TEXT"},
                                                       {"available", "INTEGER"},
                                                       {"detail", "TEXT"},
                                                       {PM_SURPLUS, "BLOB"},
                                                       {"pm_version", "TEXT"}};

static const struct pm_table_function table = {
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = COLUMN_COUNT,
                  .first_argument = SURPLUS,
                  .first_hidden_result = LIBRARY_VERSION},
    .cursor_size = sizeof(struct pm_function_cursor),
    .advance = features_advance,
    .column = features_column,
};

const struct pm_function pm_features_function = PM_TABLE_FUNCTION("pm_features", &table);
