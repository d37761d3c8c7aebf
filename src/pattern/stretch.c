/* Finds a pattern's most informative stretches, and estimates how often they match by chance. */
#include "pattern/stretch.h"

#include <math.h>

uint8_t pm_information_of(double rate)
{
    return (uint8_t)lround(-PM_UNITS_PER_BIT * log2(rate));
}

/* Sums over the ways to choose which informative letters are wrong. With gaps, each error has about
 * 1.6 times as many forms. */
static double chance_of(const struct pm_stretch_search *search, size_t from, size_t until,
                        size_t units)
{
    size_t letters = 0;
    for (size_t at = from; at < until; at++)
        letters += search->information[at] > 1;
    if (letters <= search->errors)
        return 1;
    double ways = 1, right = (double)(letters - search->errors) / (double)letters;
    for (size_t i = 0; i < search->errors; i++)
        ways *= (search->has_gaps ? 1.6 : 1) * (double)(letters - i) / (double)(i + 1);
    return fmin(ways * exp2(-right * (double)units / PM_UNITS_PER_BIT), 1);
}

struct pm_stretch pm_best_stretch(const struct pm_stretch_search *search, size_t letters)
{
    PM_ASSERT(search->length <= PM_FARTHEST_STRETCH);
    letters = pm_min(letters, search->length);
    size_t units = 0, most = 0, best = letters;
    for (size_t until = 1; until <= search->length; until++) {
        units += search->information[until - 1];
        if (until > letters)
            units -= search->information[until - 1 - letters];
        if (until >= letters && units + search->prefers_last > most) {
            most = units;
            best = until;
        }
    }
    return (struct pm_stretch){best - letters, best, chance_of(search, best - letters, best, most)};
}

struct pm_stretch pm_shortest_stretch(const struct pm_stretch_search *search, double rate,
                                      size_t most)
{
    size_t too_few = search->errors, enough = pm_min(most, search->length);
    struct pm_stretch shortest = pm_best_stretch(search, enough);
    while (too_few + 1 < enough && shortest.rate <= rate) {
        size_t letters = (too_few + enough) / 2;
        struct pm_stretch tried = pm_best_stretch(search, letters);
        if (tried.rate > rate) {
            too_few = letters;
        } else {
            enough = letters;
            shortest = tried;
        }
    }
    return shortest;
}
