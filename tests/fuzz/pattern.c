/* Options, PROSITE and regular expressions: a line of options, a line of pattern, then a text.
 * Whatever compiles must give hits in order, within the text, as many as it counts, each with an
 * alignment, and the same from a set. */
#include "search/pattern.h"
#include "fuzz/fuzz.h"
#include "search/alignment.h"
#include "support/reference.h"

static void align(pm_scan *scan, pm_bytes letters, const pm_hit *hit)
{
    struct pm_aligned aligned = {letters, scan->options, scan->text.bytes.size, hit,
                                 .unit = scan->text.unit};
    struct pm_buffer lines = {.host = fuzz_host()};
    insist(pm_scan_letters(scan, hit, PM_MATCHED, &aligned.matched) == PM_OK);
    insist(pm_alignment_text(&aligned, PM_THREE_LINES, &lines) ==
           (pm_has_alignments(scan->options) ? PM_OK : PM_DONE));
    insist_on_utf8(pm_buffer_contents(&lines));
    pm_buffer_free(&lines);
}

static void search(const pm_pattern *pattern, pm_bytes written, pm_set *set, pm_bytes text)
{
    pm_scan *scan;
    pm_set_scan *set_scan = NULL;
    pm_error error;
    uint64_t count;
    insist(pm_scan_new(pattern, &scan) == PM_OK);
    if (pm_scan_count(scan, text, &count) != PM_OK) {
        insist(pattern->options.has[PM_OPTION_REGEX]);
        pm_scan_free(scan);
        return;
    }
    insist(pm_set_finish(set, &error) == PM_OK && pm_set_scan_new(set, &set_scan) == PM_OK);
    pm_scan_start(scan, text);
    pm_set_scan_start(set_scan, text);
    pm_hit hit, last = {0}, same;
    size_t member;
    for (; pm_scan_next(scan, &hit) == PM_OK; last = hit, count--) {
        insist(hit.start >= last.start && hit.start < hit.end && hit.offset < text.size);
        align(scan, written, &hit);
        pm_bytes letters;
        for (pm_part part = PM_UPSTREAM; part <= PM_DOWNSTREAM; part++)
            if (pm_scan_letters(scan, &hit, part, &letters) == PM_OK)
                insist(letters.size <= 2 * text.size &&
                       !memchr(letters.data, 0, letters.size) >= !memchr(text.data, 0, text.size));
        do
            insist(pm_set_scan_next(set_scan, &same, &member) == PM_OK);
        while (member > 0);
        insist(hits_equal(&hit, &same));
    }
    insist(count == 0);
    while (pm_set_scan_next(set_scan, &same, &member) == PM_OK)
        insist(member > 0);
    pm_scan_free(scan);
    pm_set_scan_free(set_scan);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { COPIES = 6 }; /* enough for the set to share its work */
    pm_bytes text = {data, size}, options = take_line(&text), letters = take_line(&text);
    pm_unit unit = size % 4 ? PM_UTF8 : PM_BYTES;
    pm_pattern *pattern;
    pm_error error;
    if (pm_compile(fuzz_host(), letters, options, unit, &pattern, &error) != PM_OK) {
        insist_on_utf8(pm_string_bytes(error.message));
        return 0;
    }
    pm_explain(pattern, error.message, size % sizeof error.message);
    pm_set *set;
    insist(pm_set_new(fuzz_host(), options, unit, &set, &error) == PM_OK);
    for (int i = 0; i < COPIES; i++)
        insist(pm_set_add(set, letters, &error) == PM_OK);
    search(pattern, letters, set, text);
    pm_set_free(set);
    pm_pattern_free(pattern);
    return 0;
}
