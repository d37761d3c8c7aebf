/* A set must give the hits of its members, merged. Each member's own are held to the contract in
 * motif_test.c; here small sets are also held to it directly. */
#include "search/set_lanes.h"
#include "search/set_neighbours.h"
#include "simd/kernels.h"
#include "support/random_search.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_TEXT = 300000 };

static pm_host host, hosts[MOST_HOSTS];
static size_t host_count;
static size_t sets_with_tables, sets_with_keywords, sets_with_regions, anchored_with_tables;
static size_t sets_with_bitplanes, sets_with_lanes, sets_with_gates, sets_with_flanks;

/* The expected hits keep their member in `offset`. */
static void add_own_hits(pm_bytes pattern, const char *options, pm_bytes text, size_t member,
                         struct hits *hits)
{
    pm_pattern *compiled;
    pm_scan *scan = NULL;
    pm_error error;
    require(pm_compile(&host, pattern, pm_string_bytes(options), PM_UTF8, &compiled, &error) ==
                    PM_OK &&
                pm_scan_new(compiled, &scan) == PM_OK,
            "compiling a member");
    force_bitplanes(compiled, false, text.size);
    pm_scan_start(scan, text);
    for (pm_hit hit; pm_scan_next(scan, &hit) == PM_OK; add_hit(hits, hit))
        hit.offset = member;
    pm_scan_free(scan);
    pm_pattern_free(compiled);
}

static bool set_gives(pm_set *set, const char *options, pm_bytes text, struct hits *expected)
{
    pm_set_scan *scan = NULL;
    pm_error error;
    require(pm_set_finish(set, &error) == PM_OK, "finishing");
    if (random_below(3))
        force_lanes(set);
    require(pm_set_scan_new(set, &scan) == PM_OK, "a scan");
    sets_with_lanes += set->lanes != NULL;
    sets_with_gates += set->lanes && set->lanes->groups->gates[0].letters != UINT32_MAX;
    sets_with_flanks += set->flanks != NULL;
    sets_with_tables += set->table_count > 0;
    sets_with_keywords += set->keywords != NULL;
    sets_with_regions += set->table_count > 0 && set->way == PM_BY_REGIONS;
    anchored_with_tables += set->table_count > 0 && pm_is_anchored(set);
    sets_with_bitplanes += set->direct.costs.recipe.count > 0;
    sort_hits(expected);

    bool right = true;
    pm_hit hit;
    size_t member;
    /* Two searches without bit planes, and two with it. The first of each is left half done. */
    for (size_t round = 0; round < (set->direct.costs.recipe.count ? 4 : 2); round++) {
        size_t wanted = round % 2 ? expected->count : expected->count / 2;
        force_bitplanes(&set->direct, round >= 2, text.size);
        bool is_stored = host.kernels->is_ascii(text.data, text.size) && random_below(3) == 0;
        if (is_stored)
            pm_scan_start_stored((pm_scan *)scan, store_of(guarded_copy(text)), text.size);
        else
            pm_set_scan_start(scan, guarded_copy(text));
        for (size_t i = 0; i < wanted && right; i++) {
            right = pm_set_scan_next(scan, &hit, &member) == PM_OK &&
                    hits_equal(&hit, &expected->at[i]) && member == expected->at[i].offset;
            if (i == 0 && !is_stored)
                pm_set_scan_move(scan, guarded_copy(text).data);
        }
        right = right && (round % 2 == 0 || pm_set_scan_next(scan, &hit, &member) == PM_DONE);
    }
    if (!right)
        printf("  %s: %zu members, '%s', in '%.*s'\n", host.kernels->name, set->count, options,
               (int)pm_min(text.size, 200), (const char *)text.data);
    pm_set_scan_free(scan);
    pm_set_free(set);
    free_hits(expected);
    return right;
}

/* The instruction sets take turns. */
static pm_set *new_set(const char *options)
{
    static size_t turn;
    pm_set *set;
    pm_error error;
    host = hosts[turn++ % host_count];
    require(pm_set_new(&host, pm_string_bytes(options), PM_UTF8, &set, &error) == PM_OK, "a set");
    return set;
}

