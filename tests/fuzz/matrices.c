/* Collections of matrices. The text that is kept of each must read as the same matrix, and
 * search. */
#include "engine/matrix/matrix.h"
#include "fuzz/fuzz.h"

static void search(pm_bytes matrix, const char *options)
{
    pm_pattern *pattern;
    pm_scan *scan;
    pm_error error;
    if (pm_compile(fuzz_host(), matrix, pm_string_bytes(options), PM_BYTES, &pattern, &error) !=
        PM_OK)
        return;
    insist(pm_scan_new(pattern, &scan) == PM_OK);
    pm_scan_start(scan, pm_string_bytes("GATTACANCCGGTTAAGCGCTAGCATGCAAAAAAAATTTTGCGTACGTGACC"));
    double p;
    for (pm_hit hit; pm_scan_next(scan, &hit) == PM_OK;)
        insist(pm_scan_rate(scan, PM_PVALUE, &p) == PM_OK && p > 0 && p <= 0.25 + 1e-9);
    pm_scan_free(scan);
    pm_pattern_free(pattern);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pm_matrix_reader reader;
    struct pm_matrix matrix, again;
    struct pm_buffer text = {.host = fuzz_host()};
    pm_error error;
    pm_status status;
    pm_matrix_reader_begin(&reader, (pm_bytes){data, size});
    while ((status = pm_matrix_next(&reader, &matrix, &text, &error)) == PM_OK) {
        insist(pm_matrix_read(pm_buffer_contents(&text), &again, &error) == PM_OK);
        insist(matrix.counts.width > 0 && again.counts.width == matrix.counts.width);
        for (size_t i = 0; i < 4 * matrix.counts.width; i++)
            insist(again.counts.at[i / 4][i % 4] == matrix.counts.at[i / 4][i % 4]);
        if (matrix.counts.width < 9)
            search(pm_buffer_contents(&text),
                   size % 2 ? "matrix p=0.25" : "matrix p=0.25 pseudo=0 gc=30");
    }
    if (status != PM_DONE)
        insist_on_utf8(pm_string_bytes(error.message));
    pm_buffer_free(&text);
    return 0;
}
