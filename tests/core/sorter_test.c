/* The sorter of postings against qsort. */
#include "packed/sorter.h"
#include "support/check.h"

#include <stdlib.h>

static int compare_postings(const void *a, const void *b)
{
    pm_posting left = *(const pm_posting *)a, right = *(const pm_posting *)b;
    return (left > right) - (left < right);
}

static void fill_sorter(struct pm_sorter *sorter, const struct pm_scheme *scheme,
                        const pm_posting *postings, size_t count)
{
    pm_sorter_begin(sorter, scheme, count);
    pm_sorter_count(sorter, postings, count);
    require(pm_sorter_make_room(sorter) == PM_OK && pm_sorter_place(sorter, postings, count),
            "placing");
}

static bool gives(struct pm_sorter *sorter, const pm_posting *sorted, size_t total)
{
    for (size_t bucket = 0, count; bucket < sorter->buckets; bucket++) {
        const pm_posting *postings = pm_sorter_sort(sorter, bucket, &count);
        if (count > total || memcmp(postings, sorted, count * sizeof *sorted) != 0)
            return false;
        sorted += count;
        total -= count;
    }
    return total == 0;
}

/* Few bits that vary make many equal keys, and a few very large buckets. */
static void check_size(struct pm_sorter *sorter, enum pm_molecule molecule, size_t count,
                       uint32_t varying)
{
    struct pm_scheme scheme;
    pm_scheme_for(molecule, &scheme);
    pm_posting *postings = calloc(count + 1, sizeof *postings);
    require(postings, "allocating");
    for (size_t i = 0; i < count; i++)
        postings[i] =
            (uint64_t)(random_below((size_t)pm_largest_key(&scheme) + 1) & varying) << 32 | i;
    fill_sorter(sorter, &scheme, postings, count);
    bool is_full = !pm_sorter_place(sorter, postings, 1);
    qsort(postings, count, sizeof *postings, compare_postings);
    check(is_full && gives(sorter, postings, count), "%zu postings of molecule %d, bits %x", count,
          (int)molecule, varying);
    free(postings);
}

int main(void)
{
    static const size_t counts[] = {0, 1, 1000, 4096, 20000, 150000};
    static const uint32_t masks[] = {UINT32_MAX, 0x22082082, 0};
    pm_host host;
    pm_error error;
    require(pm_host_init(&host, &error) == PM_OK, "making a host");
    struct pm_sorter sorter = {.postings.host = &host, .spare.host = &host};
    for (enum pm_molecule molecule = PM_DNA; molecule <= PM_PROTEIN; molecule++) {
        for (size_t i = 0; i < PM_COUNT_OF(counts); i++)
            for (size_t j = 0; j < PM_COUNT_OF(masks); j++)
                check_size(&sorter, molecule, counts[i], masks[j]);
        check_size(&sorter, molecule, 1 << 21, UINT32_MAX);
    }
    pm_sorter_free(&sorter);
    return finish_checks();
}