static bool random_set_is_right(size_t count, size_t length, size_t longest_pattern)
{
    static uint32_t letters[LONGEST_TEXT];
    static uint8_t bytes[4 * LONGEST_TEXT];
    struct search *members = calloc(count, sizeof *members);
    require(members != NULL, "memory");
    struct text text = {letters, length};
    draw_options(members, 2);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            memcpy(&members[i], &members[random_below(i)], sizeof *members);
        if (i == 0 || random_below(10))
            draw_items(&members[i], longest_pattern);
        (i == 0 ? draw_text : plant)(&members[i], text);
    }
    pm_bytes encoded = encode(text, bytes);
    pm_set *set = new_set(options_of(members));
    struct hits expected = {0};
    for (size_t i = 0; i < count; i++) {
        pm_error error;
        require(pm_set_add(set, pattern_of(&members[i]), &error) == PM_OK, "adding");
        if (length > 100) {
            add_own_hits(pattern_of(&members[i]), options_of(members), encoded, i, &expected);
            continue;
        }
        struct hits own = hits_by_contract(&members[i], text);
        for (size_t h = 0; h < own.count; h++) {
            own.at[h].offset = i;
            add_hit(&expected, own.at[h]);
        }
        free_hits(&own);
    }
    bool right = set_gives(set, options_of(members), encoded, &expected);
    free(members);
    return right;
}

static bool many_rounds(size_t rounds, size_t most_members, size_t longest_text,
                        size_t longest_pattern)
{
    for (size_t round = 0; round < rounds_of(rounds); round++)
        if (!random_set_is_right(random_between(1, most_members), random_between(1, longest_text),
                                 longest_pattern))
            return false;
    return true;
}

/* Pieces of a repetitive text share their prefixes, hold each other, and hit almost everywhere. */
static bool pieces_of_repeats(const char *options, size_t count, size_t size, size_t period)
{
    static uint8_t text[LONGEST_TEXT];
    uint8_t pattern[120];
    pm_set *set = new_set(options);
    struct hits expected = {0};
    fill_periodic(text, size, "ACGT", period, 30);
    for (size_t i = 0; i < count; i++) {
        pm_bytes piece = {pattern, random_between(3, sizeof pattern)};
        pm_error error;
        draw_pattern(pattern, piece.size, (pm_bytes){text, size}, "ACGT");
        require(pm_set_add(set, piece, &error) == PM_OK, "adding");
        add_own_hits(piece, options, (pm_bytes){text, size}, i, &expected);
    }
    return set_gives(set, options, (pm_bytes){text, size}, &expected);
}

/* Many copies of a few pieces crowd their seeds, and the automaton has little text to read. */
static bool copies_of_pieces(const char *options, size_t shortest)
{
    static uint8_t text[40000];
    pm_set *set = new_set(options);
    struct hits expected = {0};
    fill_random(text, sizeof text, "ACGTacgt");
    for (size_t i = 0; i < 2000; i++) {
        size_t length = shortest + i % 9, kind = i % 18;
        pm_bytes piece = {text + (kind == 1 ? sizeof text - length : kind * kind * 111), length};
        pm_error error;
        require(pm_set_add(set, piece, &error) == PM_OK, "adding");
        add_own_hits(piece, options, (pm_bytes){text, sizeof text}, i, &expected);
    }
    size_t before = sets_with_keywords;
    return set_gives(set, options, (pm_bytes){text, sizeof text}, &expected) &&
           sets_with_keywords > before;
}

/* Joined, the rows of a store keep the hits with gaps that each has by itself. */
static bool joined_rows_are_right(size_t *all_hits)
{
    static struct search search;
    static uint32_t letters[1500];
    static uint8_t bytes[4 * PM_COUNT_OF(letters)];
    struct text text = {letters, PM_COUNT_OF(letters)};
    pm_bytes joined;
    do {
        draw_options(&search, 3);
        draw_items(&search, 24);
        draw_text(&search, text);
        for (size_t copies = 0; copies < 20; copies++)
            plant(&search, text);
        joined = encode(text, bytes);
    } while (!search.dna || !(search.edits || search.gaps) || search.in_percent ||
             !is_handled_by(PM_PATH_INDEX_RUNS, &search) || joined.size > text.length ||
             search.exact5 + search.exact3 >= search.count);

    size_t ends[PM_COUNT_OF(letters)], rows = 0, member;
    struct hits expected = {0};
    for (size_t start = 0; start < text.length; start = ends[rows++]) {
        ends[rows] = pm_min(start + random_between(1, random_below(2) ? 6 : 200), text.length);
        struct hits own =
            hits_by_contract(&search, (struct text){letters + start, ends[rows] - start});
        for (pm_hit *hit = own.at; hit < own.at + own.count; hit++) {
            hit->start += start;
            hit->end += start;
            add_hit(&expected, *hit);
        }
        free_hits(&own);
    }
    pm_set *set = new_set(options_of(&search));
    pm_set_scan *scan = NULL;
    pm_error error;
    require(pm_set_add(set, pattern_of(&search), &error) == PM_OK &&
                pm_set_finish(set, &error) == PM_OK && pm_set_scan_new(set, &scan) == PM_OK,
            "a set of one");
    force_bitplanes(&set->direct, random_below(2), joined.size);
    struct pm_store store = store_of(guarded_copy(joined));
    store.row_ends = ends;
    store.row_count = rows;
    pm_scan_start_stored((pm_scan *)scan, store, joined.size);
    pm_hit hit;
    bool right = true;
    for (size_t i = 0; i < expected.count && right; i++)
        right = pm_set_scan_next(scan, &hit, &member) == PM_OK && hits_equal(&hit, &expected.at[i]);
    right = right && pm_set_scan_next(scan, &hit, &member) == PM_DONE;
    if (!right)
        printf("  joined: '%s', '%s'\n", (const char *)pattern_of(&search).data,
               options_of(&search));
    *all_hits += expected.count;
    pm_set_scan_free(scan);
    pm_set_free(set);
    free_hits(&expected);
    return right;
}

