/* The layer for `best` and `best=locus`.
 *
 * For a whole text it keeps the best hit of each member, and gives none until it has read all, or
 * one that cannot be beaten. For loci it keeps a window of hits, and judges each as soon as all
 * that overlap it have come. */
#include "search/best.h"
#include "search/layers.h"

#include <stdlib.h>

enum { WORK_PER_COMPARISON = 8 };

struct ranked {
    pm_hit hit;
    size_t member, deficit;
    struct pm_rank rank;
    uint64_t number; /* in the usual order */
    size_t reach[2]; /* by strand: the farthest end of this hit and those before it */
};

struct best_scan {
    pm_scan base;
    const struct pm_layers *layers;
    struct pm_meter meter;
    uint64_t hits_read;
    bool may_misfit; /* a hit's length may differ from its pattern's */
    bool is_drained, has_chosen;

    struct pm_buffer kept; /* struct ranked */
    size_t next;           /* of those, to give or to judge */
    struct ranked given;
    struct pm_buffer ties, spare;

    uint32_t *place_of; /* for a text: by member, where its best hit may be in `kept` */

    size_t passed;        /* for loci: the hits before this overlap none that is yet to be judged */
    size_t in_circle;     /* of a circle: its hits, which the first of them follow a round later */
    struct ranked victor; /* the hit that beat another last, and is likely to beat the next */
};

static struct ranked *kept_of(const struct best_scan *scan, size_t *count)
{
    *count = scan->kept.size / sizeof(struct ranked);
    return (struct ranked *)scan->kept.bytes;
}

/* ---- Ranks ---- */

static pm_status read_hit(struct best_scan *scan, struct ranked *read)
{
    const struct pm_layers *layers = scan->layers;
    pm_status status = scan->is_drained ? PM_DONE : pm_next_from_inner(&scan->base, &read->hit);
    scan->is_drained = status == PM_DONE;
    PM_TRY(status);
    read->member = scan->base.member;
    read->deficit = scan->base.deficit;
    read->number = scan->hits_read++;
    size_t size = read->hit.end - read->hit.start;
    size_t length = pm_ranks_by_hit_length(&layers->options) || !scan->may_misfit
                        ? size
                        : ((const uint32_t *)layers->lengths.bytes)[read->member];
    double score = -(double)read->hit.distance;
    if (layers->options.has[PM_OPTION_MATRIX])
        PM_TRY(pm_scan_rate(&scan->base, PM_SCORE, &score));
    read->rank = (struct pm_rank){-score, length, pm_max(size, length) - pm_min(size, length)};
    return PM_OK;
}

static bool is_better(const struct ranked *a, const struct ranked *b)
{
    int order = pm_compare_ranks(&a->rank, &b->rank);
    return order ? order < 0 : a->number < b->number;
}

static pm_status note_if_tied(struct best_scan *scan, const struct ranked *other)
{
    const struct ranked *given = &scan->given;
    return other->member != given->member && other->rank.cost == given->rank.cost &&
                   other->rank.length == given->rank.length
               ? pm_entries_add(&scan->ties, other->member, 0)
               : PM_OK;
}

/* ---- The best of a text ---- */

/* `place_of` is never cleared, since an entry is right only if the hit there is that member's. It
 * is written late, so that a read with one hit does not touch it. */
static pm_status keep_if_best_of_member(struct best_scan *scan, const struct ranked *read)
{
    size_t count, members = scan->layers->lengths.size / sizeof(uint32_t);
    struct ranked *kept = kept_of(scan, &count);
    if (count == 0)
        return pm_buffer_append(&scan->kept, read, sizeof *read);
    if (!scan->place_of &&
        !(scan->place_of = pm_allocate(scan->meter.host, members, sizeof *scan->place_of)))
        return PM_NO_MEMORY;
    scan->place_of[kept[count - 1].member] = (uint32_t)(count - 1);
    size_t place = scan->place_of[read->member];
    if (place >= count || kept[place].member != read->member)
        return pm_buffer_append(&scan->kept, read, sizeof *read);
    if (is_better(read, &kept[place]))
        kept[place] = *read;
    return PM_OK;
}

static bool is_unbeatable(const struct best_scan *scan, const struct ranked *read)
{
    return read->rank.cost == 0 && read->rank.misfit == 0 &&
           read->rank.length == scan->layers->longest &&
           !pm_ranks_by_hit_length(&scan->layers->options);
}

static pm_status read_text(struct best_scan *scan, bool may_stop)
{
    struct ranked read;
    pm_status status;
    while ((status = read_hit(scan, &read)) == PM_OK) {
        PM_TRY(keep_if_best_of_member(scan, &read));
        if (may_stop && is_unbeatable(scan, &read))
            break;
    }
    return status == PM_DONE ? PM_OK : status;
}

static pm_status next_of_text(struct best_scan *scan)
{
    size_t count;
    if (scan->has_chosen)
        return PM_DONE;
    scan->has_chosen = true;
    PM_TRY(read_text(scan, true));
    const struct ranked *kept = kept_of(scan, &count);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || is_better(&kept[i], &scan->given))
            scan->given = kept[i];
    return count ? PM_OK : PM_DONE;
}

