/* The BLOB of pm_ngrams, with its checksum mended so that the parser is reached. Whatever loads
 * must give an order of all positions. */
#include "base/hash.h"
#include "base/host.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const approaches[] = {"om", "markov", "pessimistic", "optimistic",
                                             "average"};
    uint8_t *blob = malloc(size + 8);
    insist(blob != NULL);
    memcpy(blob, data, size);
    pm_store64(blob + size, pm_hash_bytes(0, (pm_bytes){data, size}));
    pm_ngrams *ngrams;
    pm_error error;
    if (pm_ngrams_load(fuzz_host(), (pm_bytes){blob, size + 8}, &ngrams, &error) == PM_OK) {
        uint32_t *order, seen = 0;
        insist(pm_scan_order(fuzz_host(), pm_string_bytes("GATTACAN"),
                             pm_string_bytes(approaches[size % 5]), ngrams, &order,
                             &error) == PM_OK);
        for (size_t i = 0; i < 8; i++)
            seen |= 1U << order[i];
        insist(seen == 0xff);
        pm_free(fuzz_host(), order);
        pm_ngrams_free(ngrams);
    }
    free(blob);
    return 0;
}