/* Barcodes, enough of them for seeds, that are near copies of either end of the text. */
static bool pieces_of_ends(const char *options, size_t count, size_t size)
{
    static uint8_t text[LONGEST_TEXT];
    pm_set *set = new_set(options);
    struct hits expected = {0};
    fill_random(text, size, "ACGT");
    for (size_t i = 0; i < count; i++) {
        uint8_t pattern[40];
        size_t length = random_between(8, pm_min(size - 2, sizeof pattern)),
               shift = random_below(3);
        memcpy(pattern, text + (i % 2 ? shift : size - length - shift), length);
        for (size_t flaws = random_below(3); flaws > 0; flaws--) {
            size_t at = random_below(length);
            if (random_below(2))
                memmove(pattern + at, pattern + at + 1, --length - at);
            else
                fill_random(pattern + at, 1, "ACGTN");
        }
        if (random_below(2))
            pm_reverse_complement(pattern, length, PM_BYTES);
        pm_error error;
        require(pm_set_add(set, (pm_bytes){pattern, length}, &error) == PM_OK, "adding");
        add_own_hits((pm_bytes){pattern, length}, options, (pm_bytes){text, size}, i, &expected);
    }
    size_t hits = expected.count;
    return set_gives(set, options, (pm_bytes){text, size}, &expected) && hits > 0;
}

/* Members that are near copies of parts of a random text. */
struct library {
    const char *options;
    size_t count, shortest, longest;
    size_t flaws;       /* the most in a member */
    const char *prefix; /* of every member, as the text has it in many places; or "" */
    const char *letters;
};

/* The flaws are often spread evenly, which leaves as few pieces unchanged as there can be. */
static size_t spoil(uint8_t *pattern, size_t length, size_t flaws, bool has_gaps)
{
    size_t step = random_below(2) ? length / (flaws + 1) : 0, spared = random_below(flaws + 1);
    for (size_t i = flaws + 1; i-- > 0;) {
        size_t at = step ? i * step + random_below(step) : random_below(length);
        size_t kind = has_gaps ? random_below(3) : 0;
        if (i == spared)
            continue;
        if (kind == 1)
            memmove(pattern + at, pattern + at + 1, --length - at);
        if (kind == 2)
            memmove(pattern + at + 1, pattern + at, length++ - at);
        if (kind != 1)
            pattern[at] = pattern[at] == 'A' ? 'C' : 'A';
    }
    return length;
}

