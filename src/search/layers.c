/* Splits a search's options between the engines and the layers, and stacks the scans. */
#include "search/layers.h"
#include "base/spaces.h"
#include "simd/kernels.h"

/* The engines go round the origin themselves where a hit depends only on its own letters. So does
 * the regex engine, which must stop a match after one round. */
static bool needs_unrolling(const struct pm_options *options)
{
    const bool *has = options->has;
    return has[PM_OPTION_CIRCULAR] && !has[PM_OPTION_REGEX] &&
           (has[PM_OPTION_TRANSLATE] || pm_allows_gaps(options));
}

static void free_layers(void *layers)
{
    pm_buffer_free(&((struct pm_layers *)layers)->lengths);
}

pm_status pm_layers_take(struct pm_arena *arena, struct pm_options *options,
                         struct pm_layers **layers)
{
    bool unrolls = needs_unrolling(options);
    *layers = NULL;
    if (!unrolls && !options->has[PM_OPTION_BEST])
        return PM_OK;
    if (!(*layers = PM_NEW(arena, struct pm_layers, 1)))
        return PM_NO_MEMORY;
    **layers = (struct pm_layers){*options, unrolls, true, .lengths.host = arena->host};
    options->has[PM_OPTION_BEST] = false;
    options->has[PM_OPTION_CIRCULAR] &= !unrolls;
    return pm_arena_adopt(arena, *layers, free_layers);
}

static size_t letters_of(const struct pm_layers *layers, pm_bytes pattern, pm_unit unit)
{
    const bool *has = layers->options.has;
    if (!has[PM_OPTION_DNA] && !has[PM_OPTION_PROTEIN])
        return unit == PM_UTF8 ? pm_utf8_length(layers->lengths.host, pattern.data, pattern.size)
                               : pattern.size;
    size_t letters = 0;
    for (size_t at = 0; (at = pm_skip_spaces(pattern, at)) < pattern.size; at++)
        letters++;
    return has[PM_OPTION_TRANSLATE] ? 3 * letters : letters;
}

pm_status pm_layers_add_member(struct pm_layers *layers, pm_bytes pattern, pm_unit unit)
{
    if (!layers || !layers->options.has[PM_OPTION_BEST])
        return PM_OK;
    uint32_t length = (uint32_t)letters_of(layers, pattern, unit);
    layers->longest = pm_max(layers->longest, length);
    return pm_buffer_append(&layers->lengths, &length, sizeof length);
}

static pm_status take_layer(pm_scan *layer, pm_scan **scan)
{
    if (!layer)
        pm_scan_free(*scan);
    *scan = layer;
    return layer ? PM_OK : PM_NO_MEMORY;
}

pm_status pm_layers_wrap(const struct pm_layers *layers, pm_scan **scan)
{
    if (layers && layers->unrolls)
        PM_TRY(take_layer(pm_circle_scan_new(layers, *scan), scan));
    if (layers && layers->options.has[PM_OPTION_BEST])
        PM_TRY(take_layer(pm_best_scan_new(layers, *scan), scan));
    return PM_OK;
}
