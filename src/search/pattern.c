/* Compiles a pattern: reads the options and picks the matcher that they call for. */
#include "search/pattern.h"
#include "base/utf8.h"
#include "exact/literal.h"
#include "published/catalog.h"
#include "vector/kernels.h"

static pm_status compile_literal(pm_pattern *pattern, pm_bytes letters, pm_error *error)
{
    uint8_t *fold = NULL;
    if (pattern->options.has[PM_OPTION_NOCASE]) {
        fold = PM_NEW(&pattern->arena, uint8_t, 256);
        if (!fold)
            return PM_NO_MEMORY;
        for (size_t byte = 0; byte < 256; byte++)
            fold[byte] = pm_to_lower((uint8_t)byte);
    }
    pattern->length = letters.size;
    if (pattern->unit == PM_UTF8) {
        const uint8_t *bytes = letters.data;
        pattern->length = pm_utf8_length(pattern->arena.host, bytes, letters.size);
        pattern->continuations = letters.size - pattern->length;
        pattern->starts_mid_letter = pm_is_continuation(bytes[0]);
    }
    const struct pm_options *options = &pattern->options;
    if (options->algorithm)
        return pm_algorithm_compile(options->algorithm, &pattern->arena, letters, options->order,
                                    &pattern->matcher, error);
    return pm_literal_compile(&pattern->arena, letters, fold, &pattern->matcher);
}

pm_status pm_compile(const pm_host *host, pm_bytes letters, pm_bytes options, pm_unit unit,
                     pm_pattern **pattern, pm_error *error)
{
    *pattern = NULL;
    pm_pattern draft = {.arena = {.host = host}, .unit = unit};
    PM_TRY(pm_options_parse(options, &draft.options, error));
    if (letters.size == 0)
        return PM_FAIL(error,
                       "the pattern is empty; give at least one letter, or NULL for no search");
    if (letters.size > PM_LONGEST_PATTERN)
        return PM_REFUSE(error,
                         "the pattern has %zu bytes and the limit is %d; search for a part of it",
                         letters.size, PM_LONGEST_PATTERN);

    pm_pattern *home = PM_NEW(&draft.arena, pm_pattern, 1);
    pm_status status = home ? compile_literal(&draft, letters, error) : PM_NO_MEMORY;
    if (status != PM_OK) {
        pm_arena_free(&draft.arena);
        return status;
    }
    *home = draft;
    *pattern = home;
    return PM_OK;
}

void pm_pattern_free(pm_pattern *pattern)
{
    if (pattern)
        pm_arena_free(&pattern->arena);
}

size_t pm_pattern_footprint(const pm_pattern *pattern)
{
    return pattern->arena.footprint;
}

void pm_explain(const pm_pattern *pattern, char *text, size_t capacity)
{
    const struct pm_options *options = &pattern->options;
    struct pm_line line = {text, capacity};
    pm_line_add(&line, "literal of %zu letter%s", pattern->length, pm_plural(pattern->length));
    if (options->has[PM_OPTION_NOCASE])
        pm_line_add(&line, ", any case");
    if (options->has[PM_OPTION_NOOVERLAP])
        pm_line_add(&line, ", no overlaps");
    if (options->has[PM_OPTION_FLANK])
        pm_line_add(&line, ", flanks of %zu", options->value[PM_OPTION_FLANK]);
    pm_line_add(&line, "; kernel: ");
    pattern->matcher->method->explain(pattern->matcher, &line);
    pm_line_add(&line, "; instruction set: %s", pattern->arena.host->kernels->name);
}
