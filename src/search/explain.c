/* Says in one line how a pattern or a set will be searched for. Users may store pm_explain's line,
 * so it is the same on every CPU. */
#include "search/explain.h"
#include "pattern/fast_paths.h"
#include "search/set_barcodes.h"
#include "search/set_seeds.h"
#include "search/words.h"

static void explain_letters(const pm_pattern *pattern, struct pm_line *line)
{
    const bool *has = pattern->options.has;
    const char *unit = has[PM_OPTION_DNA] ? "base" : has[PM_OPTION_PROTEIN] ? "residue" : "letter";
    if (has[PM_OPTION_REGEX]) {
        pm_line_add(line, "regular expression on %ss", unit);
        return;
    }
    pm_line_add(line, "%s of ",
                pattern->is_literal      ? "literal"
                : has[PM_OPTION_PROSITE] ? "PROSITE motif"
                : has[PM_OPTION_MATRIX]  ? "matrix"
                                         : "pattern");
    if (pattern->fewest_letters < pattern->most_letters)
        pm_line_add(line, "%zu to ", pattern->fewest_letters);
    pm_line_add(line, "%zu %s%s", pattern->most_letters, unit, pm_plural(pattern->most_letters));
}

static void explain_strands(const pm_pattern *pattern, struct pm_line *line)
{
    const struct pm_options *options = &pattern->options;
    bool wants_plus = pm_wants_strand(options, '+');
    if (options->has[PM_OPTION_TRANSLATE])
        pm_line_add(line, ", translated by code %zu", pm_max(options->value[PM_OPTION_CODE], 1));
    if (wants_plus && pm_wants_strand(options, '-'))
        pm_line_add(line, pattern->strand_count == 2 || pattern->is_joint ? ", both strands"
                                                                          : ", a palindrome");
    else if (pm_text_has_strands(options))
        pm_line_add(line, ", strand %c", wants_plus ? '+' : '-');
}

/* A percentage is shown as what it comes to. */
static void explain_option(const pm_pattern *pattern, enum pm_option option, const char *words,
                           struct pm_line *line)
{
    const struct pm_options *options = &pattern->options;
    bool is_by_start = option == PM_OPTION_ALL && options->has[PM_OPTION_REGEX];
    pm_line_add(line, ", %s", is_by_start ? "every start" : words);
    if (option == PM_OPTION_BEST)
        pm_line_add(line, options->value[option] ? " of each locus" : " alone");
    else if (option == PM_OPTION_AT)
        pm_line_add(line, "%s", pm_name_of_ends(options->value[option]));
    else if (words[strlen(words) - 1] == ' ')
        pm_line_add(line, "%zu", pm_number_named(options, option, pattern->fewest_letters));
}

static void explain_options(const pm_pattern *pattern, struct pm_line *line)
{
    static const struct {
        enum pm_option option;
        const char *words; /* followed by the option's value, if they end in a space */
    } phrases[] = {
        {PM_OPTION_NOCASE, "any case"},
        {PM_OPTION_IL, "I equals L"},
        {PM_OPTION_WILD, "ambiguous text letters match"},
        {PM_OPTION_MISMATCHES, "mismatches up to "},
        {PM_OPTION_GAPS, "gaps up to "},
        {PM_OPTION_EDITS, "edits up to "},
        {PM_OPTION_EXACT5, "none in the first "},
        {PM_OPTION_EXACT3, "none in the last "},
        {PM_OPTION_AT, "anchored at "},
        {PM_OPTION_PARTIAL5, "cut short by the text's start to as few as "},
        {PM_OPTION_PARTIAL3, "cut short by the text's end to as few as "},
        {PM_OPTION_ALL, "every start and end"},
        {PM_OPTION_CIRCULAR, "circular"},
        {PM_OPTION_NOOVERLAP, "no overlaps"},
        {PM_OPTION_BEST, "the best hit"},
        {PM_OPTION_FLANK, "flanks of "},
    };
    /* Other parts of the line tell of these. */
    bool is_told[PM_OPTION_COUNT] = {
        PM_LIST(AUTO),    PM_LIST(ALGORITHM), PM_LIST(DNA),  PM_LIST(STRAND), PM_LIST(PROTEIN),
        PM_LIST(PROSITE), PM_LIST(TRANSLATE), PM_LIST(CODE), PM_LIST(REGEX),  PM_LIST(MATRIX),
        PM_LIST(PSEUDO),  PM_LIST(GC),        PM_LIST(P),    PM_LIST(SCORE)};
    const struct pm_options *options =
        pattern->layers ? &pattern->layers->options : &pattern->options;
    for (size_t i = 0; i < PM_COUNT_OF(phrases); i++) {
        is_told[phrases[i].option] = true;
        if (options->has[phrases[i].option])
            explain_option(pattern, phrases[i].option, phrases[i].words, line);
    }
    /* An option without a phrase is shown by its name. */
    for (enum pm_option option = 0; option < PM_OPTION_COUNT; option++)
        if (options->has[option] && !is_told[option])
            pm_line_add(line, ", '%s'", pm_option_name(option));
}

