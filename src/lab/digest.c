/* Finds a digest's cuts a chunk at a time, and makes fragments of them. */
#include "lab/digest.h"

#include <stdlib.h>

/* A chunk stays in the CPU's cache while each enzyme scans it, and is shorter for many enzymes. */
enum { LONGEST_CHUNK = 1 << 18, SHORTEST_CHUNK = 1 << 11, LETTERS_FOR_ALL_ENZYMES = 1 << 20 };

struct cut {
    size_t position, cutter;
    int stagger;
};

struct chunk {
    int64_t from, until; /* the positions whose cuts are wanted */
    int64_t origin;      /* the position of `letters`; on a circle it may be negative */
    pm_bytes letters;
};

struct pm_digest pm_digest_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_digest){.mix = {.list = empty, .cutters = empty},
                              .dna.first_bytes = empty,
                              .left.enzymes = empty,
                              .right.enzymes = empty,
                              .first.enzymes = empty,
                              .cuts = empty,
                              .wrapped = empty,
                              .meter.host = host};
}

void pm_digest_free(struct pm_digest *digest)
{
    struct pm_buffer *buffers[] = {&digest->mix.list,      &digest->mix.cutters,
                                   &digest->left.enzymes,  &digest->right.enzymes,
                                   &digest->first.enzymes, &digest->cuts,
                                   &digest->wrapped,       &digest->dna.first_bytes};
    for (size_t i = 0; i < PM_COUNT_OF(buffers); i++)
        pm_buffer_free(buffers[i]);
}

pm_status pm_digest_start(struct pm_digest *digest, pm_bytes text, pm_unit unit, bool is_circular)
{
    digest->stage = PM_BEFORE_FRAGMENTS;
    digest->searched = is_circular ? 0 : 1; /* a cut at the start of a line cuts nothing off */
    digest->cuts.size = digest->taken = 0;
    return pm_template_set(&digest->dna, text, unit, is_circular);
}

/* ---- The cuts of a chunk ---- */

/* Sets the chunk's letters, to cover every site that can cut within the chunk. */
static pm_status cover(struct pm_digest *digest, struct chunk *chunk)
{
    pm_bytes all = pm_template_letters(&digest->dna);
    const uint8_t *letters = all.data;
    int64_t length = (int64_t)all.size, reach = (int64_t)digest->mix.reach;
    int64_t from = chunk->from - reach, until = chunk->until + reach;
    if (!digest->dna.is_circular) {
        from = from < 0 ? 0 : from;
        until = until > length ? length : until;
    }
    chunk->origin = from;
    if (from >= 0 && until <= length) {
        chunk->letters = (pm_bytes){letters + from, (size_t)(until - from)};
        return PM_OK;
    }
    digest->wrapped.size = 0;
    for (size_t size; from < until; from += (int64_t)size) {
        size_t offset = (size_t)((from % length + length) % length);
        size = pm_min((size_t)(until - from), all.size - offset);
        PM_TRY(pm_buffer_append(&digest->wrapped, letters + offset, size));
    }
    chunk->letters = pm_buffer_contents(&digest->wrapped);
    return PM_OK;
}

/* Adds an enzyme's cuts of the top strand. For a site on the minus strand, those are `opposite`. */
static pm_status add_cuts(struct pm_digest *digest, const struct chunk *chunk,
                          const struct pm_mix_cutter *cutter, size_t number)
{
    pm_hit hit;
    pm_status status;
    pm_scan_start(cutter->scan, chunk->letters);
    while ((status = pm_scan_next(cutter->scan, &hit)) == PM_OK) {
        for (size_t i = 0; i < cutter->cuts.count; i++) {
            int64_t position = chunk->origin +
                               (hit.strand == '+' ? (int64_t)hit.start + cutter->cuts.at[i].own
                                                  : (int64_t)hit.end - cutter->cuts.at[i].opposite);
            struct cut cut = {(size_t)position, number,
                              cutter->cuts.at[i].opposite - cutter->cuts.at[i].own};
            if (position >= chunk->from && position < chunk->until)
                PM_TRY(pm_buffer_append(&digest->cuts, &cut, sizeof cut));
        }
    }
    return status == PM_DONE ? pm_meter_spend(&digest->meter, chunk->letters.size) : status;
}

static int in_order(const void *left, const void *right)
{
    const struct cut *a = left, *b = right;
    return a->position != b->position ? pm_compare(a->position, b->position)
                                      : pm_compare(a->cutter, b->cutter);
}

