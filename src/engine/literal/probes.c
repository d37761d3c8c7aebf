/* Chooses the bytes of a pattern that the vector filter compares. A probe costs little and a false
 * candidate much, so DNA gets six probes and prose about three. */
#include "engine/literal/internal.h"
#include "pattern/frequency.h"

enum {
    POSITIONS_CONSIDERED = 64,
    ALWAYS_WHOLE = 4, /* patterns this short match often: probe all of them and never verify */
    FEWEST_PROBES = 3,
};

static const double tolerable_pass_rate = 1.0 / 3000;

struct pm_probe pm_probe_at(const struct pm_needle *needle, size_t offset)
{
    uint8_t letter = needle->bytes[offset], mask = 0;
    for (unsigned byte = 'A'; needle->fold && byte <= 'z'; byte++)
        if (needle->fold[byte] == letter)
            mask |= (uint8_t)(byte ^ letter);
    return (struct pm_probe){offset, letter | mask, mask};
}

struct pm_probes pm_probes_choose(const struct pm_needle *needle)
{
    size_t considered = pm_min(needle->size, POSITIONS_CONSIDERED);
    enum pm_text_kind kind = pm_guess_text_kind(needle->bytes, considered, needle->fold != NULL);
    double passes[POSITIONS_CONSIDERED]; /* the chance of each, given those already chosen */
    bool chosen[POSITIONS_CONSIDERED] = {false};
    for (size_t i = 0; i < considered; i++)
        passes[i] = pm_frequency(kind, needle->bytes[i]);

    struct pm_probes probes = {0};
    size_t fewest = needle->size <= ALWAYS_WHOLE ? needle->size : FEWEST_PROBES;
    size_t most = pm_min(considered, PM_MAX_PROBES - 1);
    double pass_rate = 1;
    while (probes.count < most && (probes.count < fewest || pass_rate > tolerable_pass_rate)) {
        size_t best = SIZE_MAX;
        for (size_t i = 0; i < considered; i++)
            if (!chosen[i] && (best == SIZE_MAX || passes[i] < passes[best]))
                best = i;
        chosen[best] = true;
        pass_rate *= passes[best];
        probes.at[probes.count++] = pm_probe_at(needle, best);

        /* Neighbouring letters of prose are correlated, and so are equal letters. */
        for (size_t i = 0; i < considered; i++) {
            if (kind == PM_LIKE_PROSE && (i + 1 == best || i == best + 1))
                passes[i] *= 2;
            if (needle->bytes[i] == needle->bytes[best])
                passes[i] *= 1.05;
        }
    }
    return probes;
}

bool pm_probes_suffice(const struct pm_probes *probes, const struct pm_needle *needle)
{
    if (probes->count < needle->size)
        return false;
    for (size_t p = 0; needle->fold && p < probes->count; p++) {
        const struct pm_probe *probe = &probes->at[p];
        for (unsigned byte = 0; byte < 256; byte++)
            if ((byte | probe->mask) == probe->byte &&
                needle->fold[byte] != needle->bytes[probe->offset])
                return false;
    }
    return true;
}
