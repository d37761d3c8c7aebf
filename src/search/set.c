/* The pm_set functions of pm.h. Members are kept as matrices, as an inner set of peptides, or as
 * variants (set_members.c), by the way that the strategy chose. */
#include "search/set.h"
#include "engine/frames/frames.h"
#include "engine/matrix/matrix.h"
#include "search/best.h"
#include "search/pattern.h"
#include "search/words.h"

enum { MOST_MEMBERS = 10000000 };

static pm_set *empty_set(const pm_host *host, pm_unit unit)
{
    struct pm_arena arena = {.host = host};
    pm_set *set = PM_NEW(&arena, pm_set, 1);
    if (!set)
        return NULL;
    set->arena = arena;
    set->unit = unit;
    set->variants.host = set->firsts.host = set->spans.host = set->matrices.host = host;
    return set;
}

static void free_set(void *doomed)
{
    pm_set *set = doomed;
    pm_buffer_free(&set->variants);
    pm_buffer_free(&set->firsts);
    pm_buffer_free(&set->spans);
    pm_buffer_free(&set->matrices);
    pm_arena_free(&set->arena);
}

void pm_set_free(pm_set *set)
{
    if (set)
        free_set(set);
}

static pm_status begin(pm_set *set, pm_bytes words, pm_error *error)
{
    words.data = pm_arena_copy(&set->arena, words.data, words.size); /* `order=` points there */
    PM_TRY(words.data ? pm_options_parse(words, &set->options, error) : PM_NO_MEMORY);
    PM_TRY(pm_layers_take(&set->arena, &set->options, &set->layers));
    pm_members_begin(set);
    if (set->way != PM_IN_FRAMES)
        return PM_OK;
    if (!(set->peptides = empty_set(set->arena.host, PM_BYTES)))
        return PM_NO_MEMORY;
    set->peptides->options = pm_peptide_options(&set->options);
    pm_members_begin(set->peptides);
    return pm_arena_adopt(&set->arena, set->peptides, free_set);
}

pm_status pm_set_new(const pm_host *host, pm_bytes options, pm_unit unit, pm_set **made,
                     pm_error *error)
{
    pm_set *set = empty_set(host, unit);
    pm_status status = set ? begin(set, options, error) : PM_NO_MEMORY;
    if (status != PM_OK)
        pm_set_free(set);
    *made = status == PM_OK ? set : NULL;
    return status;
}

pm_status pm_set_check(const pm_set *set, pm_bytes pattern, pm_error *error)
{
    if (set->peptides) {
        PM_TRY(pm_quote_pattern(pm_check_peptide(pattern, &set->options, error), error, pattern));
        return pm_members_check(set->peptides, pattern, error);
    }
    if (set->way != PM_AS_MATRICES)
        return pm_members_check(set, pattern, error);
    struct pm_arena scratch = {.host = set->arena.host};
    struct pm_weights weights;
    pm_status status = pm_weights_read(&scratch, pattern, &set->options.scoring, &weights, error);
    pm_arena_free(&scratch);
    return pm_quote_pattern(status, error, pattern);
}

void pm_set_rank_apart(pm_set *set)
{
    PM_ASSERT(set->count == 0);
    if (set->layers)
        set->layers->members_compete = false;
}

static pm_status add_member(pm_set *set, pm_bytes pattern, pm_error *error)
{
    if (!pm_is_joint_set(set))
        return pm_members_add(set, pattern, error);
    if (set->peptides) {
        PM_TRY(pm_quote_pattern(pm_check_peptide(pattern, &set->options, error), error, pattern));
        PM_TRY(pm_members_add(set->peptides, pattern, error));
    } else {
        struct pm_weights weights;
        pm_status status =
            pm_weights_read(&set->arena, pattern, &set->options.scoring, &weights, error);
        PM_TRY(pm_quote_pattern(status, error, pattern));
        PM_TRY(pm_buffer_append(&set->matrices, &weights, sizeof weights));
        set->longest_span = pm_max(set->longest_span, weights.width);
    }
    set->count++;
    return PM_OK;
}

pm_status pm_set_add(pm_set *set, pm_bytes pattern, pm_error *error)
{
    if (set->count == MOST_MEMBERS)
        return PM_REFUSE(error, "the limit of a set is %d patterns; split it", MOST_MEMBERS);
    /* With that room, noting the member cannot fail once it has been added. */
    if (set->layers)
        PM_TRY(pm_buffer_reserve(&set->layers->lengths, sizeof(uint32_t)));
    PM_TRY(add_member(set, pattern, error));
    return pm_layers_add_member(set->layers, pattern, set->unit);
}

/* ---- Peptides in six frames ---- */

static pm_status new_peptide_scan(const void *peptides, pm_scan **scan)
{
    return pm_scan_new_for_set(peptides, scan);
}

static pm_status compile_peptides(pm_set *set, const struct pm_matcher **matcher, pm_error *error)
{
    pm_set *peptides = set->peptides;
    PM_TRY(pm_members_finish(peptides, error));
    struct pm_peptide_search search = {peptides, new_peptide_scan, peptides->count,
                                       peptides->direct.context, .cost = peptides->cost.per_letter};
    set->longest_span = pm_span_in_bases(&search);
    return pm_six_frames_compile(&set->arena, &set->options, search, matcher);
}

pm_status pm_set_finish(pm_set *set, pm_error *error)
{
    if (!pm_is_joint_set(set))
        return pm_members_finish(set, error);
    const struct pm_matcher *matcher;
    PM_TRY(set->peptides
               ? compile_peptides(set, &matcher, error)
               : pm_matrices_compile(&set->arena, (struct pm_weights *)set->matrices.bytes,
                                     set->count, &set->options, &matcher));
    set->direct = (pm_pattern){.arena = {.host = set->arena.host},
                               .options = set->options,
                               .unit = set->unit,
                               .is_of_set = true};
    pm_use_joint_matcher(&set->direct, matcher, set->longest_span);
    return PM_OK;
}