static pm_status search_next_chunk(struct pm_digest *digest)
{
    size_t count, from = digest->searched, length = digest->dna.length;
    const struct pm_mix_cutter *cutters = pm_cutters_of(&digest->mix, &count);
    if (from >= length)
        return PM_DONE;
    PM_ASSERT(count > 0);
    size_t step = pm_min(pm_max(LETTERS_FOR_ALL_ENZYMES / count, SHORTEST_CHUNK), LONGEST_CHUNK);
    digest->searched = pm_min(from + step, length);
    digest->cuts.size = digest->taken = 0;

    struct chunk chunk = {.from = (int64_t)from, .until = (int64_t)digest->searched};
    PM_TRY(cover(digest, &chunk));
    for (size_t i = 0; i < count; i++)
        if (cutters[i].length <= length) /* no site goes round a circle more than once */
            PM_TRY(add_cuts(digest, &chunk, &cutters[i], i));
    if (digest->cuts.size > 0)
        qsort(digest->cuts.bytes, digest->cuts.size / sizeof(struct cut), sizeof(struct cut),
              in_order);
    return PM_OK;
}

/* ---- Fragments ---- */

static pm_status next_break(struct pm_digest *digest, struct pm_break *found)
{
    while (digest->taken == digest->cuts.size / sizeof(struct cut))
        PM_TRY(search_next_chunk(digest));
    size_t count;
    const struct pm_mix_cutter *cutters = pm_cutters_of(&digest->mix, &count);
    const struct cut *first = (const struct cut *)digest->cuts.bytes + digest->taken,
                     *end = (const struct cut *)(digest->cuts.bytes + digest->cuts.size);
    found->position = first->position;
    found->enzymes.size = 0;
    found->least_stagger = found->greatest_stagger = first->stagger;
    for (const struct cut *cut = first; cut < end && cut->position == first->position; cut++) {
        digest->taken++;
        if (cut->stagger < found->least_stagger)
            found->least_stagger = cut->stagger;
        if (cut->stagger > found->greatest_stagger)
            found->greatest_stagger = cut->stagger;
        if (cut > first && cut->cutter == cut[-1].cutter)
            continue;
        pm_bytes name = cutters[cut->cutter].name;
        PM_TRY(pm_buffer_append(&found->enzymes, ",", cut > first));
        PM_TRY(pm_buffer_append(&found->enzymes, name.data, name.size));
    }
    return PM_OK;
}

static pm_status copy_break(struct pm_break *to, const struct pm_break *from, size_t shift)
{
    to->position = from->position + shift;
    to->least_stagger = from->least_stagger;
    to->greatest_stagger = from->greatest_stagger;
    return pm_buffer_assign(&to->enzymes, pm_buffer_contents(&from->enzymes));
}

/* A line, and a circle without a cut, begin at the text's start. */
static pm_status find_first_break(struct pm_digest *digest)
{
    digest->first.position = digest->first.enzymes.size = 0;
    pm_status status = digest->dna.is_circular ? next_break(digest, &digest->first) : PM_OK;
    return status == PM_DONE ? PM_OK : status;
}

pm_status pm_digest_next(struct pm_digest *digest)
{
    if (digest->stage == PM_AT_LAST_FRAGMENT)
        return PM_DONE;
    bool is_first = digest->stage == PM_BEFORE_FRAGMENTS;
    if (is_first)
        PM_TRY(find_first_break(digest));
    PM_TRY(copy_break(&digest->left, is_first ? &digest->first : &digest->right, 0));
    pm_status status = next_break(digest, &digest->right);
    digest->stage = status == PM_DONE ? PM_AT_LAST_FRAGMENT : PM_AMONG_FRAGMENTS;
    return status == PM_DONE ? copy_break(&digest->right, &digest->first, digest->dna.length)
                             : status;
}

/* Where enzymes cut the bottom strand at several places, a fragment ends at the innermost. */
pm_status pm_digest_overhang(const struct pm_digest *digest, bool is_left, struct pm_buffer *text)
{
    const struct pm_break *side = is_left ? &digest->left : &digest->right;
    if (side->enzymes.size == 0)
        return PM_DONE;
    int stagger = is_left ? side->greatest_stagger : side->least_stagger;
    PM_TRY(pm_buffer_assign(text, pm_string_bytes(stagger > 0   ? "5' "
                                                  : stagger < 0 ? "3' "
                                                                : "blunt")));
    const uint8_t *letters = pm_template_letters(&digest->dna).data;
    int64_t length = (int64_t)digest->dna.length;
    int64_t from = (int64_t)side->position + (stagger < 0 ? stagger : 0);
    for (int64_t at = from; at < from + abs(stagger); at++) {
        uint8_t letter = pm_to_upper(letters[(at % length + length) % length]);
        if (digest->dna.is_circular || (at >= 0 && at < length))
            PM_TRY(pm_buffer_append(text, letter < 0x80 ? &letter : (const uint8_t *)"?", 1));
    }
    return PM_OK;
}
