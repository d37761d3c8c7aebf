/* See random_search.h. */
#include "support/random_search.h"
#include "base/message.h"
#include "search/alignment.h"
#include "search/pattern.h"
#include "search/set_lanes.h"
#include "search/words.h"
#include "support/replay.h"

#include <stdio.h>
#include <stdlib.h>

/* Of the letters drawn since the last options: 0 is the poorest, which has the most hits. */
static size_t richness;

static bool one_in(size_t odds)
{
    return random_below(odds) == 0;
}

static void draw_ends(struct search *search)
{
    if (search->prosite)
        return;
    if (one_in(5)) {
        search->partial5 = one_in(2) ? random_between(1, one_in(8) ? 70 : 6) : 0;
        search->partial3 = !search->partial5 || one_in(2) ? random_between(1, 6) : 0;
        return;
    }
    search->anchors = one_in(4) ? random_between(AT_START, AT_BOTH) : ANYWHERE;
    if ((search->mismatches || search->edits || search->gaps) && one_in(3)) {
        search->exact5 = random_below(3);
        search->exact3 = random_below(4);
    }
}

void draw_options(struct search *search, size_t most_errors)
{
    size_t molecule = random_below(5), errors = random_between(1, most_errors);
    memset(search, 0, offsetof(struct search, items));
    richness = random_below(4);
    search->dna = molecule < 3;
    search->protein = molecule == 3;
    search->nocase = one_in(3);
    search->nooverlap = one_in(5);
    search->flank = one_in(2) ? random_between(1, 30) : 0;
    search->il = search->protein && one_in(2);
    search->wild = molecule < 4 && one_in(4);
    search->strand = "\0\0+-"[search->dna ? random_below(4) : 0];
    search->prosite = molecule < 4 && one_in(3);
    search->all = search->prosite && one_in(3);
    search->mismatches = one_in(3) ? errors : 0;
    search->edits = !search->mismatches && !search->prosite && one_in(2) ? errors : 0;
    search->gaps = !search->edits && !search->prosite && one_in(3)
                       ? random_between(1, pm_min(most_errors, 5))
                       : 0;
    draw_ends(search);
    search->circular = !search->edits && !search->gaps && !search->anchors && !search->partial5 &&
                       !search->partial3 && one_in(3);
    /* Only short patterns, whose tables stay small. */
    search->in_percent = most_errors <= 3 && one_in(5);
    if (search->in_percent) {
        search->mismatches *= random_between(1, 12);
        search->edits *= random_between(1, 12);
        search->gaps *= random_between(1, 12);
    }
}

static uint32_t draw_letter(const struct search *search, bool for_text)
{
    static const char *const bases[] = {"AT", "ACGT", "ACGTacgtu", "ACGTACGTACGTUNRYSWKMBDHVnIi"};
    static const char *const residues[] = {"IL", "AILD", "ACDEFGHIKLMNPQRSTVWY", "ILDNEQBZJXUOacx"};
    static const uint32_t others[] = {'*', '-', '1', 0xe9, 0xc9, 0x4e2d, 0x1f9ec, '!', 'a', 'A'};
    bool is_text = !search->dna && !search->protein;
    if (is_text && richness == 3)
        return 0x4e00 + (uint32_t)random_below(700);
    if (is_text ? richness == 2 : for_text && richness >= 2 && one_in(25))
        return RANDOM_ITEM(others);
    const char *letters =
        is_text ? (richness ? "abAB q" : "ab") : (search->dna ? bases : residues)[richness];
    return (uint32_t)letters[random_below(strlen(letters))];
}

static void draw_element(const struct search *search, struct item *item, size_t *ranges)
{
    for (size_t i = 1; i < 3 && one_in(3); i++)
        item->letters[i] = draw_letter(search, false);
    item->excluded = one_in(8);
    if (one_in(4))
        *item = (struct item){{search->dna ? 'N' : 'X'}, false, 1, 1, false, false};
    if (one_in(3) && ++*ranges <= 3) {
        item->least = random_below(4);
        item->most = item->least + (one_in(4) ? 0 : random_below(5));
    }
}

