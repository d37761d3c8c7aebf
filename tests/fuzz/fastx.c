/* Sequence files: any bytes give well-formed records or a well-formed error. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pm_fastx_source source = {NULL, {data, size}, 100000, true, true, true};
    pm_fastx *reader;
    pm_record record;
    pm_error error;
    pm_status status = pm_fastx_open(fuzz_host(), &source, &reader, &error);
    static const char *const encodings[] = {NULL,  NULL,    NULL,    "cp1251",
                                            "GBK", "cp932", "cp949", "UTF-8"};
    if (status == PM_OK)
        status = pm_fastx_set_encoding(reader, encodings[size % PM_COUNT_OF(encodings)], &error);
    while (status == PM_OK && (status = pm_fastx_next(reader, &record, &error)) == PM_OK) {
        insist_on_utf8(record.id);
        insist_on_utf8(record.description);
        insist_on_utf8(record.seq);
        if (pm_fastx_check_header(reader, record.description, &error) != PM_OK)
            insist_on_utf8(pm_string_bytes(error.message));
        insist(record.qual.size == (record.has_qual ? record.seq.size : 0));
    }
    if (status != PM_DONE)
        insist_on_utf8(pm_string_bytes(error.message));
    pm_fastx_close(reader);
    return 0;
}
