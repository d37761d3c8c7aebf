/* Every combination of options against the brute-force contract, on every instruction set. */
#include "search/words.h"
#include "simd/kernels.h"
#include "support/random_search.h"

enum { LONGEST_TEXT = 90000 };

/* By option: the searches that had it, and hits. */
static size_t tried[PM_OPTION_COUNT];

static void note_options(const struct search *search)
{
    struct pm_options options;
    pm_error error;
    require(pm_options_parse(pm_string_bytes(options_of(search)), &options, &error) == PM_OK,
            "parsing");
    for (size_t option = 0; option < PM_OPTION_COUNT; option++)
        tried[option] += options.has[option];
}

/* A new option fails this until draw_options draws it, and so until the contract knows it. */
static void check_that_all_were_drawn(void)
{
    /* These have engines or layers, and tests of their own; sql/options.test draws them too. */
    static const bool elsewhere[PM_OPTION_COUNT] = {
        PM_LIST(AUTO),    PM_LIST(ALGORITHM), PM_LIST(TRANSLATE), PM_LIST(CODE), PM_LIST(REGEX),
        PM_LIST(MATRIX),  PM_LIST(PSEUDO),    PM_LIST(GC),        PM_LIST(P),    PM_LIST(SCORE),
        PM_LIST(LONGEST), PM_LIST(ANNEAL),    PM_LIST(BEST)};
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++)
        if (!elsewhere[option])
            check(tried[option] >= 20, "the random searches draw '%s'", pm_option_name(option));
}

/* Goes on until a quarter of so many rounds had hits, and fails if that takes far too long. */
static bool many_rounds(const pm_host *host, size_t rounds, size_t longest_text,
                        size_t longest_pattern, size_t most_errors)
{
    static struct search search;
    static uint32_t letters[LONGEST_TEXT];
    size_t with_hits = 0;
    rounds = rounds_of(rounds);
    for (size_t round = 0; round < rounds || with_hits <= rounds / 4; round++) {
        size_t hits;
        draw_options(&search, most_errors);
        draw_items(&search, longest_pattern);
        struct text text = {
            letters,
            draw_length(&search, longest_text > 1000 ? longest_text / 2 : 0, longest_text)};
        draw_text(&search, text);
        if (round == 4 * rounds + 20 || !follows_contract(host, &search, text, &hits))
            return false;
        with_hits += hits > 0;
        if (hits > 0)
            note_options(&search);
    }
    return true;
}

/* More mismatches than a byte counts, which random options seldom have. */
static bool many_mismatches(const pm_host *host)
{
    static struct search search;
    static uint32_t letters[3000];
    size_t hits = 0;
    for (size_t round = 0; round < 4 || hits == 0; round++) {
        do
            draw_options(&search, 400);
        while (search.mismatches < 128 || search.gaps || search.prosite || search.anchors ||
               search.partial3 || search.partial5);
        draw_items(&search, 1100);
        struct text text = {letters, random_between(1500, PM_COUNT_OF(letters))};
        draw_text(&search, text);
        if (!follows_contract(host, &search, text, &hits))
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
        check(many_rounds(host, 6000, 16, 6, 2), "%s: tiny texts", name);
        check(many_rounds(host, 3000, 250, 24, 3), "%s: primers in reads", name);
        check(many_rounds(host, 200, 700, 140, 12), "%s: around the word size", name);
        check(many_rounds(host, 20, 2000, 1100, 4), "%s: long patterns", name);
        check(many_rounds(host, 10, 1200, 600, 150), "%s: many errors", name);
        check(many_mismatches(host), "%s: many mismatches", name);
        check(many_rounds(host, 12, LONGEST_TEXT, 20, 2), "%s: many windows", name);
    }
    check_that_all_were_drawn();
    return finish_checks();
}
