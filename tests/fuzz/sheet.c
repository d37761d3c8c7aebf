/* Sheets and oligos: any bytes give well-formed rows or a well-formed error. */
#include "io/sheet.h"
#include "base/oligo.h"
#include "fuzz/fuzz.h"

static void clean_twice(pm_bytes text)
{
    uint8_t *bases = malloc(text.size + 1);
    size_t count, again;
    pm_error error;
    if (pm_read_oligo(text, bases, &count, &error) == PM_OK)
        insist(pm_read_oligo((pm_bytes){bases, count}, NULL, &again, &error) != PM_OK ||
               again == count);
    free(bases);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pm_fastx_source source = {.contents = {data, size}, .longest_field = 100000};
    struct pm_sheet_row row;
    pm_fastx *reader;
    pm_error error;
    pm_status status = pm_fastx_open(fuzz_host(), &source, &reader, &error);
    for (uint64_t line = 0; status == PM_OK && (status = pm_next_sheet_row(reader, size % 2, true,
                                                                           &row, &error)) == PM_OK;
         line = row.line) {
        insist(row.line > line);
        insist_on_utf8(row.label);
        insist_on_utf8(row.patterns[0]);
        insist_on_utf8(row.patterns[1]);
        insist_on_utf8(row.cells);
        clean_twice(row.patterns[0]);
    }
    if (status != PM_DONE)
        insist_on_utf8(pm_string_bytes(error.message));
    clean_twice((pm_bytes){data, size});
    pm_fastx_close(reader);
    return 0;
}
