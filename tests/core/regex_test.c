/* `regex` must give what PCRE2's interpreter finds in each whole strand or frame, without any of
 * its short cuts, for the same expression with its codes spelled out here. */
#include "base/message.h"
#include "support/every_way.h"
#include "support/genetics.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(PM_HAVE_PCRE2)
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { LONGEST_TEXT = 2500000 };

static pm_host host;
static size_t hits_seen;

/* The syntax that this PCRE2 has is drawn too. */
enum { HAS_LOOSE_COUNTS = PCRE2_MINOR >= 43, HAS_SET_EXPRESSIONS = PCRE2_MINOR >= 45 };

struct expression {
    enum { PLAIN, UNICODE, DNA, FRAMES } kind;
    bool all, nooverlap;
    char given[2000], spelled[8000];
    struct pm_line lines[2];
    size_t groups;
};

static void add_both(struct expression *expression, const char *text)
{
    pm_line_add(&expression->lines[0], "%s", text);
    pm_line_add(&expression->lines[1], "%s", text);
}

/* The letters of a text that a code accepts. */
static void spell_code(struct expression *expression, char code)
{
    if (expression->kind == FRAMES) {
        pm_line_add(&expression->lines[1], "%s",
                    code == 'X'   ? "A-Z"
                    : code == 'J' ? "ILJ"
                                  : (char[]){code, 0});
        return;
    }
    for (const char *letter = "ACGTRYSWKMBDHVN"; *letter; letter++)
        if (!bases_of(
                (uint8_t)*letter)[strspn(bases_of((uint8_t)*letter), bases_of((uint8_t)code))])
            pm_line_add(&expression->lines[1], "%c", *letter);
}

static void add_letter(struct expression *expression)
{
    static const char *const plain[] = {"a",    "b",    "a",           "b",       "k",       ".",
                                        "[ab]", "[^a]", "\\w",         "\\x61",   "\\Qa\\E", "\\.",
                                        " ",    "[]a]", "[[:alpha:]]", "\xc3\xa9"};
    if (expression->kind <= UNICODE || random_below(12) == 0) {
        add_both(expression,
                 expression->kind <= UNICODE
                     ? plain[random_below(PM_COUNT_OF(plain) - (expression->kind == PLAIN))]
                 : random_below(2) ? "."
                                   : "\\*");
        return;
    }
    const char *codes = expression->kind == DNA ? "AACCGTTUNRY" : "KKNFLIJX";
    size_t form = random_below(12), letters = form < 2 ? 2 : 1;
    pm_line_add(&expression->lines[0], "%s",
                form == 0   ? "[^"
                : form == 1 ? "["
                : form == 2 ? "\\Q"
                : form == 3 ? " "
                            : "");
    pm_line_add(&expression->lines[1], form == 0 ? "[^" : "[");
    while (letters-- > 0) {
        char code = codes[random_below(strlen(codes))];
        pm_line_add(&expression->lines[0], "%c", random_below(5) ? code : tolower(code));
        spell_code(expression, code);
    }
    pm_line_add(&expression->lines[0], "%s", form < 2 ? "]" : form == 2 ? "\\E" : "");
    pm_line_add(&expression->lines[1], "]");
}

static void add_quantifier(struct expression *expression, bool may_be_endless)
{
    static const char *const quantifiers[] = {"?",      "{2}", "{0,2}", "{1,3}?", "{3}",  "(?#)?",
                                              "{2,14}", "+",   "*",     "+?",     "{2,}", "*+"};
    static const char *const loose[] = {"{,2}", "{ 2 }", "{1, 3}?", "{ ,2 }"};
    if (HAS_LOOSE_COUNTS && random_below(12) == 0)
        add_both(expression, RANDOM_ITEM(loose));
    else if (random_below(3) == 0)
        add_both(expression,
                 quantifiers[random_below(may_be_endless ? PM_COUNT_OF(quantifiers) : 5)]);
}

static void add_oddity(struct expression *expression)
{
    static const char *const oddities[] = {"^",        "$",     "\\b",  "\\K", "(?i)",
                                           "\\B",      "\\z",   "(?#)", "\\G", "(*SKIP)",
                                           "(*PRUNE)", "(?-s)", "\\E"};
    if (random_below(2)) {
        add_both(expression, random_below(2) ? "(?<=" : "(?<!");
        for (size_t letters = random_between(1, 2); letters > 0; letters--) {
            add_letter(expression);
            if (HAS_LOOSE_COUNTS)
                add_quantifier(expression, false);
        }
        add_both(expression, ")");
    } else if (HAS_SET_EXPRESSIONS && expression->groups > 0 && random_below(4) == 0) {
        add_both(expression, "(*scs:(1)");
        add_letter(expression);
        add_both(expression, ")");
    } else if (expression->groups > 0 && random_below(2)) {
        add_both(expression, random_below(3) ? "\\g{1}" : "(?1)");
    } else {
        add_both(expression, RANDOM_ITEM(oddities));
    }
}

