/* The tuned exact search against the naive one, on every instruction set. */
#include "base/utf8.h"
#include "engine/literal/internal.h"
#include "simd/kernels.h"
#include "support/reference.h"

#include <stdio.h>

enum { LONGEST_TEXT = 700000, LONGEST_PATTERN = 3000 };

static uint8_t text[LONGEST_TEXT], pattern[LONGEST_PATTERN];

/* '@', '[', '`' and '{' differ from their neighbours as the cases do, but are not letters. */
static const char *const alphabets[] = {
    "A", "AC", "ACGT", "aAcC", "ACDEFGHIKLMNPQRSTVWY", "aAzZ@`[{\xc1\xe1", "the quick", ""};

static bool agrees(const pm_host *host, size_t size, size_t length)
{
    bool nocase = random_below(3) == 0, nooverlap = random_below(4) == 0;
    char options[32];
    (void)snprintf(options, sizeof options, "%s %s", nocase ? "nocase" : "",
                   nooverlap ? "nooverlap" : "");
    pm_bytes haystack = {text, size}, needle = {pattern, length};
    struct hits expected = naive_search(haystack, needle, nocase, nooverlap);
    bool right = search_gives(host, haystack, needle, options, PM_BYTES, &expected);
    free_hits(&expected);
    return right;
}

static bool every_small_size(const pm_host *host)
{
    for (size_t size = 0; size <= 200; size++) {
        for (size_t length = 1; length <= size + 1; length += 1 + length / 8) {
            const char *alphabet = RANDOM_ITEM(alphabets);
            fill_random(text, size, alphabet);
            draw_pattern(pattern, length, (pm_bytes){text, size}, alphabet);
            if (!agrees(host, size, length))
                return false;
        }
    }
    return true;
}

static bool many_rounds(const pm_host *host, size_t rounds, size_t longest_text,
                        size_t longest_pattern, size_t longest_period)
{
    for (size_t round = 0; round < rounds; round++) {
        const char *alphabet = RANDOM_ITEM(alphabets);
        size_t size = random_between(longest_text / 2, longest_text);
        size_t length = random_between(1, random_between(1, longest_pattern));
        fill_periodic(text, size, alphabet, random_between(1, longest_period), random_below(30));
        draw_pattern(pattern, length, (pm_bytes){text, size}, alphabet);
        if (!agrees(host, size, length))
            return false;
    }
    return true;
}

/* The scan reaches Two-Way only in long repeats, so it gets every small binary case directly. */
static bool two_way_is_exact(void)
{
    enum { SIZE = 3000 };
    fill_random(text, SIZE, "ab");
    for (size_t length = 1; length <= 11; length++) {
        for (size_t bits = 0; bits < (size_t)1 << length; bits++) {
            for (size_t i = 0; i < length; i++)
                pattern[i] = bits >> i & 1 ? 'a' : 'b';
            struct pm_needle needle = {pattern, length, NULL};
            struct pm_two_way plan = pm_two_way_plan(&needle);
            size_t found = 0, expected = 0;
            for (size_t start = 0, known = 0; start + length <= SIZE;)
                found += pm_two_way_step(&plan, &needle, text, &start, &known);
            for (size_t start = 0; start + length <= SIZE; start++)
                expected += memcmp(text + start, pattern, length) == 0;
            if (found != expected)
                return false;
        }
    }
    return true;
}

static bool counts_letters(const pm_host *host)
{
    for (size_t size = 0; size < 400; size++) {
        fill_random(text, size, size % 2 ? "" : "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\xc3\xa9");
        size_t expected = 0;
        for (size_t i = 0; i < size; i++)
            expected += i == 0 || text[i] < 0x80 || text[i] > 0xbf;
        if (pm_utf8_length(host, guarded_copy((pm_bytes){text, size}).data, size) != expected)
            return false;
    }
    return true;
}

int main(void)
{
    pm_host hosts[MOST_HOSTS];
    size_t count = hosts_to_test(hosts);
    for (const pm_host *host = hosts; host < hosts + count; host++) {
        const char *name = host->kernels->name;
        check(every_small_size(host), "%s: every small size", name);
        check(many_rounds(host, 1500, 3000, 300, 3000), "%s: random text", name);
        check(many_rounds(host, 1500, 3000, 200, 7), "%s: short periods", name);
        check(many_rounds(host, 40, 40000, LONGEST_PATTERN, 200), "%s: long patterns", name);
        check(many_rounds(host, 12, LONGEST_TEXT, 90, 40), "%s: repeats across chunks", name);
        check(many_rounds(host, 8, LONGEST_TEXT, 150, LONGEST_TEXT), "%s: many chunks", name);
        check(counts_letters(host), "%s: letters of UTF-8", name);
    }
    check(two_way_is_exact(), "Two-Way on every short binary pattern");
    return finish_checks();
}
