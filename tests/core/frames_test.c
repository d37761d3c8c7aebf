/* `translate` must give the hits of each frame's translation, searched whole: a short one by the
 * contract, and a long one as a protein, which motif_test.c holds to that. */
#include "pattern/translation.h"
#include "support/every_way.h"
#include "support/genetics.h"
#include "support/random_search.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_PROTEIN = 40000, MOST_MEMBERS = 12, SHORT_FRAME = 60 };

static pm_host host;
static size_t hits_seen;

static bool translations_are_right(void)
{
    uint8_t bytes[7000];
    pm_bytes text = {bytes, random_below(random_below(8) ? 300 : sizeof bytes)};
    fill_random(bytes, text.size, random_below(2) ? "ACGT" : "ACGTACGTacgtuUNNRYSWKMBDHVn-x*");
    size_t code = random_between(1, 2), skipped = random_below(3);
    struct frame frame = frame_of(text, "+-"[random_below(2)], skipped, code);
    struct pm_buffer residues = {.host = &host};
    int number = (frame.strand == '-' ? -1 : 1) * (int)(skipped + 1);
    bool right =
        pm_translate(guarded_copy(text), PM_UTF8, number, code, false, &residues) == PM_OK &&
        pm_bytes_equal(pm_buffer_contents(&residues), frame.letters);
    pm_buffer_free(&residues);
    free((void *)frame.letters.data);
    return right;
}

static void add_frame(const struct search *search, const struct frame *frame, size_t member,
                      struct hits *expected)
{
    if (frame->letters.size <= SHORT_FRAME) {
        uint32_t letters[SHORT_FRAME];
        for (size_t i = 0; i < frame->letters.size; i++)
            letters[i] = ((const uint8_t *)frame->letters.data)[i];
        struct hits own = hits_by_contract(search, (struct text){letters, frame->letters.size});
        for (size_t i = 0; i < own.count; i++)
            add_hit_of_frame(expected, frame, own.at[i], member);
        free_hits(&own);
        return;
    }
    pm_pattern *pattern;
    pm_scan *scan = NULL;
    pm_error error;
    require(pm_compile(&host, pattern_of(search), pm_string_bytes(options_of(search)), PM_BYTES,
                       &pattern, &error) == PM_OK &&
                pm_scan_new(pattern, &scan) == PM_OK,
            "a protein search");
    pm_scan_start(scan, frame->letters);
    for (pm_hit hit; pm_scan_next(scan, &hit) == PM_OK;)
        add_hit_of_frame(expected, frame, hit, member);
    pm_scan_free(scan);
    pm_pattern_free(pattern);
}

/* Each residue keeps one codon, so that a repeat stays one in all frames. */
static pm_bytes draw_gene(struct text protein, size_t code, uint8_t *out)
{
    uint8_t codons[128][3] = {{0}};
    size_t size = random_below(3);
    fill_random(out, size, "ACGT");
    for (size_t i = 0; i < protein.length; i++, size += 3) {
        uint8_t residue = (uint8_t)(protein.letters[i] % 128), *codon = codons[residue];
        for (size_t tries = codon[0] ? 0 : 200;
             tries > 0 && residue_of(codon, code) != (residue & ~0x20); tries--)
            fill_random(codon, 3, tries > 60 ? "ACGTACGTu" : "AGTRYSMN-");
        memcpy(out + size, codon, 3);
    }
    size -= random_below(pm_min(size, 2) + 1);
    if (random_below(2))
        pm_reverse_complement(out, size, PM_BYTES);
    return (pm_bytes){out, size};
}

static void draw_peptide(struct search *search)
{
    draw_items(search, 12);
    search->at_start = search->at_end = false;
    search->items[0].or_start = search->items[search->count - 1].or_end = false;
}

static bool random_search_is_right(size_t count, size_t length)
{
    struct search *members = calloc(count, sizeof *members);
    require(members != NULL, "memory");
    static char spelled[MOST_MEMBERS][1000];
    static uint32_t letters[LONGEST_PROTEIN];
    static uint8_t bytes[3 * LONGEST_PROTEIN + 2];
    struct text protein = {letters, length};
    pm_bytes patterns[MOST_MEMBERS];
    do
        draw_options(members, 3);
    while (!members->protein || members->circular /* see sql/circles.test */ ||
           !is_handled_by(PM_ONLY_FRAMES, members));
    for (size_t i = 0; i < count; i++) {
        memmove(&members[i], members, offsetof(struct search, items));
        draw_peptide(&members[i]);
        (i == 0 ? draw_text : plant)(&members[i], protein);
        patterns[i] = pattern_of(&members[i]);
        patterns[i].data = memcpy(spelled[i], patterns[i].data, patterns[i].size);
    }
    size_t period = random_between(1, 6), until = random_below(2) * random_below(length + 1);
    for (size_t i = period + random_below(until + 1); i < until; i++)
        letters[i] = letters[i - period];

    size_t code = random_between(1, 2);
    static const char *const choices[] = {"both", "both", "+", "-"};
    const char *strands = RANDOM_ITEM(choices);
    pm_bytes text = draw_gene(protein, code, bytes);
    struct hits expected = {0};
    for (size_t i = 0; i < 6; i++) {
        struct frame frame = frame_of(text, "+-"[i / 3], i % 3, code);
        for (size_t member = 0; member < count && (*strands == 'b' || *strands == frame.strand);
             member++)
            add_frame(&members[member], &frame, member, &expected);
        free((void *)frame.letters.data);
    }
    hits_seen += expected.count;
    char options[300];
    (void)snprintf(options, sizeof options, "%s translate code=%zu strand=%s", options_of(members),
                   code, strands);
    free(members);
    return every_way_gives(&host, &(struct joint_search){options, patterns, count, .unit = PM_UTF8},
                           text, &expected);
}

int main(void)
{
    static const struct {
        size_t rounds, most_members, longest;
    } kinds[] = {{1500, 1, SHORT_FRAME - 1},
                 {900, 1, 1500},
                 {240, MOST_MEMBERS, 800},
                 {12, 3, LONGEST_PROTEIN}};
    pm_host hosts[MOST_HOSTS];
    size_t host_count = hosts_to_test(hosts);
    for (size_t i = 0; i < host_count; i++) {
        bool right = true;
        host = hosts[i];
        for (size_t round = rounds_of(300); round > 0 && right; round--)
            right = translations_are_right();
        check(right, "translations on host %zu", i);
    }
    for (size_t i = 0; i < PM_COUNT_OF(kinds); i++) {
        bool right = true;
        hits_seen = 0;
        for (size_t round = rounds_of(kinds[i].rounds); round > 0 && right; round--) {
            host = hosts[random_below(host_count)];
            right = random_search_is_right(random_between(1, kinds[i].most_members),
                                           random_between(1, kinds[i].longest));
        }
        check(right && hits_seen > kinds[i].rounds, "up to %zu peptides in up to %zu codons",
              kinds[i].most_members, kinds[i].longest);
    }
    return finish_checks();
}
