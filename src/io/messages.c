/* Tells sequence from the prose, markup and JSON that a failed download leaves. Any letter may be a
 * residue, so a line is a message only on evidence: punctuation, an 'o' (very rare in sequence), or
 * a word that servers use. */
#include "base/spelling.h"
#include "io/formats.h"

static bool starts_with(pm_bytes line, const char *lower_case)
{
    line.size = pm_min(line.size, strlen(lower_case));
    return pm_spells(line, lower_case);
}

static bool starts_as_json(pm_bytes line)
{
    return starts_with(line, "{\"") || starts_with(line, "[{\"");
}

/* NCBI encodes some reports as in a URL. */
static bool starts_as_error(pm_bytes line)
{
    return starts_with(line, "error:") || starts_with(line, "error%") ||
           starts_with(line, "+error");
}

bool pm_reports_failure(pm_bytes line)
{
    static const char *const openings[] = {"error encountered", "resource temporarily unavailable",
                                           "<html", "<!doctype", "<?xml"};
    for (size_t i = 0; i < PM_COUNT_OF(openings); i++)
        if (starts_with(line, openings[i]))
            return true;
    return starts_as_error(line) || starts_as_json(line);
}

bool pm_says_no_sequence(pm_bytes line)
{
    return pm_spells(line, "sequence unavailable") ||
           pm_spells(line, "no utr is annotated for this transcript");
}

static size_t count_letters(const uint8_t *bytes, size_t size)
{
    size_t letters = 0;
    while (letters < size && pm_is_letter(bytes[letters]))
        letters++;
    return letters;
}

/* Such as "Forbidden" or "ERROR:", but not "Biotin-ACGT". */
bool pm_is_one_word_message(pm_bytes line)
{
    const uint8_t *bytes = line.data;
    if (starts_as_error(line) || starts_as_json(line) ||
        (line.size >= 2 && memcmp(bytes + line.size - 2, "\"}", 2) == 0))
        return true;
    size_t letters = count_letters(bytes, line.size);
    return pm_is_capitalised(bytes, letters) && memchr(bytes, 'o', letters) &&
           (letters == line.size || pm_is_among(bytes[letters], ":.!%"));
}

static bool is_english(const uint8_t *word, size_t size)
{
    static const char *const of_servers[] = {
        "error",    "failed", "invalid", "denied",  "exceeded",    "found",  "request",
        "requests", "server", "gateway", "timeout", "unavailable", "please", "parameter"};
    if (memchr(word, 'o', size))
        return true;
    for (size_t i = 0; i < PM_COUNT_OF(of_servers); i++)
        if (pm_spells((pm_bytes){word, size}, of_servers[i]))
            return true;
    return false;
}

bool pm_is_prose(pm_bytes line)
{
    const uint8_t *bytes = line.data;
    for (size_t start = 0, end = 0; start < line.size; start = ++end) {
        end += count_letters(bytes + start, line.size - start);
        uint8_t before = start > 0 ? bytes[start - 1] : ' ';
        uint8_t after = end < line.size ? bytes[end] : ' ';
        if (after == ':' || after == '"' || after == '<' || after == '=')
            return true;
        size_t size = end - start;
        bool is_word = size > 1 && size < PM_LONGER_THAN_WORDS && pm_is_space(before) &&
                       (pm_is_space(after) || pm_is_among(after, ".,;!?"));
        if (is_word && is_english(bytes + start, size))
            return true;
    }
    return false;
}
