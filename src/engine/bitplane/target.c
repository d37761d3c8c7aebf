/* Reads a pattern into a target: its bases by position, and what verifies its candidates. */
#include "engine/bitplane/bitplane.h"
#include "engine/edit/edit.h"

static void list_bases(const struct pm_motif *motif, uint8_t *bases)
{
    for (size_t i = 0; i < motif->count; bases += motif->elements[i++].least) {
        int accepted = 0;
        for (size_t base = 0; base < PM_BASE_COUNT; base++)
            accepted |= pm_letter_set_has(&motif->elements[i].set, (uint8_t) "ACGT"[base]) << base;
        memset(bases, accepted, motif->elements[i].least);
    }
}

static pm_status add_words(struct pm_arena *arena, struct pm_target *target)
{
    struct pm_target_word *words =
        PM_NEW(arena, struct pm_target_word, target->length / PM_LETTERS_PER_WORD + 1);
    if (!(target->words = words))
        return PM_NO_MEMORY;
    for (size_t i = 0; i < target->length; i++) {
        struct pm_target_word *word = &words[i / PM_LETTERS_PER_WORD];
        size_t shift = 2 * (i % PM_LETTERS_PER_WORD);
        word->by_high_bit[0] |= (uint64_t)(target->bases[i] & 3) << shift;
        word->by_high_bit[1] |= (uint64_t)(target->bases[i] >> 2) << shift;
        word->exact |=
            (uint64_t)(i < target->exact_head || i + target->exact_tail >= target->length) << shift;
    }
    return PM_OK;
}

static pm_status add_verifier(struct pm_arena *arena, const struct pm_motif *given,
                              struct pm_target *target)
{
    struct pm_motif motif = *given;
    motif.elements = pm_arena_copy(arena, given->elements, given->count * sizeof *given->elements);
    if (!motif.elements)
        return PM_NO_MEMORY;
    PM_TRY(pm_edits_compile_verifier(arena, &motif, &target->verifier));
    target->state = pm_arena_allocate(arena, target->verifier->state_size, 1);
    return target->state ? PM_OK : PM_NO_MEMORY;
}

static pm_status read_target(struct pm_arena *arena, struct pm_arena *scratch, pm_bytes letters,
                             const struct pm_options *options, bool minus, struct pm_target *target)
{
    struct pm_motif motifs[2];
    pm_error unused;
    PM_TRY(pm_motif_read(scratch, letters, options, PM_BYTES, motifs, &unused));
    if (minus)
        PM_TRY(pm_motif_mirror(scratch, &motifs[0], &motifs[1]));
    const struct pm_motif *motif = &motifs[minus];
    uint8_t *bases = PM_NEW(arena, uint8_t, motif->longest);
    if (!bases)
        return PM_NO_MEMORY;
    list_bases(motif, bases);
    bool has_gaps = motif->budget.gaps > 0;
    *target = (struct pm_target){.bases = bases,
                                 .length = (uint32_t)motif->longest,
                                 .exact_head = (uint32_t)motif->exact_head,
                                 .exact_tail = (uint32_t)motif->exact_tail,
                                 .errors = (uint32_t)motif->budget.total,
                                 .gaps = (uint32_t)motif->budget.gaps,
                                 .by_starts = !has_gaps || pm_goes_by_starts(motif)};
    return has_gaps ? add_verifier(arena, motif, target) : add_words(arena, target);
}

pm_status pm_target_read(struct pm_arena *arena, pm_bytes letters, const struct pm_options *options,
                         bool minus, struct pm_target *target)
{
    struct pm_arena scratch = {.host = arena->host};
    pm_status status = read_target(arena, &scratch, letters, options, minus, target);
    pm_arena_free(&scratch);
    return status;
}
