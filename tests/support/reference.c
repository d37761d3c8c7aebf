/* See reference.h. */
#include "support/reference.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

void add_hit(struct hits *hits, pm_hit hit)
{
    if (hits->count == hits->capacity) {
        hits->capacity = 2 * hits->capacity + 16;
        hits->at = realloc(hits->at, hits->capacity * sizeof hit);
    }
    require(hits->at != NULL, "memory for hits");
    hits->at[hits->count++] = hit;
}

void free_hits(struct hits *hits)
{
    free(hits->at);
    *hits = (struct hits){0};
}

static int compare_hits(const void *left, const void *right)
{
    const pm_hit *a = left, *b = right;
    const size_t keys[2][4] = {{a->start, a->end, (size_t)a->strand, a->offset},
                               {b->start, b->end, (size_t)b->strand, b->offset}};
    for (size_t i = 0; i < 4; i++)
        if (keys[0][i] != keys[1][i])
            return keys[0][i] < keys[1][i] ? -1 : 1;
    return 0;
}

void sort_hits(struct hits *hits)
{
    if (hits->count)
        qsort(hits->at, hits->count, sizeof *hits->at, compare_hits);
}

bool hits_equal(const pm_hit *a, const pm_hit *b)
{
    return a->start == b->start && a->end == b->end && a->strand == b->strand &&
           a->distance == b->distance;
}

struct hits naive_search(pm_bytes text, pm_bytes pattern, bool nocase, bool nooverlap)
{
    const uint8_t *y = text.data, *x = pattern.data;
    struct hits hits = {0};
    for (size_t start = 0; start + pattern.size <= text.size; start++) {
        size_t i = 0;
        while (i < pattern.size &&
               (y[start + i] == x[i] || (nocase && tolower(y[start + i]) == tolower(x[i]))))
            i++;
        if (i < pattern.size)
            continue;
        add_hit(&hits, (pm_hit){.start = start, .end = start + i, .strand = '+'});
        if (nooverlap)
            start += pattern.size - 1;
    }
    return hits;
}

static void print_hit(const char *label, const pm_hit *hit)
{
    if (hit)
        printf("  %s %c%zu..%zu~%zu\n", label, hit->strand, hit->start + 1, hit->end,
               hit->distance);
    else
        printf("  %s no more hits\n", label);
}

static bool lists(pm_scan *scan, pm_bytes text, const struct hits *expected)
{
    pm_scan_start(scan, text);
    for (size_t i = 0;; i++) {
        pm_hit hit;
        pm_status status = pm_scan_next(scan, &hit);
        const pm_hit *wanted = i < expected->count ? &expected->at[i] : NULL;
        if (status == PM_DONE && !wanted)
            return true;
        if (status != PM_OK || !wanted || !hits_equal(&hit, wanted)) {
            print_hit("expected", wanted);
            print_hit("got", status == PM_OK ? &hit : NULL);
            return false;
        }
    }
}

/* Leaves a search half done, which must not affect the next. */
static void abandon_a_search(pm_scan *scan, pm_bytes text)
{
    pm_hit hit;
    pm_scan_start(scan, (pm_bytes){text.data, text.size - text.size / 3});
    (void)pm_scan_next(scan, &hit);
}

bool search_gives(const pm_host *host, pm_bytes text, pm_bytes pattern, const char *options,
                  pm_unit unit, const struct hits *expected)
{
    pm_pattern *compiled;
    pm_scan *scan = NULL;
    pm_error error = {""};
    uint64_t count = 0;
    bool right = pm_compile(host, guarded_copy(pattern), pm_string_bytes(options), unit, &compiled,
                            &error) == PM_OK &&
                 pm_scan_new(compiled, &scan) == PM_OK;
    if (right) {
        pm_bytes guarded = guarded_copy(text);
        abandon_a_search(scan, guarded);
        right = lists(scan, guarded, expected) && pm_scan_count(scan, guarded, &count) == PM_OK &&
                count == expected->count;
    }
    if (!right)
        printf("  '%.*s' (%zu bytes), '%s', in '%.*s' (%zu bytes) %s\n",
               (int)pm_min(pattern.size, 200), (const char *)pattern.data, pattern.size, options,
               (int)pm_min(text.size, 300), (const char *)text.data, text.size, error.message);
    pm_scan_free(scan);
    pm_pattern_free(compiled);
    return right;
}
