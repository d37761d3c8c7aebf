/* Says in one line how a pattern was read. Users store the line, so it is the same on every CPU. */
#include "search/pattern.h"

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
    if (option == PM_OPTION_AT)
        pm_line_add(line, "%s", pm_name_of_ends(options->value[option]));
    else if (words[strlen(words) - 1] == ' ')
        pm_line_add(line, "%zu", pm_number_named(options, option, pattern->fewest_letters));
}

void pm_explain(const pm_pattern *pattern, char *text, size_t capacity)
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
        {PM_OPTION_FLANK, "flanks of "},
    };
    struct pm_line line = {text, capacity};
    explain_letters(pattern, &line);
    explain_strands(pattern, &line);
    for (size_t i = 0; i < PM_COUNT_OF(phrases); i++)
        if (pattern->options.has[phrases[i].option])
            explain_option(pattern, phrases[i].option, phrases[i].words, &line);
    if (pattern->doubt)
        pm_line_add(&line, "; %s", pattern->doubt);
    const struct pm_matcher *matcher = pattern->strands[0].matcher;
    pm_line_add(&line, "; kernel: ");
    matcher->method->explain(matcher, &line);
    if (pattern->offer.shortest_text < SIZE_MAX && pattern->budget.total > 0)
        pm_line_add(&line, ", or bit planes on long texts");
}
