/* Every published algorithm against the naive search, and its tables against their definitions. */
#include "engine/published/window.h"
#include "support/reference.h"

#include <stdio.h>

enum { LONGEST_TEXT = 300000 };

static uint8_t text[LONGEST_TEXT], pattern[LONGEST_TEXT];
static pm_host host;

static const char *const alphabets[] = {"A", "AC", "ACGT", "ACDEFGHIKLMNPQRSTVWY", "a\x80\xff", ""};

static bool agrees(const char *options, size_t size, size_t length)
{
    pm_bytes haystack = {text, size}, needle = {pattern, length};
    struct hits expected = naive_search(haystack, needle, false, false);
    bool right = search_gives(&host, haystack, needle, options, PM_BYTES, &expected);
    free_hits(&expected);
    return right;
}

static void draw_case(size_t size, size_t length, size_t longest_period)
{
    const char *alphabet = RANDOM_ITEM(alphabets);
    fill_periodic(text, size, alphabet, random_between(1, longest_period), random_below(6));
    draw_pattern(pattern, length, (pm_bytes){text, size}, alphabet);
}

static bool many_rounds(const char *name, size_t rounds, size_t longest_text, size_t shortest,
                        size_t longest, size_t longest_period)
{
    for (size_t round = 0; round < rounds; round++) {
        size_t size = random_between(longest_text > 100 ? longest_text / 2 : 0, longest_text);
        size_t length = random_between(shortest, longest);
        draw_case(size, length, longest_period);
        if (!agrees(name, size, length))
            return false;
    }
    return true;
}

static bool any_order_is_exact(void)
{
    for (size_t round = 0; round < 2000; round++) {
        size_t length = random_between(1, 12), order[12] = {0};
        for (size_t i = 0; i < length; i++) {
            size_t place = random_below(i + 1);
            order[i] = order[place];
            order[place] = i + 1;
        }
        char options[64];
        struct pm_line line = {options, sizeof options};
        for (size_t i = 0; i < length; i++)
            pm_line_add(&line, "%s%zu", i ? ":" : "order=", order[i]);
        draw_case(80, length, 8);
        if (!agrees(options, 80, length))
            return false;
    }
    return true;
}

/* The strong rule, straight from its definition. */
static size_t good_suffix_shift(size_t length, size_t rest)
{
    for (size_t shift = 1;; shift++) {
        bool suits = rest <= shift || pattern[rest - 1 - shift] != pattern[rest - 1];
        for (size_t i = pm_max(rest, shift); i < length; i++)
            suits &= pattern[i - shift] == pattern[i];
        if (suits)
            return shift;
    }
}

static bool good_suffix_is_least(void)
{
    bool right = true;
    for (size_t round = 0; round < 5000 && right; round++) {
        struct pm_arena arena = {.host = &host};
        struct pm_request request = {&arena, .pattern = pattern, .length = random_between(1, 14)};
        const uint32_t *shifts;
        fill_random(pattern, request.length, round % 2 ? "ab" : "aabc");
        require(pm_prepare_good_suffix(&request, &shifts) == PM_OK, "building the table");
        for (size_t rest = 0; rest <= request.length; rest++)
            right &= shifts[rest] == good_suffix_shift(request.length, rest);
        pm_arena_free(&arena);
    }
    return right;
}

/* Figure 2.1 of Affara and others. */
static bool table_d_is_the_papers(void)
{
    struct pm_arena arena = {.host = &host};
    struct pm_request request = {&arena, .pattern = (const uint8_t *)"GCAGAGAG", .length = 8};
    struct pm_rightmost table;
    char cells[64];
    struct pm_line line = {cells, sizeof cells};
    require(pm_prepare_rightmost(&request, &table) == PM_OK, "building the table");
    for (size_t position = 1; position <= 8; position++)
        for (const char *letter = "ACGT"; *letter; letter++)
            pm_line_add(&line, "%s%zu", *letter == 'A' ? " " : "",
                        pm_rightmost_before(&table, position, (uint8_t)*letter));
    pm_arena_free(&arena);
    return strcmp(cells, " 0000 0010 0210 3210 3240 5240 5260 7260") == 0;
}

int main(void)
{
    pm_error error;
    require(pm_host_init(&host, &error) == PM_OK, "a host");
    for (size_t i = 0; pm_algorithm_at(i); i++) {
        const char *name = pm_algorithm_at(i)->name;
        check(many_rounds(name, 600, 40, 1, 9, 40), "%s: short texts", name);
        check(many_rounds(name, 300, 400, 1, 24, 6), "%s: short periods", name);
        check(many_rounds(name, 40, 1500, 60, 70, 90), "%s: around the word size", name);
        check(many_rounds(name, 10, 3000, 250, 600, 900), "%s: long patterns", name);
        check(many_rounds(name, 2, 24000, 10000, 11000, 5000), "%s: 10,000 letters", name);
        check(many_rounds(name, 2, LONGEST_TEXT, 3, 30, 50), "%s: across chunks", name);
    }
    check(any_order_is_exact(), "random orders");
    check(good_suffix_is_least(), "the good-suffix table");
    check(table_d_is_the_papers(), "table D");
    return finish_checks();
}
