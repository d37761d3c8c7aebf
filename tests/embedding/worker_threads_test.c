/* Under PRAGMA threads a search gives the same rows in the same order, and ends as cleanly. `make
 * test SANITIZE=thread ONLY=threads_test` runs this under ThreadSanitizer. */
#include "base/hash.h"
#include "support/hosted.h"

#include <dirent.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LETTERS = 1500000 };

static sqlite3_mem_methods real_memory;
static pthread_t main_thread;
static atomic_long calls_from_workers;
static long allocations_left = -1; /* before one fails; negative for never */

static bool may_allocate(void)
{
    calls_from_workers += !pthread_equal(pthread_self(), main_thread);
    return allocations_left-- != 0;
}

static void *watched_malloc(int size)
{
    return may_allocate() ? real_memory.xMalloc(size) : NULL;
}

static void *watched_realloc(void *block, int size)
{
    return may_allocate() ? real_memory.xRealloc(block, size) : NULL;
}

static void watched_free(void *block)
{
    calls_from_workers += !pthread_equal(pthread_self(), main_thread);
    real_memory.xFree(block);
}

static int running_threads(void)
{
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    require(tasks != NULL, "listing threads");
    for (const struct dirent *task; (task = readdir(tasks));)
        count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* A thread is listed for a moment after it has been joined. */
static bool threads_come_to(int count)
{
    for (int turn = 0; turn < 2000 && running_threads() != count; turn++)
        usleep(1000);
    return running_threads() == count;
}

/* Random bases, with a run of N and a repeat in which hits are dense. */
static void fill(sqlite3 *db)
{
    static uint8_t text[LETTERS];
    sqlite3_stmt *insert;
    fill_random(text, LETTERS, "ACGT");
    memset(text + 300000, 'N', 20000);
    fill_periodic(text + 700000, 100000, "A", 1, 0);
    must_run(db, "CREATE TABLE t(seq)");
    require(sqlite3_prepare_v2(db, "INSERT INTO t VALUES (?)", -1, &insert, NULL) == SQLITE_OK &&
                sqlite3_bind_text(insert, 1, (char *)text, LETTERS, SQLITE_STATIC) == SQLITE_OK &&
                sqlite3_step(insert) == SQLITE_DONE && sqlite3_finalize(insert) == SQLITE_OK,
            "storing the text");
    must_run(db, "CREATE VIRTUAL TABLE g USING pm_index(dna); INSERT INTO g(seq) SELECT seq FROM t;"
                 "CREATE TABLE guides AS SELECT upstream || 'NGG' guide "
                 "FROM g('AGG', 'strand=+ flank=20') WHERE start > 1000 LIMIT 40;"
                 "CREATE VIRTUAL TABLE s USING pm_patterns(dna edits=3);"
                 "INSERT INTO s(pattern) SELECT guide FROM guides LIMIT 5");
}

#define PROBE "'GATTACAGATTACAGG'"

static const char *const searches[] = {
    "SELECT start, \"end\", strand, distance FROM g(" PROBE ", 'edits=4')",
    "SELECT pm_pat, start, strand, matched FROM g WHERE pm_pat IN guides AND pm_algo = "
    "'mismatches=6 exact3=3'",
    "SELECT start, matched FROM t, pm_matches(seq, " PROBE ", 'dna mismatches=4 circular')",
    "SELECT pm_count(seq, " PROBE ", 'dna edits=3'), pm_find(seq, " PROBE ", 'dna edits=3') FROM t",
    "SELECT s.* FROM t, s(seq)",
    "SELECT count(*), sum(start) FROM g('AAAAAAAAAAAAAAAA', 'mismatches=3')",
    "SELECT start FROM t, pm_matches(seq, " PROBE ", 'dna edits=4') LIMIT 1",
    /* Two cursors at once, the inner of which is left again and again. */
    "SELECT a.start, (SELECT start FROM g(a.matched, 'edits=4')) FROM g(" PROBE
    ", 'edits=3') a LIMIT 3",
};

static void allow(sqlite3 *db, int workers)
{
    sqlite3_limit(db, SQLITE_LIMIT_WORKER_THREADS, workers);
}

static bool is_the_same_with_workers(sqlite3 *db, const char *sql)
{
    allow(db, 0);
    uint64_t alone = must_run(db, sql);
    allow(db, 1);
    uint64_t with_one = must_run(db, sql);
    allow(db, 4);
    return alone != 0 && with_one == alone && must_run(db, sql) == alone;
}

static bool runs_on(sqlite3 *db, const char *pragma, int workers)
{
    int before = running_threads();
    sqlite3_stmt *search;
    must_run(db, pragma);
    require(sqlite3_prepare_v2(db, searches[0], -1, &search, NULL) == SQLITE_OK, "preparing");
    bool is_right = sqlite3_step(search) == SQLITE_ROW && threads_come_to(before + workers);
    return sqlite3_finalize(search) == SQLITE_OK && threads_come_to(before) && is_right;
}

/* Most of a statement's allocations come before its search, so some of those are passed over. */
static bool survives_failed_allocations(sqlite3 *db, const char *sql)
{
    uint64_t right = must_run(db, sql), answer;
    allocations_left = -1;
    must_run(db, sql);
    long count = -1 - allocations_left;
    for (long turn = count - 1; turn >= 0; turn -= 1 + (count - turn) / 60) {
        allocations_left = turn;
        int rc = run_sql(db, sql, &answer);
        allocations_left = -1;
        if (rc == SQLITE_OK ? answer != right : rc != SQLITE_NOMEM)
            return false;
    }
    return count > 0;
}

static void *interrupt_soon(void *db)
{
    usleep(200000);
    sqlite3_interrupt(db);
    return NULL;
}

static bool is_interrupted(sqlite3 *db)
{
    pthread_t thread;
    uint64_t digest;
    require(pthread_create(&thread, NULL, interrupt_soon, db) == 0, "a thread");
    int rc = run_sql(db,
                     "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT "
                     "sum(pm_count(seq, substr(seq, i, 9000), 'dna edits=1500')) FROM t, n",
                     &digest);
    pthread_join(thread, NULL);
    return rc == SQLITE_INTERRUPT;
}

/* Steps through at most `rows` rows, and adds up their first column. */
static int64_t sum_of_rows(sqlite3_stmt *search, int rows)
{
    int64_t sum = 0;
    while (rows-- > 0 && sqlite3_step(search) == SQLITE_ROW)
        sum += sqlite3_column_int64(search, 0);
    return sum;
}

/* Every other child only ends the search. One that hangs is killed by its alarm. */
static bool children_read_on(sqlite3 *db, const char *sql)
{
    sqlite3_stmt *search;
    require(sqlite3_prepare_v2(db, sql, -1, &search, NULL) == SQLITE_OK, "preparing");
    allow(db, 3);
    int64_t whole = sum_of_rows(search, INT32_MAX);
    bool is_right = whole > 0;
    for (int turn = 0; turn < 12 && is_right; turn++) {
        sqlite3_reset(search);
        int64_t rest = whole - sum_of_rows(search, 1 + turn / 4);
        pid_t child = fork();
        require(child >= 0, "forking");
        if (child == 0) {
            alarm(30);
            bool has_read = turn % 2 || sum_of_rows(search, INT32_MAX) == rest;
            _exit(!(has_read && sqlite3_finalize(search) == SQLITE_OK &&
                    sqlite3_close(db) == SQLITE_OK));
        }
        int status;
        is_right = waitpid(child, &status, 0) == child && status == 0 &&
                   sum_of_rows(search, INT32_MAX) == rest;
    }
    return sqlite3_finalize(search) == SQLITE_OK && is_right;
}

/* Writes an archive and reads it back. Gives a digest of its records and of its bytes. */
static uint64_t through_archive(sqlite3 *db, const char *name, int workers)
{
    static uint8_t bytes[LETTERS];
    const char *path = scratch_path(name);
    char *sql = sqlite3_mprintf("REPLACE INTO pm_output(path, header, seq) SELECT %Q, value, seq "
                                "FROM t, json_each('[1,2]');"
                                "SELECT id FROM pm_fastx(%Q) LIMIT 1; SELECT * FROM pm_fastx(%Q)",
                                path, path, path);
    allow(db, workers);
    uint64_t digest = must_run(db, sql);
    FILE *file = fopen(path, "rb");
    require(file, "opening the archive");
    digest = pm_hash_bytes(digest, (pm_bytes){bytes, fread(bytes, 1, sizeof bytes, file)});
    require(fclose(file) == 0 && remove(path) == 0, "removing the archive");
    sqlite3_free(sql);
    return digest;
}

int main(void)
{
    main_thread = pthread_self();
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory);
    sqlite3_mem_methods watched = real_memory;
    watched.xMalloc = watched_malloc;
    watched.xRealloc = watched_realloc;
    watched.xFree = watched_free;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &watched);
    register_extension();
    sqlite3 *db = must_open(":memory:");
    fill(db);

    check(runs_on(db, "SELECT 1", 0), "there are no workers by default");
    for (size_t i = 0; i < PM_COUNT_OF(searches); i++)
        check(is_the_same_with_workers(db, searches[i]), "%s", searches[i]);
    static const char *const archives[] = {"workers.fa.gz", "workers.fa.zst", "workers.fa.bz2"};
    for (size_t i = 0; i < PM_COUNT_OF(archives); i++)
        check(through_archive(db, archives[i], 0) == through_archive(db, archives[i], 3), "%s",
              archives[i]);
    check(is_interrupted(db), "an interruption");
    check(runs_on(db, "PRAGMA threads = 3", 3), "workers last as long as the statement");
    check(runs_on(db, "PRAGMA threads = 1", 1), "and can be fewer again");
    check(children_read_on(db, searches[0]), "a forked child reads on in the index");
    check(children_read_on(db, "SELECT start FROM t, s(seq)"), "and in a row");
    check(survives_failed_allocations(db, searches[6]), "failed allocations in a row");
    check(survives_failed_allocations(db, "SELECT sum(pm_count(substr(seq, 1, value), " PROBE
                                          ", 'dna edits=3')) FROM t, json_each('[9000, 1200000]')"),
          "failed allocations as the rows grow");
    check(survives_failed_allocations(db, "SELECT start FROM g WHERE pm_algo = 'edits=4' AND "
                                          "pm_pat IN (" PROBE ", 'CATTACAGATTACAGG', "
                                          "'TATTACAGATTACAGG') AND start < 400000 LIMIT 900"),
          "failed allocations in a list");
    sqlite3_reset_auto_extension();
    check(sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == 0, "nothing is left");
    check(calls_from_workers == 0, "workers never call SQLite's allocator");
    return finish_checks();
}
