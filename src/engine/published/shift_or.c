/* Shift-Or (Baeza-Yates and Gonnet 1992): the walk remembers a word in which bit i is 0 if the
 * pattern's first i + 1 letters end here. Letters beyond the word's 64 are compared one by one. */
#include "engine/published/walk.h"

struct shift_or {
    size_t width;          /* letters in the word */
    uint64_t differs[256]; /* by letter: the positions that do not hold it */
};

static pm_status prepare(const struct pm_request *request, struct shift_or *masks)
{
    masks->width = pm_min(request->length, 64);
    memset(masks->differs, 0xff, sizeof masks->differs);
    for (size_t i = 0; i < masks->width; i++)
        masks->differs[request->pattern[i]] &= ~((uint64_t)1 << i);
    return PM_OK;
}

PM_ALWAYS_INLINE void read_letter(const struct shift_or *masks, struct pm_walk *walk,
                                  size_t position)
{
    pm_count_comparison(walk);
    walk->memory = walk->memory << 1 | masks->differs[pm_letter_under(walk, position)];
}

PM_ALWAYS_INLINE bool shift_or_step(const struct shift_or *masks, struct pm_walk *walk)
{
    size_t top = masks->width - 1;
    if (walk->start == 0)
        for (size_t position = 0; position < top; position++)
            read_letter(masks, walk, position);
    read_letter(masks, walk, top);
    bool matched = !(walk->memory >> top & 1) && pm_agrees_between(walk, top + 1, walk->length);
    walk->start++;
    return matched;
}

PM_DEFINE_ALGORITHM(shift_or, shift_or, prepare)