void draw_items(struct search *search, size_t longest)
{
    size_t errors = search->in_percent ? 0 : search->mismatches + search->edits + search->gaps;
    size_t needed = pm_max(errors + 1, pm_max(search->exact5, search->exact3));
    size_t shortest = 0, ranges = 0,
           wanted = random_between(1, search->prosite ? pm_min(longest, 12) : longest);

    for (search->count = 0;
         search->count < wanted || shortest < needed + 2 * search->prosite * (needed > 1);
         search->count++) {
        struct item *item = &search->items[search->count];
        *item = (struct item){{draw_letter(search, false)}, .least = 1, .most = 1};
        if (search->prosite)
            draw_element(search, item, &ranges);
        shortest += item->least;
    }
    bool has_ends = search->prosite && !search->circular;
    struct item *first = search->items, *last = first + search->count - 1;
    search->at_start = has_ends && one_in(6);
    search->at_end = has_ends && one_in(6);
    first->or_start =
        has_ends && one_in(6) && !first->excluded && first->least == 1 && first->most == 1;
    last->or_end = has_ends && one_in(6) && !last->excluded && last->least == 1 && last->most == 1;
}

/* A copy that runs off the end goes on at the start. */
void plant(const struct search *given, struct text text)
{
    const struct search *search = in_numbers(given);
    size_t flaws = search->mismatches + search->edits + search->gaps;
    size_t at = one_in(4)   ? 0
                : one_in(3) ? pm_sub_sat(text.length, search->count)
                : one_in(3) ? pm_sub_sat(text.length, random_below(search->count))
                            : random_below(text.length);
    for (size_t i = 0; i < search->count; i++) {
        size_t copies = random_between(search->items[i].least, search->items[i].most);
        bool flawed = random_below(search->count) < flaws;
        if (flawed && random_below(flaws) >= search->mismatches)
            copies = random_below(3);
        for (; copies > 0; copies--)
            text.letters[at++ % text.length] =
                flawed ? draw_letter(search, true) : search->items[i].letters[0];
    }
}

size_t draw_length(const struct search *search, size_t least, size_t most)
{
    if (search->anchors != AT_BOTH || one_in(4))
        return random_between(least, most);
    return pm_min(search->count + random_below(3) - 1, most);
}

void draw_text(const struct search *search, struct text text)
{
    size_t period = one_in(4) ? random_between(1, 5) : text.length;
    for (size_t i = 0; i < text.length; i++)
        text.letters[i] =
            i < period || one_in(30) ? draw_letter(search, true) : text.letters[i - period];
    if (search->dna && text.length > 100 && one_in(4))
        for (size_t at = random_below(text.length), run = random_below(200); run > 0; run--)
            text.letters[at++ % text.length] = 'N';
    size_t copies = random_below(4 + text.length / 3000) + (search->anchors ? 3 : 0);
    for (; copies > 0 && text.length; copies--)
        plant(search, text);
    if (text.length && search->dna && one_in(2))
        reverse_complement(text);
    if (text.length && search->prosite && one_in(4))
        text.letters[text.length - 1] = '*';
}

bool is_handled_by(enum pm_path path, const struct search *search)
{
    struct pm_options options;
    pm_error error;
    require(pm_options_parse(pm_string_bytes(options_of(search)), &options, &error) == PM_OK,
            "parsing");
    return pm_handles(path, &options);
}

pm_bytes encode(struct text text, uint8_t *out)
{
    size_t size = 0;
    for (size_t i = 0; i < text.length; i++) {
        uint32_t code = text.letters[i];
        int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
        out[size++] = (uint8_t)(more ? 0xff80 >> more | code >> 6 * more : code);
        while (more-- > 0)
            out[size++] = 0x80 | (code >> 6 * more & 0x3f);
    }
    return (pm_bytes){out, size};
}

pm_bytes pattern_of(const struct search *search)
{
    static char pattern[PATTERN_ROOM];
    struct pm_line line = {pattern, sizeof pattern};
    pm_line_add(&line, "%s", search->at_start ? "<" : "");
    for (const struct item *item = search->items; item < search->items + search->count; item++) {
        char letters[16] = "";
        size_t count = 1 + !!item->letters[1] + !!item->letters[2];
        encode((struct text){(uint32_t *)item->letters, count}, (uint8_t *)letters);
        if (item->excluded)
            pm_line_add(&line, "{%s}", letters);
        else if (count > 1 || item->or_start || item->or_end)
            pm_line_add(&line, "[%s%s%s]", item->or_start ? "<" : "", letters,
                        item->or_end ? ">" : "");
        else
            pm_line_add(&line, "%s", letters);
        if (item->least != 1 || item->most != 1)
            pm_line_add(&line, "(%zu,%zu)", item->least, item->most);
    }
    pm_line_add(&line, "%s", search->at_end ? ">" : "");
    return pm_string_bytes(pattern);
}