void pm_explain_matcher(const pm_pattern *pattern, struct pm_line *line)
{
    const struct pm_matcher *matcher = pattern->strands[0].matcher;
    matcher->method->explain(matcher, line);
}

void pm_explain(const pm_pattern *pattern, char *text, size_t capacity)
{
    struct pm_line line = {text, capacity};
    explain_letters(pattern, &line);
    explain_strands(pattern, &line);
    explain_options(pattern, &line);
    if (pattern->doubt)
        pm_line_add(&line, "; %s", pattern->doubt);
    pm_line_add(&line, "; kernel: ");
    pm_explain_matcher(pattern, &line);
    if (pattern->costs.shortest_text < SIZE_MAX)
        pm_line_add(&line, ", or bit planes on long texts");
}

/* ---- Sets ---- */

static void explain_members(const pm_set *set, struct pm_line *line)
{
    size_t in_lanes = 0;
    if (set->barcodes)
        pm_line_add(line, "; exact hits by one look-up");
    if (set->barcodes && set->barcodes->finds_all) {
        pm_line_add(line, "%s",
                    pm_allows_errors(&set->options) ? ", and others by one for each neighbour"
                                                    : "");
        return;
    }
    for (size_t member = 0; pm_is_anchored(set) && member < set->count; member++)
        in_lanes += pm_first_variant(set, member)->rank <= set->highest_standalone_rank;
    in_lanes = pm_sub_sat(in_lanes, set->standalone_count);
    size_t seeded = set->count - set->standalone_count - in_lanes;
    if (seeded > 0) {
        pm_line_add(line, "; %zu by ", seeded);
        for (size_t i = 0; i < set->table_count; i++)
            pm_line_add(line, "%s%zu-mers",
                        i == 0                     ? "hashed "
                        : i + 1 < set->table_count ? ", "
                                                   : " and ",
                        set->tables[i].kmer);
        if (set->keywords)
            pm_line_add(line, "%sAho-Corasick", set->table_count ? " and " : "");
        if (set->table_count > 0)
            pm_line_add(line, set->way == PM_BY_SEEDS     ? ", then letter by letter"
                              : set->way == PM_BY_REGIONS ? ", then a search around each"
                                                          : ", then an alignment at the end");
    }
    if (in_lanes > 0)
        pm_line_add(line, "; %zu by %san alignment at the end", in_lanes,
                    pm_is_enabled(set->arena.host, PM_FILTER_SET_LANES)
                        ? "a bit-parallel filter, then "
                        : "");
    if (set->laned_count > 0)
        pm_line_add(
            line, "; %zu by a bit-parallel filter, then %s%s", set->laned_count,
            set->way == PM_BY_SEEDS ? "letter by letter" : "a search around each",
            pm_choose_lanes(&set->lane_costs, UINT32_MAX) ? "" : ", or one by one on long texts");
    if (set->standalone_count > set->laned_count)
        pm_line_add(line, "; %zu one by one", set->standalone_count - set->laned_count);
}

void pm_explain_set(const pm_set *set, struct pm_line *line)
{
    pm_line_add(line, "%zu pattern%s", set->count, pm_plural(set->count));
    if (set->way == PM_AS_MATRICES)
        pm_line_add(line, "; all matrices scored in one pass");
    else if (set->way == PM_IN_FRAMES)
        pm_line_add(line, "; each frame translated once");
    if (set->way != PM_AS_MATRICES)
        explain_members(set->peptides ? set->peptides : set, line);
    if (set->direct.costs.shortest_text < SIZE_MAX)
        pm_line_add(line, "; or all by bit planes on long texts");
}
