/* Every kernel against the naive search: a line of pattern, then a text. */
#include "fuzz/fuzz.h"
#include "support/reference.h"

static void compare(const pm_host *host, pm_bytes text, pm_bytes pattern, const char *options,
                    bool nocase)
{
    struct hits expected = naive_search(text, pattern, nocase, false);
    insist(search_gives(host, text, pattern, options, PM_BYTES, &expected));
    free_hits(&expected);
}

/* With one mismatch, which runs the filter of motifs. */
static void compare_inexact(const pm_host *host, pm_bytes text, pm_bytes pattern)
{
    struct hits expected = {0};
    for (size_t start = 0; start + pattern.size <= text.size; start++) {
        size_t distance = 0;
        for (size_t i = 0; i < pattern.size; i++)
            distance +=
                ((const uint8_t *)text.data)[start + i] != ((const uint8_t *)pattern.data)[i];
        if (distance <= 1)
            add_hit(&expected,
                    (pm_hit){start, start + pattern.size, .distance = distance, .strand = '+'});
    }
    insist(search_gives(host, text, pattern, "mismatches=1", PM_BYTES, &expected));
    free_hits(&expected);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pm_bytes text = {data, size}, pattern = take_line(&text);
    pm_host hosts[MOST_HOSTS];
    for (size_t i = 0, count = hosts_to_test(hosts); i < count && pattern.size > 0; i++) {
        compare(&hosts[i], text, pattern, "", false);
        compare(&hosts[i], text, pattern, "nocase", true);
        if (pattern.size > 1)
            compare_inexact(&hosts[i], text, pattern);
    }
    for (size_t i = size % 4; pattern.size > 0 && i < 256; i += 4) {
        const pm_algorithm_info *algorithm = pm_algorithm_at(i);
        if (algorithm && (pattern.size < 24 || strcmp(algorithm->family, "scan order") != 0))
            compare(hosts, text, pattern, algorithm->name, false);
    }
    return 0;
}
