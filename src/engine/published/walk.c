/* The parts of a walker that are the same for every algorithm. */
#include "engine/published/walk.h"

enum { WORK_PER_STEP = 8 };

struct pm_walker *pm_walker_new(const struct pm_request *request, const struct pm_method *method,
                                size_t tables_size)
{
    struct pm_walker *walker = pm_arena_allocate(request->arena, 1, sizeof *walker + tables_size);
    if (!walker)
        return NULL;
    walker->matcher = (struct pm_matcher){method, sizeof(struct pm_walk_state),
                                          pm_chunk_size_for(WORK_PER_STEP), .cost = 1};
    walker->algorithm = request->algorithm;
    walker->pattern = request->pattern;
    walker->length = request->length;
    return walker;
}

void pm_walker_rewind(const struct pm_matcher *matcher, void *state)
{
    (void)matcher;
    *(struct pm_walk_state *)state = (struct pm_walk_state){0};
}

void pm_walker_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const pm_algorithm_info *info = &((const struct pm_walker *)matcher)->algorithm->info;
    pm_line_add(line, "%s (%s)", info->name, info->family);
}
