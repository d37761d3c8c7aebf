/* Finds the critical factorisation for Crochemore and Perrin's Two-Way search (J. ACM 38(3), 1991),
 * which takes linear time and constant space. */
#include "engine/literal/internal.h"

struct suffix {
    size_t start, period;
};

/* The suffix that sorts last, with bytes in rising or in falling order. */
static struct suffix greatest_suffix(const struct pm_needle *needle, bool rising)
{
    struct suffix best = {.start = 0, .period = 1};
    size_t other = 1, agreed = 0;
    while (other + agreed < needle->size) {
        uint8_t ours = needle->bytes[best.start + agreed], theirs = needle->bytes[other + agreed];
        if (ours == theirs) {
            if (++agreed == best.period) {
                other += best.period;
                agreed = 0;
            }
        } else if ((theirs > ours) == rising) {
            best = (struct suffix){.start = other++, .period = 1};
            agreed = 0;
        } else {
            other += agreed + 1;
            agreed = 0;
            best.period = other - best.start;
        }
    }
    return best;
}

struct pm_two_way pm_two_way_plan(const struct pm_needle *needle)
{
    struct suffix rising = greatest_suffix(needle, true), falling = greatest_suffix(needle, false);
    struct suffix right = rising.start > falling.start ? rising : falling;
    bool periodic = memcmp(needle->bytes, needle->bytes + right.period, right.start) == 0;
    if (periodic)
        return (struct pm_two_way){right.start, right.period, needle->size - right.period};
    return (struct pm_two_way){right.start, pm_max(right.start, needle->size - right.start) + 1, 0};
}
