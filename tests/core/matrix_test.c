/* `matrix` against every window scored by the manual's formula. A p-value comes from listing all
 * words of a narrow matrix, and from a table of all scores for a wide one. */
#include "base/message.h"
#include "support/every_way.h"
#include "support/genetics.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_MEMBERS = 30, WIDEST = 100, NARROW = 7, LONGEST_TEXT = 300000 };

struct matrix {
    size_t width;
    long scores[WIDEST][4], lowest, highest; /* thousandths */
    double *tail;                            /* by a score's height above the lowest */
    char text[WIDEST * 30];
};

static pm_host host;
static struct matrix members[MOST_MEMBERS];
static pm_bytes text;
static double background[4];
static size_t hits_seen;

static void count_words(struct matrix *matrix)
{
    for (size_t word = 0; word < (size_t)1 << 2 * matrix->width; word++) {
        long score = 0;
        double chance = 1;
        for (size_t i = 0; i < matrix->width; i++) {
            score += matrix->scores[i][word >> 2 * i & 3];
            chance *= background[word >> 2 * i & 3];
        }
        matrix->tail[score - matrix->lowest] += chance;
    }
}

static long least_of(const long scores[4])
{
    return (long)fmin(fmin((double)scores[0], (double)scores[1]),
                      fmin((double)scores[2], (double)scores[3]));
}

static void add_up_positions(struct matrix *matrix, size_t size)
{
    double *next = malloc(size * sizeof *next);
    require(next != NULL, "memory");
    matrix->tail[0] = 1;
    for (size_t i = 0, reached = 1; i < matrix->width; i++) {
        size_t before = reached;
        reached = pm_min(reached + 30000, size);
        memset(next, 0, reached * sizeof *next);
        for (size_t base = 0; base < 4; base++)
            for (size_t at = 0,
                        step = (size_t)(matrix->scores[i][base] - least_of(matrix->scores[i]));
                 at < before && at + step < size; at++)
                next[at + step] += matrix->tail[at] * background[base];
        memcpy(matrix->tail, next, reached * sizeof *next);
    }
    free(next);
}

static void draw_matrix(struct matrix *matrix, size_t widest, double pseudo)
{
    struct pm_line line = {matrix->text, sizeof matrix->text};
    *matrix = (struct matrix){.width = random_between(1, widest)};
    pm_line_add(&line, "A C G T");
    for (size_t i = 0, sites = random_between(2, widest > 30 ? 5 : 300); i < matrix->width; i++) {
        size_t counts[4] = {0}, favourite = random_below(4), bias = random_below(11);
        for (size_t site = 0; site < sites; site++)
            counts[random_below(10) < bias ? favourite : random_below(4)]++;
        pm_line_add(&line, "\n%zu %zu %zu %zu", counts[0], counts[1], counts[2], counts[3]);
        long most = -100000;
        for (size_t base = 0; base < 4; base++) {
            double share =
                ((double)counts[base] + pseudo * background[base]) / ((double)sites + pseudo);
            matrix->scores[i][base] = lround(1000 * log2(share / background[base]));
            most = matrix->scores[i][base] > most ? matrix->scores[i][base] : most;
        }
        matrix->highest += most;
        matrix->lowest += least_of(matrix->scores[i]);
    }
    size_t size = (size_t)(matrix->highest - matrix->lowest) + 1;
    require((matrix->tail = calloc(size, sizeof(double))) != NULL, "memory");
    if (matrix->width <= NARROW)
        count_words(matrix);
    else
        add_up_positions(matrix, size);
    while (--size > 0)
        matrix->tail[size - 1] += matrix->tail[size];
}

static bool score_window(const pm_hit *hit, long *score)
{
    const struct matrix *matrix = &members[hit->offset];
    *score = 0;
    for (size_t i = 0; i < matrix->width; i++) {
        const char *bases = bases_of(
            ((const uint8_t *)
                 text.data)[(hit->strand == '+' ? hit->start + i : hit->end - 1 - i) % text.size]);
        if (strlen(bases) != 1)
            return false;
        *score += matrix->scores[i][strcspn(hit->strand == '+' ? "ACGT" : "TGCA", bases)];
    }
    return true;
}

static double rating_of(const pm_hit *hit, pm_rating rating)
{
    long score;
    require(score_window(hit, &score), "a window of bases");
    return rating == PM_SCORE ? (double)score / 1000
                              : members[hit->offset].tail[score - members[hit->offset].lowest];
}