static int by_number(const void *left, const void *right)
{
    const struct ranked *a = left, *b = right;
    return pm_compare(a->number, b->number);
}

static pm_status next_of_members(struct best_scan *scan)
{
    size_t count;
    PM_TRY(read_text(scan, false));
    struct ranked *kept = kept_of(scan, &count);
    if (scan->next == count)
        return PM_DONE;
    if (scan->next == 0)
        qsort(kept, count, sizeof *kept, by_number);
    scan->given = kept[scan->next++];
    return PM_OK;
}

static pm_status note_ties_in_text(struct best_scan *scan)
{
    size_t count;
    PM_TRY(read_text(scan, false));
    const struct ranked *kept = kept_of(scan, &count);
    for (size_t i = 0; i < count; i++)
        PM_TRY(note_if_tied(scan, &kept[i]));
    return PM_OK;
}

/* ---- The best of each locus ---- */

static pm_status add_to_window(struct best_scan *scan, struct ranked read)
{
    size_t count;
    const struct ranked *kept = kept_of(scan, &count);
    bool is_minus = read.hit.strand == '-';
    for (size_t strand = 0; strand < 2; strand++)
        read.reach[strand] = count ? kept[count - 1].reach[strand] : 0;
    read.reach[is_minus] = pm_max(read.reach[is_minus], read.hit.end);
    return pm_buffer_append(&scan->kept, &read, sizeof read);
}

/* Reads on until the window has the next hit to judge, and all that start before its end. */
static pm_status fill_window(struct best_scan *scan, bool wants_all)
{
    for (;;) {
        size_t count;
        struct ranked read, *kept = kept_of(scan, &count);
        if (!wants_all && scan->next < count &&
            kept[count - 1].hit.start >= kept[scan->next].hit.end)
            return PM_OK;
        pm_status status = read_hit(scan, &read);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
        PM_TRY(add_to_window(scan, read));
    }
}

/* The hits are moved only once half of them are passed, so that moving takes linear time. */
static void slide_window(struct best_scan *scan)
{
    size_t count;
    struct ranked *kept = kept_of(scan, &count);
    while (scan->passed < scan->next && kept[scan->passed].hit.end <= kept[scan->next].hit.start)
        scan->passed++;
    if (2 * scan->passed <= count)
        return;
    scan->kept.size -= scan->passed * sizeof *kept;
    memmove(kept, kept + scan->passed, scan->kept.size);
    scan->next -= scan->passed;
    scan->passed = 0;
}

/* A circle's last hits may overlap its first, so all are read before any is judged. */
static pm_status read_circle(struct best_scan *scan)
{
    size_t count, length = pm_text_length(&scan->base.text);
    PM_TRY(fill_window(scan, true));
    const struct ranked *kept = kept_of(scan, &scan->in_circle);
    if (scan->in_circle == 0)
        return PM_OK;
    size_t reach = pm_max(kept[scan->in_circle - 1].reach[0], kept[scan->in_circle - 1].reach[1]);
    for (size_t i = 0; i < scan->in_circle; i++) {
        struct ranked again = kept_of(scan, &count)[i];
        again.hit.start += length;
        again.hit.end += length;
        if (again.hit.start >= reach)
            break;
        PM_TRY(add_to_window(scan, again));
    }
    return PM_OK;
}

static bool are_rivals(const struct best_scan *scan, const struct ranked *a, const struct ranked *b)
{
    return a->hit.strand == b->hit.strand && a->hit.start < b->hit.end &&
           b->hit.start < a->hit.end && (scan->layers->members_compete || a->member == b->member);
}

/* The hits of the window that may overlap one, from the nearest outwards on both sides. Looking for
 * a better one in that order takes n log n steps in all, even where n hits overlap each other. */
struct neighbours {
    const struct ranked *centre, *before, *after, *first, *end;
    bool turns_back;
};

static struct neighbours neighbours_of(const struct best_scan *scan, size_t index)
{
    size_t count;
    const struct ranked *kept = kept_of(scan, &count), *centre = kept + index;
    return (struct neighbours){centre,       centre, centre + 1, kept + scan->passed,
                               kept + count, false};
}

static const struct ranked *next_neighbour(struct neighbours *around)
{
    const pm_hit *hit = &around->centre->hit;
    bool has_earlier =
        around->before > around->first && around->before[-1].reach[hit->strand == '-'] > hit->start;
    bool has_later = around->after < around->end && around->after->hit.start < hit->end;
    around->turns_back = !around->turns_back;
    return has_earlier && (around->turns_back || !has_later) ? --around->before
           : has_later                                       ? around->after++
                                                             : NULL;
}

/* The index at which a circle's hit comes again, or one beyond the window. */
static size_t a_round_later(const struct best_scan *scan, size_t index)
{
    return scan->in_circle ? index + scan->in_circle : SIZE_MAX;
}