static bool library_is_right(struct library library)
{
    static uint8_t text[12000], pattern[4000];
    size_t prefix = strlen(library.prefix);
    pm_set *set = new_set(library.options);
    struct hits expected = {0};
    fill_random(text, sizeof text, library.letters);
    for (size_t at = 0; at + prefix <= sizeof text; at += 60)
        memcpy(text + at, library.prefix, prefix);
    for (size_t i = 0; i < library.count; i++) {
        size_t length = random_between(library.shortest, library.longest);
        size_t start = i == 1 ? sizeof text - length : random_below(i ? sizeof text - length : 1);
        memcpy(pattern, text + (prefix ? start / 60 * 60 : start), length);
        length = spoil(pattern, length, random_between(library.flaws / 2, library.flaws),
                       strstr(library.options, "edits") || strstr(library.options, "gaps"));
        if (strstr(library.options, "exact"))
            memcpy(pattern, library.prefix, prefix);
        for (size_t at = 0; at < length && strstr(library.options, "wild"); at++)
            pattern[at] = pattern[at] == 'N' ? 'G' : pattern[at];
        if (!prefix && strstr(library.options, "dna") && random_below(2))
            pm_reverse_complement(pattern, length, PM_BYTES);
        if (strstr(library.options, "regex"))
            pattern[random_between(1, length - 1)] = (uint8_t) ".+*?|"[random_below(5)];
        pm_error error;
        require(pm_set_add(set, (pm_bytes){pattern, length}, &error) == PM_OK, "adding");
        add_own_hits((pm_bytes){pattern, length}, library.options, (pm_bytes){text, sizeof text}, i,
                     &expected);
    }
    size_t hits = expected.count;
    return set_gives(set, library.options, (pm_bytes){text, sizeof text}, &expected) &&
           hits > library.count / 8;
}

enum { TEXT_BESIDE = 12 };

/* The least errors with which all of a pattern aligns with the start of a text. */
static size_t errors_from_start(const uint8_t *pattern, size_t length,
                                const uint8_t text[TEXT_BESIDE], bool has_gaps)
{
    size_t table[PM_MOST_NEIGHBOURS + 1][TEXT_BESIDE + 1], gap = has_gaps ? 1 : 100, least = length;
    for (size_t row = 0; row <= length; row++) {
        for (size_t column = 0; column <= TEXT_BESIDE; column++) {
            size_t *cell = &table[row][column];
            *cell = (row + column) * gap;
            if (row > 0 && column > 0)
                *cell = pm_min(table[row - 1][column - 1] + (pattern[row - 1] != text[column - 1]),
                               pm_min(table[row - 1][column], cell[-1]) + gap);
            least = row == length ? pm_min(least, *cell) : least;
        }
    }
    return least;
}

/* With gaps, the test may also pass what would fit if the text went on well after eight letters. */
static bool neighbours_are_tested_rightly(void)
{
    for (size_t round = 0; round < rounds_of(6000); round++) {
        uint8_t text[TEXT_BESIDE], pattern[TEXT_BESIDE];
        size_t count = random_between(2, PM_MOST_NEIGHBOURS), errors = random_between(1, 3);
        fill_random(text, sizeof text, "ACGT");
        memcpy(pattern, text, 9);
        spoil(pattern, 9, random_below(4), true);
        uint32_t ours = pm_neighbours_at(pattern, count, 0, false, NULL),
                 theirs = pm_neighbours_at(text, sizeof text, 0, false, NULL);
        bool is_near = errors_from_start(pattern, count, text, true) <= errors,
             passes = pm_within_edits(ours, theirs, count, errors);
        if (pm_within_mismatches(ours, theirs, count, errors) !=
                (errors_from_start(pattern, count, text, false) <= errors) ||
            (passes != is_near && (is_near || count + errors <= PM_MOST_NEIGHBOURS)))
            return false;
    }
    return true;
}

static void check_libraries(void)
{
    static const char flank[] = "TCTTGTGGAAAGGACGAAACAC";
    static const char few_ambiguous[] = "ACGTACGTACGTACGTACGTACGTACGTACGTACGTACGTACGTacgtacgtacgtN";
    static const struct library libraries[] = {
        {"dna strand=+ edits=4", 100, 24, 24, 5, "", "ACGT"},
        {"dna edits=3", 300, 14, 26, 4, "", "ACGTacgu"},
        {"dna edits=2", 700, 30, 40, 3, "", "ACGT"},
        {"dna edits=1", 700, 16, 40, 2, "", "ACGT"},
        {"dna mismatches=2 gaps=1", 700, 40, 44, 3, "", "ACGT"},
        {"dna edits=25%", 40, 100, 200, 40, "", "ACGT"},
        {"dna mismatches=30%", 60, 100, 200, 50, "", "ACGT"},
        {"dna edits=10%", 30, 300, 330, 32, "", "ACGT"},
        {"dna edits=7%", 12, 1500, 2500, 140, "", "ACGT"},
        {"dna mismatches=10%", 40, 1500, 2500, 200, "", "ACGT"},
        {"dna mismatches=3 exact5=3", 600, 22, 23, 4, "TTT", "ACGT"},
        {"dna mismatches=4 exact5=3 circular", 200, 18, 23, 4, "TTN", "ACGT"},
        {"dna mismatches=2", 2000, 24, 30, 3, "", "ACGTacgt"},
        {"dna mismatches=1", 300, 42, 42, 2, flank, "ACGT"},
        {"dna edits=3", 300, 46, 50, 4, flank, "ACGT"},
        {"dna wild", 300, 12, 40, 0, "", few_ambiguous},
        {"dna wild edits=2", 500, 40, 50, 3, "", few_ambiguous},
        {"dna wild edits=5%", 40, 400, 500, 22, "", few_ambiguous},
        {"protein il mismatches=2", 500, 9, 20, 3, "", "ACDEFGHIKLMNPQRSTVWY"},
        {"protein edits=2", 500, 12, 20, 3, "", "ACDEFGHIKLMNPQRSTVWY"},
        {"nocase mismatches=1", 500, 6, 12, 2, "", "abcdefABCDEF !1"},
#if defined(PM_HAVE_PCRE2)
        {"dna regex", 150, 16, 30, 0, "", "ACGTacgu"},
        {"dna regex wild", 150, 16, 30, 0, "", few_ambiguous},
        {"regex all", 100, 8, 12, 0, "", "abcdefABCDEF"},
#endif
    };
    for (const struct library *each = libraries; each < libraries + PM_COUNT_OF(libraries);
         each++) {
        bool right = true;
        for (size_t round = 0; round < rounds_of(host_count) && right; round++)
            right = library_is_right(*each);
        check(right, "%zu near copies: '%s'", each->count, each->options);
    }
}

