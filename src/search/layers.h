/* Options that no engine sees. A layer is a scan around the engines' scan that acts on one of them:
 * circle_scan.c unrolls a circle, and best_scan.c ranks the hits. So all fast paths serve both. */
#ifndef PM_SEARCH_LAYERS_H
#define PM_SEARCH_LAYERS_H

#include "pattern/scan.h"

struct pm_layers {
    struct pm_options options; /* as the user gave them */
    bool unrolls;

    /* For `best` */
    bool members_compete;     /* otherwise each has its own best hits */
    struct pm_buffer lengths; /* uint32_t, by member: its letters in the text */
    size_t longest;           /* of those */
};

/* Moves the layers' options out of `options`. `*layers` is NULL if there are none, and otherwise
 * lasts as long as the arena. */
pm_status pm_layers_take(struct pm_arena *arena, struct pm_options *options,
                         struct pm_layers **layers);

/* Notes the next member, which has compiled. `layers` may be NULL. */
pm_status pm_layers_add_member(struct pm_layers *layers, pm_bytes pattern, pm_unit unit);

/* Puts the layers, if there are any, around `*scan`. A failure frees it, and leaves NULL. */
pm_status pm_layers_wrap(const struct pm_layers *layers, pm_scan **scan);

/* ---- The layers. Each takes `inner` over, or gives NULL if there is no memory. ---- */

pm_scan *pm_circle_scan_new(const struct pm_layers *layers, pm_scan *inner);
pm_scan *pm_best_scan_new(const struct pm_layers *layers, pm_scan *inner);

/* The first member of a layer. */
static inline pm_scan pm_scan_around(pm_scan *inner, const struct pm_layers *layers,
                                     const struct pm_scan_methods *methods)
{
    return (pm_scan){
        methods,
        &layers->options,
        pm_context_of(&layers->options, inner->context.span, inner->context.needs_ends),
        .reads_packed = inner->reads_packed && !layers->unrolls,
        .shares_work = inner->shares_work,
        .text = {.unit = inner->text.unit, .excerpt.host = inner->text.excerpt.host},
        .inner = inner};
}

/* A layer's `stop` and `free` call these for what pm_scan_around gave it. */
static inline void pm_layer_stop(pm_scan *layer, bool more_texts_follow)
{
    layer->inner->methods->stop(layer->inner, more_texts_follow);
    pm_buffer_free_if_large(&layer->text.excerpt);
}

static inline void pm_layer_release(pm_scan *layer)
{
    pm_scan_free(layer->inner);
    pm_buffer_free(&layer->text.excerpt);
}

/* Gives the inner scan's next hit, and takes on whose it is, or the error. */
static inline pm_status pm_next_from_inner(pm_scan *layer, pm_hit *hit)
{
    pm_status status = pm_scan_next(layer->inner, hit);
    layer->member = layer->inner->member;
    layer->deficit = layer->inner->deficit;
    if (status == PM_INVALID || status == PM_TOO_BIG)
        layer->error = layer->inner->error;
    return status;
}

/* Whether a hit's own length stands for its pattern's in the ranking. */
static inline bool pm_ranks_by_hit_length(const struct pm_options *options)
{
    const bool *has = options->has;
    return has[PM_OPTION_PROSITE] || has[PM_OPTION_REGEX] || has[PM_OPTION_MATRIX];
}

#endif
