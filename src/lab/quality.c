/* Cuts and averages quality values. */
#include "lab/quality.h"

#include <math.h>

/* From the end, it adds up by how much each value falls short. The cut is where that sum is
 * greatest, before it first turns negative. */
size_t pm_good_prefix(pm_bytes qual, size_t cutoff)
{
    const uint8_t *values = qual.data;
    int64_t sum = 0, greatest = 0;
    size_t kept = qual.size;
    for (size_t at = qual.size; at-- > 0 && (sum += (int64_t)cutoff + '!' - values[at]) >= 0;) {
        kept = sum > greatest ? at : kept;
        greatest = sum > greatest ? sum : greatest;
    }
    return kept;
}

/* The chances of error for ten scores in a row, each the tenth root of 10 below the last. */
#define TEN_SCORES(first)                                                                          \
    (first), (first)*0.7943282347242815, (first)*0.6309573444801932, (first)*0.5011872336272722,   \
        (first)*0.3981071705534972, (first)*0.31622776601683794, (first)*0.251188643150958,        \
        (first)*0.19952623149688797, (first)*0.15848931924611134, (first)*0.12589254117941673

pm_status pm_mean_quality(pm_bytes qual, double *score, pm_error *error)
{
    static const double chances[] = {
        TEN_SCORES(1.0),  TEN_SCORES(1e-1), TEN_SCORES(1e-2), TEN_SCORES(1e-3), TEN_SCORES(1e-4),
        TEN_SCORES(1e-5), TEN_SCORES(1e-6), TEN_SCORES(1e-7), TEN_SCORES(1e-8), TEN_SCORES(1e-9)};
    const uint8_t *values = qual.data;
    double sum = 0;
    for (size_t at = 0; at < qual.size; at++) {
        if (values[at] < '!' || values[at] > '~')
            return PM_FAIL(error, "'%s' at position %zu is no quality value, which lie from ! to ~",
                           pm_show_letter(values + at, qual.size - at).text, at + 1);
        sum += chances[values[at] - '!'];
    }
    /* Rounded, so that a read of only 20s passes a test for at least 20. */
    *score = qual.size ? round(-1e10 * log10(sum / (double)qual.size)) / 1e9 + 0.0 : 0;
    return PM_OK;
}