/* Gives PM_DONE if a better hit overlaps this one. */
static pm_status judge(struct best_scan *scan, size_t index)
{
    for (; index < scan->kept.size / sizeof(struct ranked); index = a_round_later(scan, index)) {
        struct neighbours around = neighbours_of(scan, index);
        for (const struct ranked *other = &scan->victor; other; other = next_neighbour(&around)) {
            if (are_rivals(scan, other, around.centre) && is_better(other, around.centre)) {
                scan->victor = *other;
                return PM_DONE;
            }
            PM_TRY(pm_meter_spend(&scan->meter, WORK_PER_COMPARISON));
        }
    }
    return PM_OK;
}

static pm_status next_of_locus(struct best_scan *scan)
{
    bool is_circle = scan->base.options->has[PM_OPTION_CIRCULAR];
    if (is_circle && !scan->is_drained)
        PM_TRY(read_circle(scan));
    for (size_t count;;) {
        PM_TRY(fill_window(scan, false));
        if (scan->next == (is_circle ? scan->in_circle : scan->kept.size / sizeof(struct ranked)))
            return PM_DONE;
        if (!is_circle)
            slide_window(scan);
        scan->given = kept_of(scan, &count)[scan->next];
        pm_status status = judge(scan, scan->next++);
        if (status != PM_DONE)
            return status;
    }
}

static pm_status note_ties_at_locus(struct best_scan *scan)
{
    for (size_t index = scan->next - 1; index < scan->kept.size / sizeof(struct ranked);
         index = a_round_later(scan, index)) {
        struct neighbours around = neighbours_of(scan, index);
        for (const struct ranked *other; (other = next_neighbour(&around));)
            if (are_rivals(scan, other, around.centre))
                PM_TRY(note_if_tied(scan, other));
    }
    return PM_OK;
}

/* ---- The interface of a scan ---- */

static bool has_rival_members(const struct pm_layers *layers)
{
    return layers->members_compete && layers->lengths.size > sizeof(uint32_t);
}

static void start(pm_scan *base, bool is_stored)
{
    struct best_scan *scan = (struct best_scan *)base;
    scan->kept.size = scan->next = scan->passed = scan->in_circle = 0;
    scan->is_drained = scan->has_chosen = false;
    scan->victor.hit.strand = 0;
    if (is_stored)
        pm_scan_start_stored(base->inner, base->text.store, base->text.bytes.size);
    else
        pm_scan_start(base->inner, base->text.bytes);
}

static void move(pm_scan *base, const void *copy)
{
    pm_scan_move(base->inner, copy);
}

static pm_status next(pm_scan *base, pm_hit *hit)
{
    struct best_scan *scan = (struct best_scan *)base;
    PM_TRY(!pm_wants_one_hit(base->options) ? next_of_locus(scan)
           : scan->layers->members_compete  ? next_of_text(scan)
                                            : next_of_members(scan));
    *hit = scan->given.hit;
    base->member = scan->given.member;
    base->deficit = scan->given.deficit;
    return PM_OK;
}

static void stop(pm_scan *base, bool more_texts_follow)
{
    pm_layer_stop(base, more_texts_follow);
    pm_buffer_free_if_large(&((struct best_scan *)base)->kept);
}

static void free_scan(pm_scan *base)
{
    struct best_scan *scan = (struct best_scan *)base;
    pm_layer_release(base);
    pm_buffer_free(&scan->kept);
    pm_buffer_free(&scan->ties);
    pm_buffer_free(&scan->spare);
    pm_free(scan->meter.host, scan->place_of);
    pm_free(scan->meter.host, scan);
}

pm_scan *pm_best_scan_new(const struct pm_layers *layers, pm_scan *inner)
{
    static const struct pm_scan_methods methods = {start, move, next, stop, .free = free_scan};
    const pm_host *host = inner->text.excerpt.host;
    struct best_scan *scan = pm_allocate(host, 1, sizeof *scan);
    if (!scan)
        return NULL;
    scan->base = pm_scan_around(inner, layers, &methods);
    scan->layers = layers;
    scan->may_misfit = pm_allows_gaps(&layers->options) || pm_wants_partial_hits(&layers->options);
    scan->meter.host = scan->kept.host = scan->ties.host = scan->spare.host = host;
    return &scan->base;
}

struct pm_rank pm_scan_rank(const pm_scan *scan)
{
    PM_ASSERT(scan->options->has[PM_OPTION_BEST]);
    return ((const struct best_scan *)scan)->given.rank;
}

pm_status pm_scan_ties(pm_scan *base, const struct pm_entry **members, size_t *count)
{
    struct best_scan *scan = (struct best_scan *)base;
    PM_ASSERT(base->options->has[PM_OPTION_BEST]);
    scan->ties.size = 0;
    pm_status status = !has_rival_members(scan->layers)  ? PM_OK
                       : pm_wants_one_hit(base->options) ? note_ties_in_text(scan)
                                                         : note_ties_at_locus(scan);
    base->member = scan->given.member;
    base->deficit = scan->given.deficit;
    PM_TRY(status);
    PM_TRY(pm_entries_sort_unique(&scan->ties, &scan->spare));
    *members = pm_entries_of(&scan->ties, count);
    return PM_OK;
}