const char *options_of(const struct search *search)
{
    static char options[200];
    const struct {
        const char *word;
        size_t value;
    } words[] = {
        {"dna", search->dna},
        {"protein", search->protein},
        {"il", search->il},
        {"wild", search->wild},
        {"nocase", search->nocase},
        {"prosite", search->prosite},
        {"all", search->all},
        {"circular", search->circular},
        {"nooverlap", search->nooverlap},
        {"strand=+", search->strand == '+'},
        {"strand=-", search->strand == '-'},
        {"mismatches=", search->mismatches},
        {"exact5=", search->exact5},
        {"exact3=", search->exact3},
        {"edits=", search->edits},
        {"gaps=", search->gaps},
        {"at=start", search->anchors == AT_START},
        {"at=end", search->anchors == AT_END},
        {"at=both", search->anchors == AT_BOTH},
        {"partial5=", search->partial5},
        {"partial3=", search->partial3},
        {"flank=", search->flank},
    };
    struct pm_line line = {options, sizeof options};
    options[0] = '\0';
    /* The words that end in s are the budgets. */
    for (size_t i = 0; i < PM_COUNT_OF(words); i++) {
        if (words[i].value)
            pm_line_add(&line, " %s", words[i].word);
        if (words[i].value && line.end[-1] == '=')
            pm_line_add(&line, "%zu%s", words[i].value,
                        search->in_percent && line.end[-2] == 's' ? "%" : "");
    }
    return options;
}

static bool gives_letters(pm_scan *scan, const struct search *search, struct text text,
                          const pm_hit *hit)
{
    static uint32_t letters[4 * MOST_ITEMS];
    static uint8_t bytes[4 * sizeof letters];
    for (pm_part part = PM_UPSTREAM; part <= PM_DOWNSTREAM; part++) {
        pm_bytes got;
        pm_status status = pm_scan_letters(scan, hit, part, &got);
        struct text wanted = {letters, letters_by_contract(search, text, hit, part, letters)};
        if (part != PM_MATCHED && !search->flank
                ? status != PM_DONE
                : status != PM_OK || !pm_bytes_equal(got, encode(wanted, bytes)))
            return false;
    }
    return true;
}

static bool gives_alignment(pm_scan *scan, const struct search *search, struct text text,
                            const pm_hit *hit)
{
    static uint32_t letters[8 * MOST_ITEMS];
    static uint8_t bytes[sizeof letters];
    const pm_host *host = scan->text.excerpt.host;
    struct pm_aligned aligned = {pattern_of(search), scan->options, scan->text.bytes.size, hit,
                                 .unit = PM_UTF8};
    struct pm_buffer cigar = {.host = host}, lines = {.host = host};
    struct text wanted = {letters, 0};
    require(pm_scan_letters(scan, hit, PM_MATCHED, &aligned.matched) == PM_OK, "letters");
    pm_status status = pm_alignment_text(&aligned, PM_CIGAR, &cigar);
    bool right = search->prosite
                     ? status == PM_DONE
                     : status == PM_OK &&
                           replay_cigar(search, text, hit, pm_buffer_contents(&cigar), &wanted) &&
                           pm_alignment_text(&aligned, PM_THREE_LINES, &lines) == PM_OK &&
                           pm_bytes_equal(pm_buffer_contents(&lines), encode(wanted, bytes));
    if (!right)
        printf("  %c%zu..%zu~%zu is aligned as '%.*s'\n", hit->strand, hit->start + 1, hit->end,
               hit->distance, (int)cigar.size, cigar.size ? (const char *)cigar.bytes : "");
    pm_buffer_free(&cigar);
    pm_buffer_free(&lines);
    return right;
}

static bool read_stored(void *text, size_t from, size_t size, uint8_t *out)
{
    memcpy(out, (const uint8_t *)text + from, size);
    return true;
}

static bool read_stored_bases(void *text, size_t from, size_t size, struct pm_bases *out)
{
    pm_bases_add_letters(out, (const uint8_t *)text + from, size);
    return true;
}

