/* Fails each allocation and each system call of pm_output in turn, once and from then on. Either
 * all files appear as they should, or none does and the older one is as it was. The linker's --wrap
 * leads the calls here. */
#include "base/hash.h"
#include "support/hosted.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    enum fault { NO_FAULT, ALLOCATION, SYSTEM_CALL } kind;
    long countdown;
    bool persists, struck;
} plan;

static bool strikes(enum fault kind)
{
    if (plan.kind != kind || (plan.struck ? !plan.persists : plan.countdown-- > 0))
        return false;
    errno = plan.persists ? ENOSPC : EIO;
    return plan.struck = true;
}

static sqlite3_mem_methods real_memory;

static void *faulty_malloc(int size)
{
    return strikes(ALLOCATION) ? NULL : real_memory.xMalloc(size);
}

static void *faulty_realloc(void *block, int size)
{
    return strikes(ALLOCATION) ? NULL : real_memory.xRealloc(block, size);
}

/* NOLINTBEGIN(bugprone-reserved-identifier) */
ssize_t __real_pwrite64(int file, const void *bytes, size_t size, int64_t offset);
int __real_ftruncate64(int file, int64_t size);
int __real_open64(const char *path, int flags, mode_t mode);
int __real_close(int file);

/* A long write is cut short, as on a disk that is nearly full. */
ssize_t __wrap_pwrite64(int file, const void *bytes, size_t size, int64_t offset)
{
    return strikes(SYSTEM_CALL) ? -1 : __real_pwrite64(file, bytes, pm_min(size, 100000), offset);
}

int __wrap_ftruncate64(int file, int64_t size)
{
    return strikes(SYSTEM_CALL) ? -1 : __real_ftruncate64(file, size);
}

int __wrap_open64(const char *path, int flags, mode_t mode)
{
    return strikes(SYSTEM_CALL) ? -1 : __real_open64(path, flags, mode);
}

int __wrap_close(int file)
{
    return __real_close(file) != 0 || strikes(SYSTEM_CALL) ? -1 : 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */

#define REPLACE "REPLACE INTO pm_output"
#define LONG_LINES(path)                                                                           \
    REPLACE "(path, line) SELECT " path ", printf('%.50000c', 'A') FROM json_each('[1,2,3]');"

static const char *const jobs[] = {
    REPLACE "(path, mate_path, name, header, seq, qual, mate_header, mate_seq) "
            "VALUES ('older', '{name}.gz', 'new', 'r', 'AC', 'II', 'r', 'GT')",
    "PRAGMA threads = 1;" LONG_LINES("iif(key = 1, 'new.zst', 'older')"),
    "BEGIN;" REPLACE "(path, line) VALUES ('older', 1); SAVEPOINT s;" LONG_LINES("'older'")
        LONG_LINES("'new.gz'") "ROLLBACK TO s;" LONG_LINES("'new.gz'") "COMMIT",
    "BEGIN; CREATE VIRTUAL TABLE temp.t USING pm_output; INSERT INTO t(path) VALUES ('new'); "
    "COMMIT",
};

/* A digest of the names and contents in the working directory, which it then empties. */
static uint64_t take_files(void)
{
    static uint8_t contents[1 << 20];
    uint64_t digest = 0;
    DIR *folder = opendir(".");
    require(folder, "listing the files");
    for (const struct dirent *entry; (entry = readdir(folder));) {
        FILE *file = entry->d_type == DT_DIR ? NULL : fopen(entry->d_name, "rb");
        if (!file)
            continue;
        pm_bytes bytes = {contents, fread(contents, 1, sizeof contents, file)};
        digest += pm_hash_bytes(pm_hash_bytes(0, pm_string_bytes(entry->d_name)), bytes);
        require(fclose(file) == 0 && remove(entry->d_name) == 0, "removing a file");
    }
    closedir(folder);
    return digest;
}

/* Runs the job beside an older file, and gives the files' digest. */
static uint64_t run(const char *sql, enum fault kind, long turn, bool persists, int *rc)
{
    uint64_t ignored;
    FILE *older = fopen("older", "wb");
    require(older && fputs("older", older) >= 0 && fclose(older) == 0, "writing a file");
    sqlite3 *db = must_open(":memory:");
    plan.kind = kind, plan.countdown = turn, plan.persists = persists, plan.struck = false;
    *rc = run_sql(db, sql, &ignored);
    plan.kind = NO_FAULT;
    require(sqlite3_close(db) == SQLITE_OK, "closing");
    return take_files();
}

static int lowest_free_descriptor(void)
{
    int descriptor = dup(STDOUT_FILENO);
    close(descriptor);
    return descriptor;
}

static bool survives(const char *sql, enum fault kind, bool persists)
{
    int rc, descriptor = lowest_free_descriptor();
    uint64_t before = run("SELECT 1", NO_FAULT, 0, false, &rc),
             after = run(sql, NO_FAULT, 0, false, &rc);
    sqlite3_int64 memory = sqlite3_memory_used();
    require(rc == SQLITE_OK && before != after, "the job without faults");
    for (long turn = 0;; turn++) {
        uint64_t files = run(sql, kind, turn, persists, &rc);
        bool has_right_code = kind == ALLOCATION ? rc == SQLITE_NOMEM
                              : persists         ? rc == SQLITE_FULL
                                                 : rc == SQLITE_IOERR || rc == SQLITE_ERROR;
        if ((rc == SQLITE_OK ? files != after : files != before || !has_right_code) ||
            sqlite3_memory_used() != memory || lowest_free_descriptor() != descriptor) {
            printf("  at turn %ld: code %d, %lld bytes left\n", turn, rc,
                   sqlite3_memory_used() - memory);
            return false;
        }
        if (!plan.struck)
            return turn > 0;
    }
}

int main(void)
{
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory);
    sqlite3_mem_methods faulty = real_memory;
    faulty.xMalloc = faulty_malloc;
    faulty.xRealloc = faulty_realloc;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &faulty);
    sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);
    register_extension();
    const char *folder = scratch_path("output_faults");
    require((mkdir(folder, 0700) == 0 || errno == EEXIST) && chdir(folder) == 0, "making a folder");
    take_files();
    for (size_t i = 0; i < PM_COUNT_OF(jobs); i++)
        for (enum fault kind = ALLOCATION; kind <= SYSTEM_CALL; kind++)
            for (int persists = 0; persists < 2; persists++)
                check(survives(jobs[i], kind, persists), "fault %d, %d: %s", kind, persists,
                      jobs[i]);
    return finish_checks();
}