/* Mostly the best base at each position. */
static void plant(const struct matrix *matrix, uint8_t *at)
{
    for (size_t i = 0; i < matrix->width; i++) {
        size_t best = 0;
        for (size_t base = 1; base < 4; base++)
            best = matrix->scores[i][base] > matrix->scores[i][best] ? base : best;
        at[i] = random_below(8) ? (uint8_t) "ACGT"[best] : at[i];
    }
    if (random_below(2))
        pm_reverse_complement(at, matrix->width, PM_BYTES);
}

static bool random_search_is_right(size_t count, size_t widest, size_t size)
{
    static const double chances[] = {1, 0.25, 0.0625, 0.01, 0.001, 0.0001, 1e-7},
                        pseudos[] = {0.1, 0.8, 4};
    static const char *const choices[] = {"both", "both", "+", "-"};
    static uint8_t bytes[LONGEST_TEXT];
    size_t gc = random_below(2) ? 50 : random_between(20, 80), threshold = random_below(3),
           percent = random_below(101);
    double p = RANDOM_ITEM(chances), pseudo = RANDOM_ITEM(pseudos);
    long least = (long)random_below(14000) - 4000;
    bool circular = random_below(4) == 0, nooverlap = random_below(4) == 0;
    const char *strands = RANDOM_ITEM(choices);
    char options[200];
    struct pm_line line = {options, sizeof options};
    pm_line_add(&line, "matrix gc=%zu pseudo=%g strand=%s%s%s ", gc, pseudo, strands,
                circular ? " circular" : "", nooverlap ? " nooverlap" : "");
    pm_line_add(&line,
                threshold == 0   ? "p=%g"
                : threshold == 1 ? "score=%g"
                                 : "score=%g%%",
                threshold == 0   ? p
                : threshold == 1 ? (double)least / 1000
                                 : (double)percent);
    background[1] = background[2] = (double)gc / 200;
    background[0] = background[3] = (double)(100 - gc) / 200;

    pm_bytes patterns[MOST_MEMBERS];
    text = (pm_bytes){bytes, size};
    fill_random(bytes, size,
                random_below(2) ? "ACGT" : "ACGTACGTACGTACGTacgtuUACGTACGTACGTACGTacgtNR-");
    for (size_t i = 0; i < count; i++) {
        draw_matrix(&members[i], widest, pseudo);
        patterns[i] = pm_string_bytes(members[i].text);
        for (size_t copies = 3; copies > 0 && size >= members[i].width; copies--)
            plant(&members[i], bytes + (copies == 1 ? size - members[i].width
                                                    : random_below(size - members[i].width + 1)));
    }
    struct hits expected = {0};
    for (size_t i = 0; i < 2 * count * size; i++) {
        const struct matrix *matrix = &members[i / 2 / size];
        pm_hit hit = {i / 2 % size, i / 2 % size + matrix->width, i / 2 / size, 0, "+-"[i % 2]};
        long score;
        if ((circular ? matrix->width : hit.end) > size ||
            (*strands != 'b' && *strands != hit.strand) || !score_window(&hit, &score))
            continue;
        if (threshold == 0   ? matrix->tail[score - matrix->lowest] <= p * (1 + 1e-12)
            : threshold == 1 ? score >= least
                             : 100 * (score - matrix->lowest) >=
                                   (long)percent * (matrix->highest - matrix->lowest))
            add_hit(&expected, hit);
    }
    if (nooverlap)
        drop_overlaps(&expected);
    hits_seen += expected.count;
    bool right =
        every_way_gives(&host, &(struct joint_search){options, patterns, count, PM_UTF8, rating_of},
                        text, &expected);
    for (size_t i = 0; i < count; i++)
        free(members[i].tail);
    return right;
}

int main(void)
{
    static const struct {
        size_t rounds, most_members, widest, longest;
    } kinds[] = {{450, 1, NARROW, 20},
                 {300, 1, 16, 1200},
                 {15, 1, WIDEST, 3000},
                 {15, MOST_MEMBERS, 10, 9000},
                 {6, 2, 12, LONGEST_TEXT}};
    pm_host hosts[MOST_HOSTS];
    size_t host_count = hosts_to_test(hosts);
    for (size_t i = 0; i < PM_COUNT_OF(kinds); i++) {
        bool right = true;
        hits_seen = 0;
        for (size_t round = rounds_of(kinds[i].rounds); round > 0 && right; round--) {
            host = hosts[round % host_count];
            right = random_search_is_right(random_between(1, kinds[i].most_members),
                                           kinds[i].widest, random_between(1, kinds[i].longest));
        }
        check(right && hits_seen > 0, "up to %zu matrices of up to %zu positions",
              kinds[i].most_members, kinds[i].widest);
    }
    return finish_checks();
}