struct pm_store store_of(pm_bytes text)
{
    return (struct pm_store){read_stored, read_stored_bases, .context = (void *)text.data};
}

void force_bitplanes(pm_pattern *pattern, bool by_bitplanes, size_t text_size)
{
    static const double gather_costs[] = {0, 0, 1e-3, 1e-2, 4};
    struct pm_costs *costs = &pattern->costs;
    costs->shortest_text = by_bitplanes ? 0 : SIZE_MAX;
    costs->fallback.per_letter = by_bitplanes ? 1e30 : -1;
    costs->recipe.gather_cost = RANDOM_ITEM(gather_costs);
    if (one_in(2))
        costs->recipe.largest_batch = random_between(1 + text_size / 20, 1 + text_size / 2);
}

void force_lanes(pm_set *set)
{
    if (!set->lanes && set->standalone_count > 0 &&
        (set->way == PM_BY_SEEDS || set->way == PM_BY_REGIONS)) {
        struct pm_buffer refused = {.host = set->arena.host};
        struct pm_lanes *lanes = PM_NEW(&set->arena, struct pm_lanes, 1);
        set->standalone_cost = 1e30;
        require(lanes && pm_lanes_build(&set->arena, set, 0, set->highest_standalone_rank, &refused,
                                        lanes) == PM_OK,
                "lanes");
        set->lanes = refused.size ? NULL : lanes;
        set->laned_count = refused.size ? 0 : set->standalone_count;
        pm_buffer_free(&refused);
    }
    set->lane_costs = (struct pm_lane_costs){.one_by_one = {1, 1}};
}

/* Once more, in chunks of a few letters, and from a store if the text is ASCII. */
static bool gives_in_chunks(const pm_host *host, const struct search *search, struct text text,
                            pm_bytes bytes, const struct hits *expected, bool by_bitplanes)
{
    pm_pattern *pattern;
    pm_scan *scan = NULL;
    pm_error error;
    require(pm_compile(host, pattern_of(search), pm_string_bytes(options_of(search)), PM_UTF8,
                       &pattern, &error) == PM_OK &&
                pm_scan_new(pattern, &scan) == PM_OK,
            "compiling");
    pattern->chunk_size = random_between(1, 150);
    force_bitplanes(pattern, by_bitplanes, bytes.size);
    if (bytes.size == text.length && one_in(2))
        pm_scan_start_stored(scan, store_of(bytes), bytes.size);
    else
        pm_scan_start(scan, bytes);
    bool right = true;
    pm_hit hit;
    for (size_t i = 0; i < expected->count && right; i++)
        right = pm_scan_next(scan, &hit) == PM_OK && hits_equal(&hit, &expected->at[i]) &&
                gives_letters(scan, search, text, &hit) &&
                gives_alignment(scan, search, text, &hit);
    bool took_bitplanes;
    right = right && pm_scan_next(scan, &hit) == PM_DONE &&
            pm_scan_decide(scan, &took_bitplanes) == PM_OK &&
            took_bitplanes ==
                (by_bitplanes && bytes.size > 0 && pm_may_use_bitplanes(host, scan->options));
    if (!right)
        printf("  in chunks%s: '%s', '%s', in '%.*s'\n", by_bitplanes ? ", by bit planes" : "",
               (const char *)pattern_of(search).data, options_of(search),
               (int)pm_min(bytes.size, 300), (const char *)bytes.data);
    pm_scan_free(scan);
    pm_pattern_free(pattern);
    return right;
}

bool follows_contract(const pm_host *host, const struct search *search, struct text text,
                      size_t *hit_count)
{
    uint8_t *room = malloc(4 * text.length + 1);
    require(room != NULL, "memory");
    pm_bytes bytes = encode(text, room);
    struct hits expected = hits_by_contract(search, text);
    bool right =
        search_gives(host, bytes, pattern_of(search), options_of(search), PM_UTF8, &expected) &&
        gives_in_chunks(host, search, text, guarded_copy(bytes), &expected, false) &&
        (!search->dna || search->prosite || search->anchors ||
         gives_in_chunks(host, search, text, guarded_copy(bytes), &expected, true));
    *hit_count = expected.count;
    free_hits(&expected);
    free(room);
    return right;
}
