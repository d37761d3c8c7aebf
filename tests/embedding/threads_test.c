/* Connections in several threads share nothing but a database file; threads of the core may share a
 * pattern. `make test SANITIZE=thread ONLY=threads_test` runs this under ThreadSanitizer. */
#include "support/hosted.h"

#include <pthread.h>
#include <stdio.h>

enum { THREADS = 4, ROUNDS = 10 };

static const char searches[] =
    "SELECT pm_count(seq, 'GAATTC'), pm_count(seq, 'GANTC', 'dna mismatches=1'), pm_find(seq, "
    "'GGATCC', 'markov'),"
    "       pm_count(substr(seq, 1, 3000), 'GAT', 'suffix_tree'), pm_count(seq, 'GATTACAGATTACA', "
    "'edits=3')"
    "FROM pm_fastx('sql/data/lambda.fa');"
    "SELECT * FROM g('M[^*]{600,}', 'translate regex'); SELECT pm_pvalue FROM "
    "pm_matrices('sql/data/motifs.jaspar'), g(matrix, 'matrix');"
    "SELECT s.* FROM g, s(g.seq); SELECT * FROM g('GGTTATCGAAATCAGCCACAGCGCC'); SELECT * FROM "
    "g('GAATTC');"
    "CREATE VIRTUAL TABLE temp.own USING pm_index; INSERT INTO own(seq) SELECT seq FROM g;"
    "SELECT * FROM own('GGTTATCG'); DROP TABLE own";

static const char *path;
static uint64_t right_answer;
static pm_pattern *shared_pattern;

static void *search_often(void *right_rounds)
{
    sqlite3 *db = must_open(path);
    pm_scan *scan;
    require(pm_scan_new(shared_pattern, &scan) == PM_OK, "a scan");
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t count;
        bool counted =
            pm_scan_count(scan, pm_string_bytes("GATTACAGATACA"), &count) == PM_OK && count == 2;
        *(int *)right_rounds += counted && must_run(db, searches) == right_answer;
    }
    pm_scan_free(scan);
    sqlite3_close(db);
    return NULL;
}

int main(void)
{
    register_extension();
    (void)remove(path = scratch_path("threads.db"));
    sqlite3 *db = must_open(path);
    must_run(
        db,
        "CREATE VIRTUAL TABLE g USING pm_index(dna); CREATE VIRTUAL TABLE s USING pm_patterns(dna);"
        "INSERT INTO g(seq) SELECT seq FROM pm_fastx('sql/data/lambda.fa');"
        "INSERT INTO s(pattern) SELECT matched || downstream FROM g('GAATTC', 'flank=9')");
    right_answer = must_run(db, searches);
    sqlite3_close(db);
    pm_host host;
    pm_error error;
    require(pm_host_init(&host, &error) == PM_OK &&
                pm_compile(&host, pm_string_bytes("GATTACA"), pm_string_bytes("edits=1"), PM_UTF8,
                           &shared_pattern, &error) == PM_OK,
            "compiling");

    pthread_t threads[THREADS];
    int right_rounds[THREADS] = {0};
    for (int i = 0; i < THREADS; i++)
        require(pthread_create(&threads[i], NULL, search_often, &right_rounds[i]) == 0, "a thread");
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        check(right_rounds[i] == ROUNDS, "thread %d", i);
    }
    pm_pattern_free(shared_pattern);
    sqlite3_reset_auto_extension();
    check(sqlite3_memory_used() == 0, "nothing is left");
    return finish_checks();
}
