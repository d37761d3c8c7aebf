/* The in-memory contestants of the benchmarks behind one interface, which searchers.py calls. */
#include "base/workers.h"

#include <edlib.h>
#include <hs/hs.h>
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

/* Rows laid end to end: row i is bytes[ends[i - 1]] up to bytes[ends[i]]. */
struct rows {
    const char *bytes;
    const uint64_t *ends;
    size_t count;
};

static pm_bytes row_at(const struct rows *rows, size_t index)
{
    size_t start = index ? rows->ends[index - 1] : 0;
    return (pm_bytes){rows->bytes + start, rows->ends[index] - start};
}

/* ---- sqlite-pm ---- */

struct ours {
    pm_host host;
    pm_pattern *pattern;
    pm_scan *scan;
    size_t workers;
};

EXPORT void ours_close(struct ours *ours)
{
    pm_scan_free(ours->scan);
    pm_pattern_free(ours->pattern);
    pm_workers_free(ours->host.workers);
    free(ours);
}

EXPORT struct ours *ours_open(const char *pattern, size_t size, const char *options)
{
    struct ours *ours = calloc(1, sizeof *ours);
    pm_error error;
    if (ours &&
        (pm_host_init(&ours->host, &error) != PM_OK ||
         pm_compile(&ours->host, (pm_bytes){pattern, size}, (pm_bytes){options, strlen(options)},
                    PM_BYTES, &ours->pattern, &error) != PM_OK ||
         pm_scan_new(ours->pattern, &ours->scan) != PM_OK)) {
        ours_close(ours);
        return NULL;
    }
    return ours;
}

static size_t allowed_workers(void *ours)
{
    return ((const struct ours *)ours)->workers;
}

EXPORT bool ours_allow(struct ours *ours, size_t workers)
{
    ours->workers = workers;
    ours->host.context = ours;
    return (ours->host.workers = pm_workers_new(&ours->host, allowed_workers)) != NULL;
}

/* As a statement, it ends its threads. */
EXPORT int64_t ours_count(const struct ours *ours, const struct rows *rows)
{
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++) {
        uint64_t hits;
        if (pm_scan_count(ours->scan, row_at(rows, i), &hits) != PM_OK)
            return -1;
        total += (int64_t)hits;
    }
    pm_workers_stop(ours->host.workers);
    return total;
}

struct our_set {
    pm_host host;
    pm_set *set;
    pm_set_scan *scan;
};

EXPORT void our_set_close(struct our_set *ours)
{
    pm_set_scan_free(ours->scan);
    pm_set_free(ours->set);
    free(ours);
}

EXPORT struct our_set *our_set_open(const struct rows *patterns, const char *options)
{
    struct our_set *ours = calloc(1, sizeof *ours);
    if (!ours)
        return NULL;
    pm_error error;
    bool ok = pm_host_init(&ours->host, &error) == PM_OK &&
              pm_set_new(&ours->host, (pm_bytes){options, strlen(options)}, PM_BYTES, &ours->set,
                         &error) == PM_OK;
    for (size_t i = 0; i < patterns->count && ok; i++)
        ok = pm_set_add(ours->set, row_at(patterns, i), &error) == PM_OK;
    if (ok && pm_set_finish(ours->set, &error) == PM_OK &&
        pm_set_scan_new(ours->set, &ours->scan) == PM_OK)
        return ours;
    our_set_close(ours);
    return NULL;
}

EXPORT int64_t our_set_count(const struct our_set *ours, const struct rows *rows)
{
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++) {
        pm_hit hit;
        size_t member;
        pm_set_scan_start(ours->scan, row_at(rows, i));
        while (pm_set_scan_next(ours->scan, &hit, &member) == PM_OK)
            total++;
    }
    return total;
}

/* ---- glibc ---- */

EXPORT int64_t memmem_count(const char *pattern, size_t size, const struct rows *rows)
{
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++) {
        pm_bytes row = row_at(rows, i);
        const char *at = row.data, *end = at + row.size;
        for (; (at = memmem(at, (size_t)(end - at), pattern, size)); at++)
            total++;
    }
    return total;
}

/* ---- edlib ---- */

