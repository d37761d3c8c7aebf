/* sqlite3_interrupt, from another thread, stops work that would otherwise run for long.
 *
 * The bound is loose, so that a busy machine passes. With an argument, the delays are printed. */
#include "support/hosted.h"

#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const double longest_delay = 3;
static double interrupted_at;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void *interrupt_soon(void *db)
{
    usleep(150000);
    interrupted_at = now();
    sqlite3_interrupt(db);
    return NULL;
}

static const char tables[] =
    "CREATE TABLE t AS SELECT hex(randomblob(20000000)) noise;"
    "CREATE TABLE u AS SELECT CAST(zeroblob(5000000) AS TEXT) zeros, "
    "replace(hex(zeroblob(2500000)), '0', 'A') run;"
    "CREATE VIEW v AS SELECT run, substr(run, 1, 20000) || 'C' almost FROM u;"
    "CREATE VIEW n AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i "
    "FROM n;"
    "CREATE VIRTUAL TABLE g USING pm_index(dna); INSERT INTO g(seq) SELECT run FROM u;"
    "CREATE VIRTUAL TABLE near USING pm_patterns(mismatches=1);"
    "INSERT INTO near(pattern) SELECT 'AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA' || (i + 10000) FROM n "
    "LIMIT 3000;"
    "CREATE VIRTUAL TABLE edited USING pm_patterns(edits=1); INSERT INTO edited(pattern) SELECT "
    "pattern FROM near;"
    "CREATE VIRTUAL TABLE many USING pm_patterns(aho_corasick);"
    "INSERT INTO many(pattern) SELECT hex(randomblob(40000)) FROM n LIMIT 100";

static const char *const jobs[] = {
    "SELECT pm_count(run, almost, 'naive') FROM v",
    "SELECT pm_count(run, 'C' || substr(run, 1, 20000), 'horspool') + pm_count(run, substr(run, 1, "
    "20000), 'rf') FROM v",
    "SELECT * FROM v, pm_profile(run, substr(run, 1, 20000), 'markov')",
    "SELECT pm_count(noise, 'ABC', 'suffix_tree') FROM t",
    "SELECT pm_count(run, almost, 'mismatches=9') FROM v",
    "SELECT pm_count(run, almost, 'edits=5000') FROM v",
    "SELECT pm_count(run, pm_revcomp(almost), 'dna strand=- edits=5000') FROM v",
    "SELECT pm_count(run, almost, 'mismatches=2000 gaps=900') FROM v",
    "SELECT pm_count(noise, substr(run, 1, 90000), 'mismatches=9000 gaps=900 at=end') FROM t, u",
    "SELECT pm_count(substr(noise, 1, 30000), substr(run, 1, 90000), 'mismatches=9000 gaps=900 "
    "partial3=3') FROM t, u",
    "SELECT pm_count(run, 'A-x(1,50000)-A', 'prosite all') FROM v",
    "SELECT pm_count(run, replace(substr(run, 1, 20000), 'A', 'K') || 'W', 'translate "
    "mismatches=9') FROM v",
    "SELECT pm_count(run, 'A++[CG]', 'dna regex') FROM v",
    "SELECT pm_count(run, '(?:A|AA){1,20}[CG]', 'regex') FROM v",
    "SELECT pm_count(run, '(?:A|AA){1,12}+(*PRUNE)A{1,9000}[CG]', 'regex') FROM v",
    "SELECT pm_count(run, '(.)\\1+', 'dna regex all') FROM v",
    "SELECT sum(pm_count(run, replace(printf('%.100c', '.'), '.', (9 + i) || ' 1 2 3' || "
    "char(10)), 'matrix')) FROM v, n",
    "SELECT size FROM t, u, pm_trim(noise, NULL, 'errors=90% adapter3=G' || substr(run, 1, 999))",
    "SELECT pm_count(run, almost, 'edits=5000 circular best') FROM v",
    "SELECT pm_count(run, 'A++[CG]', 'dna regex circular') FROM v",
    "SELECT pm_ngrams(noise, 100) FROM t",
    "SELECT count(*) FROM v, near(run)",
    "SELECT count(*) FROM v, edited(run)",
    "SELECT count(*) FROM many('A')",
    "SELECT count(*) FROM v, g(almost || 'CC', 'mismatches=2')",
    "SELECT count(*) FROM t, pm_digest(noise, (SELECT group_concat(name) FROM pm_enzymes WHERE "
    "site GLOB '*G*G*G*'))",
    "SELECT count(*) FROM v, pm_amplicons(run, substr(run, 1, 30), 'TTTT', 'longest=29')",
    "INSERT INTO g(seq) SELECT noise FROM t",
    "SELECT * FROM pm_fastx((SELECT path FROM pipe))",
    "INSERT INTO pm_output(path, line) SELECT path, 1 FROM pipe",
};

int main(int argc, char **argv)
{
    (void)argv;
    register_extension();
    sqlite3 *db = must_open(":memory:");
    must_run(db, tables);
    const char *silent_pipe = scratch_path("silent");
    (void)remove(silent_pipe);
    char *sql = sqlite3_mprintf("CREATE TABLE pipe AS SELECT %Q path", silent_pipe);
    require(mkfifo(silent_pipe, 0600) == 0 && sql, "making a pipe");
    must_run(db, sql);
    sqlite3_free(sql);

    for (size_t i = 0; i < PM_COUNT_OF(jobs); i++) {
        pthread_t thread;
        uint64_t digest;
        require(pthread_create(&thread, NULL, interrupt_soon, db) == 0, "a thread");
        int rc = run_sql(db, jobs[i], &digest);
        double stopped_at = now();
        pthread_join(thread, NULL);
        check(rc == SQLITE_INTERRUPT && stopped_at - interrupted_at < longest_delay, "%s", jobs[i]);
        if (argc > 1)
            printf("%4.0f ms  %s\n", (stopped_at - interrupted_at) * 1e3, jobs[i]);
    }
    must_run(db, "INSERT INTO g(g) VALUES ('integrity-check')");
    sqlite3_reset_auto_extension();
    check(sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == 0, "nothing is left");
    (void)remove(silent_pipe);
    return finish_checks();
}