/* Groups are not nested in endless ones, so nothing backtracks for long. */
static void draw_expression(struct expression *expression)
{
    static const char *const openings[] = {"(", "(", "(?:", "(?>", "(?|", "(?=", "(?!", "(?(?=.a)"};
    expression->lines[0] = (struct pm_line){expression->given, sizeof expression->given};
    expression->lines[1] = (struct pm_line){expression->spelled, sizeof expression->spelled};
    expression->groups = 0;
    for (size_t parts = random_between(1, 5); parts > 0; parts--) {
        size_t form = random_below(10),
               opening = random_below(PM_COUNT_OF(openings) - (expression->kind > UNICODE));
        if (form == 0)
            add_oddity(expression);
        if (form == 1 && parts > 1)
            add_both(expression, "|");
        if (form >= 7) {
            bool is_endless = random_below(2), has_bar = false;
            add_both(expression, openings[opening]);
            for (size_t letters = random_between(1, 4); letters > 0; letters--) {
                add_letter(expression);
                if (!is_endless)
                    add_quantifier(expression, false);
                if (!is_endless && !has_bar && (has_bar = random_below(3) == 0))
                    add_both(expression, "|");
            }
            add_both(expression, ")");
            add_quantifier(expression, is_endless);
            expression->groups += opening < 2;
        } else if (HAS_SET_EXPRESSIONS && expression->kind <= UNICODE && random_below(12) == 0) {
            add_both(expression, random_below(2) ? "(?[ [a-k] - [b] ])" : "(?[!([a] | \\s)])");
            add_quantifier(expression, true);
        } else {
            add_letter(expression);
            add_quantifier(expression, true);
        }
    }
    if (random_below(10) == 0)
        add_oddity(expression);
}

static size_t letters_in(const uint8_t *bytes, size_t size)
{
    size_t letters = 0;
    for (size_t i = 0; i < size; i++)
        letters += (bytes[i] & 0xc0) != 0x80;
    return letters;
}

/* False if PCRE2 gives up. */
static bool add_matches(const struct expression *expression, const pcre2_code *code,
                        const struct frame *frame, struct hits *hits)
{
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(data);
    const uint8_t *text = frame->letters.data;
    size_t from = 0, next_start = 0, kept_end = 0, counted = 0, letters = 0;
    int outcome;
    while ((outcome = pcre2_match(code, text, frame->letters.size, from,
                                  PCRE2_NOTEMPTY | PCRE2_NO_UTF_CHECK, data, NULL)) >= 0) {
        from = expression->all ? pcre2_get_startchar(data) + 1 : bounds[1];
        while (expression->kind == UNICODE && from < frame->letters.size &&
               (text[from] & 0xc0) == 0x80)
            from++;
        if (bounds[0] < next_start)
            continue;
        next_start = bounds[0] + 1;
        if (expression->kind == FRAMES && expression->nooverlap && bounds[0] < kept_end)
            continue;
        kept_end = bounds[1];
        letters += letters_in(text + counted, bounds[0] - counted);
        counted = bounds[0];
        pm_hit hit = {letters, .end = letters + letters_in(text + counted, bounds[1] - counted)};
        add_hit_of_frame(hits, frame, hit, 0);
    }
    pcre2_match_data_free(data);
    return outcome == PCRE2_ERROR_NOMATCH;
}

static bool is_right(const struct expression *expression, pm_bytes text)
{
    int failure;
    PCRE2_SIZE offset;
    bool has_verb = strstr(expression->given, "(*"); /* whose meaning depends on the short cuts */
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)expression->spelled, PCRE2_ZERO_TERMINATED,
                                     (has_verb ? 0 : PCRE2_NO_START_OPTIMIZE) |
                                         (expression->kind == UNICODE ? PCRE2_UTF : 0),
                                     &failure, &offset, NULL);
    require(code != NULL, expression->spelled);
    struct hits expected = {0};
    bool is_known = true;
    for (size_t i = 0; i < (expression->kind == FRAMES ? 6U
                            : expression->kind == DNA  ? 2
                                                       : 1);
         i++) {
        struct frame frame = frame_of(text, "+-"[i % 2], i / 2, expression->kind == FRAMES);
        for (uint8_t *at = (uint8_t *)frame.letters.data, *end = at + frame.letters.size;
             expression->kind == DNA && at < end; at++)
            *at = toupper(*at) == 'U' ? 'T' : (uint8_t)toupper(*at);
        is_known &= add_matches(expression, code, &frame, &expected);
        free((void *)frame.letters.data);
    }
    pcre2_code_free(code);
    if (expression->nooverlap && expression->kind != FRAMES)
        drop_overlaps(&expected);
    if (!is_known) {
        free_hits(&expected);
        return true;
    }
    static const char *const words[] = {"", "", "dna", "translate"};
    char options[100];
    (void)snprintf(options, sizeof options, "regex %s%s%s", words[expression->kind],
                   expression->all ? " all" : "", expression->nooverlap ? " nooverlap" : "");
    pm_bytes pattern = pm_string_bytes(expression->given);
    hits_seen += expected.count;
    return every_way_gives(
        &host,
        &(struct joint_search){options, &pattern, 1,
                               .unit = expression->kind == PLAIN ? PM_BYTES : PM_UTF8},
        text, &expected);
}