/* The least distance of the pattern from a substring, or -1 if that is above `most`. */
EXPORT int edlib_distance(const char *pattern, const char *text, size_t size, int most)
{
    EdlibAlignResult result =
        edlibAlign(pattern, (int)strlen(pattern), text, (int)size,
                   edlibNewAlignConfig(most, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0));
    edlibFreeAlignResult(result);
    return result.editDistance;
}

EXPORT int64_t edlib_rows_hit(const char *pattern, int most, const struct rows *rows)
{
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++)
        total += edlib_distance(pattern, row_at(rows, i).data, row_at(rows, i).size, most) >= 0;
    return total;
}

/* ---- Hyperscan ---- */

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

EXPORT void hyperscan_close(struct hyperscan *hyperscan)
{
    hs_free_scratch(hyperscan->scratch);
    hs_free_database(hyperscan->database);
    free(hyperscan);
}

/* With `sizes` the patterns are literals, otherwise regular expressions. */
EXPORT struct hyperscan *hyperscan_open(const char *const *patterns, const size_t *sizes,
                                        const unsigned *ids, unsigned count)
{
    struct hyperscan *hyperscan = calloc(1, sizeof *hyperscan);
    if (!hyperscan)
        return NULL;
    hs_compile_error_t *error = NULL;
    hs_database_t **database = &hyperscan->database;
    hs_error_t compiled =
        sizes ? hs_compile_lit_multi(patterns, NULL, ids, sizes, count, HS_MODE_BLOCK, NULL,
                                     database, &error)
              : hs_compile_multi(patterns, NULL, ids, count, HS_MODE_BLOCK, NULL, database, &error);
    if (compiled == HS_SUCCESS && hs_alloc_scratch(*database, &hyperscan->scratch) == HS_SUCCESS)
        return hyperscan;
    hs_free_compile_error(error);
    hyperscan_close(hyperscan);
    return NULL;
}

static int count_hit(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                     void *total)
{
    (void)id, (void)from, (void)to, (void)flags;
    ++*(int64_t *)total;
    return 0;
}

EXPORT int64_t hyperscan_count(const struct hyperscan *hyperscan, const struct rows *rows)
{
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++) {
        pm_bytes row = row_at(rows, i);
        if (hs_scan(hyperscan->database, row.data, (unsigned)row.size, 0, hyperscan->scratch,
                    count_hit, &total) != HS_SUCCESS)
            return -1;
    }
    return total;
}

/* ---- PCRE2, with its JIT, on each row whole ---- */

struct expression {
    pcre2_code *code;
    pcre2_match_data *result;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
};

EXPORT void regex_close(struct expression *expression)
{
    pcre2_code_free(expression->code);
    pcre2_match_data_free(expression->result);
    pcre2_match_context_free(expression->context);
    pcre2_jit_stack_free(expression->stack);
    free(expression);
}

EXPORT struct expression *regex_open(const char *pattern)
{
    int failure;
    PCRE2_SIZE offset;
    struct expression *made = malloc(sizeof *made);
    if (!made)
        return NULL;
    *made = (struct expression){
        pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, 0, &failure, &offset, NULL),
        pcre2_match_data_create(1, NULL), pcre2_match_context_create(NULL),
        pcre2_jit_stack_create(1 << 15, 1 << 30, NULL)};
    if (!made->code || !made->result || !made->context || !made->stack ||
        pcre2_jit_compile(made->code, PCRE2_JIT_COMPLETE) != 0) {
        regex_close(made);
        return NULL;
    }
    pcre2_jit_stack_assign(made->context, NULL, made->stack);
    pcre2_set_match_limit(made->context, UINT32_MAX);
    return made;
}

EXPORT int64_t regex_count(const struct expression *expression, const struct rows *rows)
{
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(expression->result);
    int64_t total = 0;
    for (size_t i = 0; i < rows->count; i++) {
        pm_bytes row = row_at(rows, i);
        int outcome;
        for (size_t from = 0;
             (outcome = pcre2_jit_match(expression->code, row.data, row.size, from, PCRE2_NOTEMPTY,
                                        expression->result, expression->context)) >= 0;
             from = bounds[1])
            total++;
        if (outcome != PCRE2_ERROR_NOMATCH)
            return -1;
    }
    return total;
}