int main(void)
{
    host_count = hosts_to_test(hosts);
    check(neighbours_are_tested_rightly(), "a seed's neighbours");
    check_libraries();
    check(many_rounds(30, 700, 100, 24), "many lanes against the contract");
    check(many_rounds(800, 40, 100, 24), "small sets against the contract");
    check(many_rounds(300, 150, 3000, 40), "larger sets");
    check(many_rounds(20, 30, 2000, 1100), "long members");
    check(many_rounds(8, 40, 80000, 60), "many batches");
    static const char *const options[] = {"",
                                          "aho_corasick",
                                          "aho_corasick nooverlap",
                                          "kmp",
                                          "suffix_tree",
                                          "dna circular",
                                          "mismatches=1 nooverlap",
                                          "dna edits=1"};
    for (size_t i = 0; i < PM_COUNT_OF(options); i++) {
        check(pieces_of_repeats(options[i], 300, 3000, 3), "dense hits: '%s'", options[i]);
        check(pieces_of_repeats(options[i], 30, LONGEST_TEXT, 200), "many chunks: '%s'",
              options[i]);
    }
    size_t joined = 0, joined_hits = 0;
    while (joined < rounds_of(200) && joined_rows_are_right(&joined_hits))
        joined++;
    check(joined == rounds_of(200) && joined_hits > 10 * joined, "joined rows: %zu hits",
          joined_hits);
    for (size_t shortest = 10; shortest < 30; shortest += 6)
        check(copies_of_pieces(shortest % 4 ? "dna" : "", shortest), "a crowd of %zu", shortest);
    static const char *const anchored[] = {"dna at=start",
                                           "dna at=end mismatches=1",
                                           "dna at=start edits=1",
                                           "dna at=end edits=2 exact3=3",
                                           "dna at=start mismatches=10% gaps=6% exact5=2",
                                           "dna at=start edits=1 wild",
                                           "at=end edits=40%"};
    for (size_t i = 0; i < PM_COUNT_OF(anchored); i++)
        check(pieces_of_ends(anchored[i], 3000, 45) && pieces_of_ends(anchored[i], 3000, 4120) &&
                  pieces_of_ends(anchored[i], 300, 20000),
              "barcodes: '%s'", anchored[i]);
    check(pieces_of_ends("dna at=both edits=2", 3000, 24), "whole barcodes");
    check(anchored_with_tables > 10, "barcodes had seeds: %zu", anchored_with_tables);
    check(sets_with_bitplanes > rounds_of(150), "sets had bit planes: %zu", sets_with_bitplanes);
    check(sets_with_lanes > rounds_of(300) && sets_with_gates > 0 && sets_with_flanks > 3,
          "sets had lanes, gates and flanks: %zu, %zu and %zu", sets_with_lanes, sets_with_gates,
          sets_with_flanks);
    check(sets_with_tables > rounds_of(200) && sets_with_keywords > 3 &&
              sets_with_regions > rounds_of(50),
          "all ways were tried: %zu, %zu and %zu", sets_with_tables, sets_with_keywords,
          sets_with_regions);
    return finish_checks();
}
