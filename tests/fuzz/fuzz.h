/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/utf8.h"
#include "support/check.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void insist(bool holds)
{
    if (!holds)
        abort();
}

static inline const pm_host *fuzz_host(void)
{
    static pm_host host;
    pm_error error;
    insist(host.resize || pm_host_init(&host, &error) == PM_OK);
    return &host;
}

static inline void insist_on_utf8(pm_bytes text)
{
    for (size_t at = 0, width; at < text.size; at += width)
        insist((width = pm_utf8_valid_width((const uint8_t *)text.data + at, text.size - at)) > 0);
}

/* Cuts the input's first line off. */
static inline pm_bytes take_line(pm_bytes *input)
{
    const uint8_t *start = input->data, *end = memchr(start, '\n', input->size);
    pm_bytes line = {start, end ? (size_t)(end - start) : input->size};
    size_t taken = line.size + (end != NULL);
    *input = (pm_bytes){start + taken, input->size - taken};
    return line;
}

#endif
