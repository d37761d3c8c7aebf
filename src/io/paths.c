/* Expands '~/' and wildcards in a path, as a shell does. */
#include "io/paths.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "io/system.h"

#include <stdlib.h>

bool pm_is_regular_file(const char *path)
{
    return strcmp(path, "-") != 0 && pm_path_is_regular(path);
}

bool pm_is_one_of_files(const char *path, pm_bytes identities)
{
    const pm_file_identity *listed = identities.data;
    struct pm_file file;
    pm_error unused;
    if (identities.size == 0 || !pm_is_regular_file(path) ||
        pm_file_open(path, &file, &unused) != PM_OK)
        return false;
    pm_file_close(&file);
    for (size_t i = 0; i < identities.size / sizeof *listed; i++)
        if (listed[i].device == file.identity.device && listed[i].number == file.identity.number)
            return true;
    return false;
}

pm_bytes pm_file_stem(const char *path)
{
    static const char *const archives[] = {".gz", ".bgz", ".zst", ".xz", ".bz2"};
    const char *name = path + strlen(path);
    while (name > path && !pm_is_separator(name[-1]))
        name--;
    pm_bytes stem = pm_string_bytes(name);
    for (bool is_archive = true; is_archive;) {
        size_t point = pm_sub_sat(stem.size, 1);
        while (point > 0 && name[point] != '.')
            point--;
        is_archive = false;
        for (size_t i = 0; i < PM_COUNT_OF(archives) && point > 0; i++)
            is_archive |= pm_spells(pm_slice(stem, point, stem.size), archives[i]);
        stem.size = point > 0 ? point : stem.size;
    }
    return stem;
}

/* Compares bytes, since the system's own order depends on the locale or the disk. */
static int by_name(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

/* Both hold paths that are each ended by NUL. */
static pm_status copy_sorted(const struct pm_buffer *found, struct pm_buffer *paths)
{
    size_t count = 0;
    for (size_t at = 0; at < found->size; at++)
        count += found->bytes[at] == '\0';
    const char **names = pm_allocate(found->host, count, sizeof *names);
    if (!names)
        return PM_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        names[i] = i == 0 ? (const char *)found->bytes : names[i - 1] + strlen(names[i - 1]) + 1;
    qsort(names, count, sizeof *names, by_name);
    pm_status status = PM_OK;
    for (size_t i = 0; i < count && status == PM_OK; i++)
        status = pm_buffer_append(paths, names[i], strlen(names[i]) + 1);
    pm_free(found->host, names);
    return status;
}

/* Replaces the pattern in `paths` with its files. Its first `literal` bytes are not wildcards. */
static pm_status match_files(struct pm_buffer *paths, size_t literal, pm_error *error)
{
    struct pm_buffer found = {.host = paths->host};
    pm_status status = pm_append_matching_files((const char *)paths->bytes, literal, &found);
    paths->size = 0;
    if (status == PM_INVALID)
        status = PM_FAIL(error, "a folder on the way cannot be read; check its permissions");
    else if (status == PM_OK && found.size == 0)
        status = PM_FAIL(error, "no such file, and none matches; check the path and the working "
                                "directory");
    else if (status == PM_OK)
        status = copy_sorted(&found, paths);
    pm_buffer_free(&found);
    return status;
}

static bool is_at_home(const char *path)
{
    return path[0] == '~' && pm_is_separator(path[1]) && !pm_path_is_there(path);
}

pm_status pm_expand_home(const char *path, struct pm_buffer *expanded, pm_error *error)
{
    const char *rest = path + is_at_home(path);
    expanded->size = 0;
    if (rest > path)
        PM_TRY(pm_append_home(expanded, error));
    PM_TRY(pm_buffer_append(expanded, rest, strlen(rest)));
    return pm_buffer_terminate(expanded);
}

static pm_status expand(const char *path, struct pm_buffer *paths, pm_error *error)
{
    const char *rest = path + is_at_home(path);
    PM_TRY(pm_expand_home(path, paths, error));
    size_t home_size = pm_sub_sat(paths->size++, strlen(rest));
    return strpbrk(rest, PM_WILDCARDS) && !pm_path_is_there((const char *)paths->bytes)
               ? match_files(paths, home_size, error)
               : PM_OK;
}

pm_status pm_expand_path(const char *path, struct pm_buffer *paths, pm_error *error)
{
    pm_status status = expand(path, paths, error);
    return status == PM_OK ? PM_OK : pm_blame(status, error, "%s", pm_show_path(path).text);
}