/* A long one has a separator now and then, which few expressions pass. */
static pm_bytes draw_text(const struct expression *expression, size_t size)
{
    static const char *const alphabets[][2] = {{"ab", "aabbAk. \n"},
                                               {"ab#", "aabbAk. \n##"},
                                               {"ACGT", "AACCGGTTacguNRY-*"},
                                               {"AT", "AAATTTCGuMN"}};
    static const uint8_t wide[][3] = {{0xc3, 0xa9, 'z'},
                                      {0xe2, 0x84, 0xaa}}; /* é; the Kelvin sign */
    static uint8_t bytes[LONGEST_TEXT];
    const char *alphabet = alphabets[expression->kind][random_below(2)];
    fill_random(bytes, size, alphabet);
    for (size_t at = 0, run; at < size; at += run + random_below(size / 2 + 1) % 3000) {
        run = pm_min(random_below(60), size - at);
        fill_periodic(bytes + at, run, alphabet, random_between(1, 4), 0);
    }
    for (size_t at = 0; expression->kind == UNICODE && at < size; at++)
        if (bytes[at] == '#' && at + 3 <= size)
            memcpy(bytes + at, RANDOM_ITEM(wide), sizeof *wide);
    return (pm_bytes){bytes, size};
}

/* One that may run to the end of the text from each start would take too long on a long one. */
static bool may_run_on(const char *given)
{
    return (strpbrk(given, "*+") || strstr(given, ",}")) &&
           (strpbrk(given, ".^NnXx[") || strstr(given, "\\w"));
}

static bool random_search_is_right(size_t longest)
{
    struct expression expression = {random_below(4), .all = random_below(4) == 0,
                                    .nooverlap = random_below(6) == 0};
    do
        draw_expression(&expression);
    while ((longest > 1000 && may_run_on(expression.given)) ||
           /* PCRE2 10.47 often fails to compile these two together. */
           (strstr(expression.given, "(?[") && strstr(expression.given, "(?<")) ||
           (expression.all && expression.nooverlap && strchr(expression.given, '\\')) ||
           (expression.all && expression.nooverlap && strstr(expression.given, "(*")));
    return is_right(&expression, draw_text(&expression, random_between(longest / 30, longest)));
}

static bool case_is_right(struct expression expression, const char *unit, size_t size)
{
    pm_bytes text = draw_text(&expression, size);
    for (size_t at = size / 8; *unit && at < size / 2; at++)
        ((uint8_t *)text.data)[at] = (uint8_t)unit[at % strlen(unit)];
    hits_seen = 0;
    return is_right(&expression, text) && hits_seen > 0;
}

int main(void)
{
    static const size_t kinds[][2] = {
        {12000, 40}, {3000, 400}, {600, 4000}, {60, 100000}, {18, 900000}};
    pm_host hosts[MOST_HOSTS];
    size_t host_count = hosts_to_test(hosts);
    for (size_t i = 0; i < PM_COUNT_OF(kinds); i++) {
        bool right = true;
        hits_seen = 0;
        for (size_t round = rounds_of(kinds[i][0]); round > 0 && right; round--) {
            host = hosts[round % host_count];
            right = random_search_is_right(kinds[i][1]);
        }
        check(right && hits_seen > rounds_of(kinds[i][0]),
              "random expressions in up to %zu letters", kinds[i][1]);
    }
    host = hosts[0];
    check(
        case_is_right((struct expression){DNA, .given = "(TTAGGG){2,}", .spelled = "(TTAGGG){2,}"},
                      "CCCTAA", 900000),
        "a match that outgrows windows and pieces");
    check(case_is_right((struct expression){DNA, .given = "(..)\\1{2,}", .spelled = "(..)\\1{2,}"},
                        "CA", 400000),
          "the same without an outline");
    check(case_is_right((struct expression){DNA, .given = "(?<=(?<=A.{40})C)G",
                                            .spelled = "(?<=(?<=A.{40})C)G"},
                        "", 300000),
          "look-behinds within each other");
    check(case_is_right((struct expression){FRAMES, .given = "(.)\\1?", .spelled = "(.)\\1?"}, "",
                        1500000),
          "more matches than are kept");
    check(case_is_right((struct expression){FRAMES, .all = true, .given = "(K).{0,9}\\1|.",
                                            .spelled = "(K).{0,9}\\1|."},
                        "", 1100000),
          "the same where they overlap");
    return finish_checks();
}

#else

int main(void)
{
    puts("0 passed, 0 failed, 1 skipped");
    return 0;
}

#endif
