/* The parts of a matcher that are the same for every published algorithm. */
#include "engine/published/window.h"

enum { WORK_PER_STEP = 8 };

struct pm_published *pm_published_new(const struct pm_request *request,
                                      const struct pm_method *method, size_t tables_size)
{
    struct pm_published *published =
        pm_arena_allocate(request->arena, 1, sizeof *published + tables_size);
    if (!published)
        return NULL;
    published->matcher = (struct pm_matcher){method, sizeof(struct pm_window_state),
                                             pm_chunk_size_for(WORK_PER_STEP), .cost = 1};
    published->algorithm = request->algorithm;
    published->pattern = request->pattern;
    published->length = request->length;
    return published;
}

void pm_published_rewind(const struct pm_matcher *matcher, void *state)
{
    (void)matcher;
    *(struct pm_window_state *)state = (struct pm_window_state){0};
}

void pm_published_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const pm_algorithm_info *info = &((const struct pm_published *)matcher)->algorithm->info;
    pm_line_add(line, "%s (%s)", info->name, info->family);
}
