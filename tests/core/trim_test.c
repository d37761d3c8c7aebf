/* pm_trim against a whole table of alignments, without any filter or cut-off. */
#include "lab/trim.h"
#include "support/check.h"

#include <stdio.h>

enum { LONGEST_ADAPTER = 140, LONGEST_READ = 700 };

struct job {
    uint8_t adapter[LONGEST_ADAPTER], read[LONGEST_READ];
    int length, size, percent, overlap;
    bool is_five_prime;
};

/* An alignment that lacks the adapter's first letters starts before the read. */
struct alignment {
    int errors, score, start, end, letters;
};

static bool matches(uint8_t code, uint8_t letter)
{
    letter = pm_to_upper(letter);
    return code == 'N' || code == letter || (code == 'R' && (letter == 'A' || letter == 'G'));
}

static void offer(const struct job *job, struct alignment found, int row, int end,
                  struct alignment *best)
{
    int first = found.start < 0 ? -found.start : 0, earning = 0;
    for (int i = first; i < row; i++)
        earning += job->adapter[i] != 'N';
    found.letters = row - first;
    found.end = end;
    if (found.letters < (job->overlap < job->length ? job->overlap : job->length) ||
        100 * found.errors > earning * job->percent)
        return;
    if (best->letters == 0 ||
        (found.score > best->score &&
         (found.letters > best->letters || found.start <= best->start + job->length / 2)))
        *best = found;
}

static struct alignment with_error(struct alignment before, int penalty)
{
    return (struct alignment){before.errors + 1, before.score - penalty, .start = before.start};
}

static struct alignment naive_best(const struct job *job)
{
    static struct alignment table[LONGEST_READ + 1][LONGEST_ADAPTER + 1];
    struct alignment best = {0};
    for (int row = 0; row <= job->length; row++)
        table[0][row] = job->is_five_prime ? (struct alignment){.start = -row}
                                           : (struct alignment){.errors = row};
    for (int end = 1; end <= job->size; end++) {
        struct alignment *column = table[end], *before = table[end - 1];
        column[0] = (struct alignment){.start = end};
        for (int row = 1; row <= job->length; row++) {
            column[row] = before[row - 1];
            column[row].score++;
            if (matches(job->adapter[row - 1], job->read[end - 1]))
                continue;
            column[row] = with_error(before[row - 1], 1);
            if (column[row - 1].errors + 1 < column[row].errors)
                column[row] = with_error(column[row - 1], 2);
            if (before[row].errors + 1 < column[row].errors)
                column[row] = with_error(before[row], 2);
        }
        offer(job, column[job->length], job->length, end, &best);
    }
    for (int row = job->length - 1; row > 0 && !job->is_five_prime && job->size > 0; row--)
        offer(job, table[job->size][row], row, job->size, &best);
    return best;
}

/* Writes the adapter, with errors, over the read from a place that may lie outside it. */
static void plant(struct job *job)
{
    int at = (int)random_below((size_t)job->size + (size_t)job->length) - job->length + 1;
    size_t rarity = random_between(5, 60);
    for (int i = 0; i < job->length && at < job->size; i++, at++) {
        size_t error = random_below(3 * rarity);
        at += (error == 0) - (error == 1);
        if (at >= 0 && at < job->size && error > 2 && job->adapter[i] != 'N')
            job->read[at] = job->adapter[i] == 'R' ? 'g' : job->adapter[i];
    }
}

static void draw_read(struct job *job, const char *alphabet)
{
    job->size = (int)random_below(random_below(8) ? 160 : LONGEST_READ);
    fill_random(job->read, (size_t)job->size, random_below(9) ? alphabet : "ACGTacgtN");
    for (size_t copies = random_below(4); copies > 0 && job->size > 0; copies--)
        plant(job);
}

static bool agrees(struct pm_trimmer *trimmer, const struct job *job, size_t *found)
{
    struct pm_trimmed got;
    pm_error error;
    struct alignment best = naive_best(job);
    pm_bytes read = guarded_copy((pm_bytes){job->read, (size_t)job->size});
    require(pm_trim(trimmer, read, NULL, &got, &error) == PM_OK, "trimming");
    *found += best.letters > 0;
    return got.from == (size_t)(best.letters && job->is_five_prime ? best.end : 0) &&
           got.until == (size_t)(best.letters && !job->is_five_prime ? best.start : job->size) &&
           got.distances[job->is_five_prime ? PM_ADAPTER5 : PM_ADAPTER3] ==
               (best.letters ? (size_t)best.errors : SIZE_MAX);
}

static bool check_adapter(const pm_host *host, size_t *found)
{
    static const char *const alphabets[] = {"ACGT", "ACGT", "ACGT", "AC", "AAAAAC"};
    static const int percents[] = {0, 5, 10, 10, 10, 15, 20, 30};
    const char *alphabet = RANDOM_ITEM(alphabets);
    struct job job = {.length = (int)random_between(1, random_below(6) ? 45 : LONGEST_ADAPTER),
                      .percent = RANDOM_ITEM(percents),
                      .overlap = (int)random_between(1, 12),
                      .is_five_prime = random_below(2)};
    fill_periodic(job.adapter, (size_t)job.length, alphabet,
                  random_below(4) ? (size_t)job.length : random_between(1, 4), random_below(2));
    for (size_t codes = random_below(4) ? 0 : random_below(20); codes > 0 && job.length > 1;
         codes--)
        job.adapter[random_between(1, (size_t)job.length - 1)] = codes % 4 ? 'N' : 'R';
    char words[LONGEST_ADAPTER + 50];
    (void)snprintf(words, sizeof words, "adapter%d=%.*s errors=%d%% overlap=%d",
                   job.is_five_prime ? 5 : 3, job.length, job.adapter, job.percent, job.overlap);
    struct pm_trimmer *trimmer;
    pm_error error;
    require(pm_trimmer_new(host, pm_string_bytes(words), &trimmer, &error) == PM_OK, words);
    bool is_right = true;
    for (size_t reads = 0; reads < 25 && is_right; reads++) {
        draw_read(&job, alphabet);
        if (!(is_right = agrees(trimmer, &job, found)))
            printf("'%s' on %.*s\n", words, job.size, job.read);
    }
    pm_trimmer_free(trimmer);
    return is_right;
}

int main(void)
{
    pm_host hosts[MOST_HOSTS];
    for (size_t i = hosts_to_test(hosts); i-- > 0;) {
        size_t rounds = rounds_of(800), done = 0, found = 0;
        while (done < rounds && check_adapter(&hosts[i], &found))
            done++;
        check(done == rounds && found > 8 * rounds, "random reads on host %zu", i);
    }
    return finish_checks();
}
