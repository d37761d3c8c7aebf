/* See paths.h. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64    /* NOLINT(bugprone-reserved-identifier) */

#include "files/paths.h"
#include "base/message.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char wildcards[] = "*?[";

static bool is_there(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool pm_is_regular_file(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* In a pattern, the name of the home folder must match only itself. */
static pm_status write_path(const char *home, const char *rest, bool as_pattern,
                            struct pm_buffer *out)
{
    out->size = 0;
    for (; *home; home++) {
        PM_TRY(
            pm_buffer_append(out, "\\", as_pattern && (*home == '\\' || strchr(wildcards, *home))));
        PM_TRY(pm_buffer_append(out, home, 1));
    }
    return pm_buffer_append(out, rest, strlen(rest) + 1);
}

/* To pass over a folder that cannot be read would lose its files without a word. */
static int should_stop(const char *folder, int cause)
{
    (void)folder;
    return cause != ENOENT && cause != ENOTDIR;
}

/* By their bytes, as glob's own order follows the host's locale. */
static int by_name(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static pm_status keep_files(glob_t *found, struct pm_buffer *paths)
{
    qsort(found->gl_pathv, found->gl_pathc, sizeof *found->gl_pathv, by_name);
    for (size_t i = 0; i < found->gl_pathc; i++) {
        size_t size = strlen(found->gl_pathv[i]);
        if (found->gl_pathv[i][size - 1] != '/')
            PM_TRY(pm_buffer_append(paths, found->gl_pathv[i], size + 1));
    }
    return PM_OK;
}

/* Replaces the pattern in `paths` with its files. */
static pm_status match_files(struct pm_buffer *paths, pm_error *error)
{
    glob_t found = {0};
    int outcome = glob((const char *)paths->bytes, GLOB_MARK | GLOB_NOSORT, should_stop, &found);
    paths->size = 0;
    pm_status status = outcome == 0              ? keep_files(&found, paths)
                       : outcome == GLOB_NOSPACE ? PM_NO_MEMORY
                                                 : PM_OK;
    globfree(&found);
    if (status != PM_OK || paths->size > 0)
        return status;
    return outcome == GLOB_ABORTED
               ? PM_FAIL(error, "a folder on the way cannot be read; check its permissions")
               : PM_FAIL(error, "no such file, and none matches; check the path and the working "
                                "directory");
}

static pm_status expand(const char *path, struct pm_buffer *paths, pm_error *error)
{
    bool is_at_home = strncmp(path, "~/", 2) == 0 && !is_there(path);
    const char *home = is_at_home ? getenv("HOME") : "", *rest = path + is_at_home;
    if (!home)
        return PM_FAIL(error, "HOME is not set; write the path in full");
    PM_TRY(write_path(home, rest, false, paths));
    if (!strpbrk(rest, wildcards) || is_there((const char *)paths->bytes))
        return PM_OK;
    PM_TRY(write_path(home, rest, true, paths));
    return match_files(paths, error);
}

pm_status pm_expand_path(const char *path, struct pm_buffer *paths, pm_error *error)
{
    pm_status status = expand(path, paths, error);
    return status == PM_OK ? PM_OK : pm_blame(status, error, "%s", pm_show_path(path).text);
}
