/* What the files of the bit-plane engine share. */
#ifndef PM_BITPLANE_INTERNAL_H
#define PM_BITPLANE_INTERNAL_H

#include "base/entries.h"
#include "base/workers.h"
#include "engine/bitplane/bitplane.h"
#include "pattern/bases.h"
#include "simd/kernels.h"

/* ---- gates.c: A gate is a few letters of a target that a hit has unchanged. The places where the
 * text has them are its sites, and the target need only be judged there.
 *
 * An exact end, such as a PAM, is a gate by itself. Otherwise one of K + 1 pieces is unchanged, and
 * each is a gate. The sites of all pieces are found in one go, by putting every place of the text
 * in a bucket for its next four letters. */

enum { PM_BUCKET_LETTERS = 4, PM_BUCKETS = 1 << 2 * PM_BUCKET_LETTERS, PM_MOST_PIECES = 64 };

struct pm_gate {
    size_t from, until; /* positions of the target; a site is where the first lies */
    double rate;        /* the share of a random text's places that are sites */
};

/* No letters, at the end from which the target is best judged at every place. */
struct pm_gate pm_open_gate(const struct pm_target *target);

/* That of an exact end; or the open gate if there is none. */
struct pm_gate pm_end_gate(const struct pm_target *target);

/* Equal for gates with the same letters, and at least 2^8. */
uint64_t pm_gate_key(const struct pm_target *target, struct pm_gate gate);

/* Gives their number, which is 0 if the target has too many errors for that. */
size_t pm_piece_gates(const struct pm_target *target, struct pm_gate gates[PM_MOST_PIECES]);

/* Lists the buckets that hold the sites of a piece, and gives their number. */
size_t pm_buckets_of(const struct pm_target *target, struct pm_gate piece,
                     uint8_t buckets[PM_BUCKETS]);

static inline double pm_chance_of(uint8_t bases)
{
    return (uint8_t)(UINT64_C(0x4332322132212110) >> 4 * bases & 15) / (double)PM_BASE_COUNT;
}

/* ---- trial.c: A trial is as many letters around a gate as rule out nearly all of its sites, and
 * the kernel that judges them. Any such letters will do, since they have no more errors than the
 * whole target. */

struct pm_trial {
    enum { PM_BY_WINDOWS, PM_BY_BAND, PM_BY_STRETCHES } kind;
    struct pm_gate gate;
    size_t from, until;     /* positions of the target, with the gate's among them */
    size_t strict, lenient; /* probes */
    size_t decisive;        /* lenient ones after which few planes have a site left */
    double kernel_cost;     /* of a site, in nanoseconds */
    double cost;            /* the same with the verifying of those that pass */
};

struct pm_trial pm_trial_for(const struct pm_target *target, struct pm_gate gate);

/* What a trial makes of the letter at a position. */
enum pm_role { PM_IGNORED, PM_STRICT, PM_LENIENT };
enum pm_role pm_role_at(const struct pm_target *target, const struct pm_trial *trial,
                        size_t position);

/* ---- routes.c: Whether a target is judged at every place, at the sites of its exact end, or at
 * those of its pieces. Finding and gathering sites pays only if enough targets share them. */

/* Patterns come from genomes, so the buckets with most tests also get most sites. */
enum { PM_CROWDING = 2 };

enum pm_route { PM_EVERYWHERE, PM_BY_END, PM_BY_PIECES };

/* Writes a route for each target, and gives what the sites cost for a letter of text. */
pm_status pm_choose_routes(struct pm_arena *scratch, const struct pm_target *targets, size_t count,
                           bool wild, double site_cost, uint8_t *routes, double *cost);

/* ---- groups.c: Chooses the gates of a sieve's targets, and turns their trials into tests for the
 * kernels. */

struct pm_test {
    struct pm_plane_probes probes;
    uint32_t target;
    uint32_t work;            /* of a step */
    int32_t to_pivot;         /* from a site to the first pivot that it stands for */
    int32_t earliest, latest; /* from a start to the sites that bear on its hits */
};

/* The columns that are read around a site. */
struct pm_reach {
    size_t before, after;
};

/* The tests that share their sites. */
struct pm_group {
    const struct pm_test *tests;
    size_t count;
    struct pm_reach reach;
    struct pm_plane_probes gate; /* if it is that of an end */
};

struct pm_bitplane_plan {
    struct pm_classes classes;
    struct pm_group windows, stretches; /* judged at every place */
    struct pm_group *buckets;           /* NULL if no target goes by pieces */
    struct pm_group *ends;              /* one for each gate of an exact end */
    size_t end_count;

    struct pm_reach open_reach;  /* of what is judged at every place: tests, and the ends' gates */
    struct pm_reach gated_reach; /* of the other tests */
    ptrdiff_t earliest, latest;  /* of any test */
    size_t most_passes;          /* that all tests can have for one start */
    size_t most_rows;            /* of a test by stretches */
    double cost, setup_cost;     /* in nanoseconds: of a letter, and of a batch */
};

static inline bool pm_judges_every_place(const struct pm_bitplane_plan *plan)
{
    return plan->windows.count + plan->stretches.count + plan->end_count > 0;
}

/* Sets the targets' `slack`. `site_cost` is that of gathering one, in nanoseconds. */
pm_status pm_bitplane_plan(struct pm_arena *arena, struct pm_target *targets, size_t count,
                           bool wild, double site_cost, struct pm_bitplane_plan *plan);

/* ---- tile.c: A tile is a row of columns. Each of its lanes reads on from a letter of a batch:
 * either from evenly spaced ones, so that the lanes cover the batch, or from the sites of a gate.
 */

/* Where the lanes begin: at `first` plus each of PM_PLANE_LANES `sites`, or if that is NULL,
 * `spacing` apart from `first`. Those two are then multiples of 8. */
struct pm_tile_lanes {
    size_t first, spacing;
    const uint32_t *sites;
};

/* The lane of a bit of a plane. */
static inline size_t pm_lane_of(size_t word, size_t bit)
{
    return bit * PM_PLANE_WORDS + word;
}

enum { PM_CUTTING_ROOM = 6 * 72 }; /* planes */

void pm_tile_cut(const struct pm_bases *bases, const struct pm_classes *classes,
                 struct pm_tile_lanes lanes, size_t columns, pm_plane *room, pm_plane *tile);

/* ---- A batch is the hits that start in one part of a text. It is loaded with that part, and can
 * then be sifted by any thread, since it needs nothing else but the goal, which never changes. */

/* What a sieve seeks. */
struct pm_bitplane_goal {
    struct pm_target *targets;
    struct pm_bitplane_plan plan;
    size_t span; /* of the longest hit */
    bool has_gaps;
    size_t most_entries;    /* in a list of a batch; more than one start can have */
    uint16_t accepted[256]; /* by a text's letter: a bit for each set of bases that accepts it */
};

/* What sift.c works in. Each thread has its own, which stays in that thread's cache. */
struct pm_benches {
    size_t count;
    struct pm_buffer of_thread[1 + PM_MOST_WORKERS];
};

struct pm_batch {
    struct pm_job job;
    const struct pm_bitplane_goal *goal;
    const struct pm_benches *benches;
    size_t text_size, longest_hit; /* as in the subject */
    size_t from, until;            /* the starts that are sifted */
    size_t end;                    /* of those that are loaded; where hits are dense it is later */
    size_t step;                   /* how many to sift at most */
    ptrdiff_t origin;              /* where in the text `bases` begin */
    struct pm_bases bases;
    const uint8_t *text;         /* if it is in memory; only for the packing */
    struct pm_chore packing;     /* of `bases` */
    struct pm_buffer hits;       /* sorted entries: a hit's key, and its distance */
    struct pm_buffer candidates; /* of targets with gaps: the target and the pivot, and the pivot */
    struct pm_buffer spare;
};

/* A hit's key has, from the top: its start in the batch, its length, and its target. */
enum { PM_KEY_OF_LENGTH = 25, PM_KEY_OF_START = PM_KEY_OF_LENGTH + 18 };

/* A candidate's has its target above these bits, and its pivot's place in the bases below. */
enum { PM_KEY_OF_TARGET = 32 };

static inline pm_status pm_batch_add_hit(struct pm_batch *batch, size_t target, struct pm_span hit)
{
    return pm_entries_add(&batch->hits,
                          (uint64_t)(hit.start - batch->from) << PM_KEY_OF_START |
                              (uint64_t)(hit.end - hit.start) << PM_KEY_OF_LENGTH | target,
                          hit.distance);
}

static inline void pm_batch_hit(const struct pm_batch *batch, const struct pm_entry *entry,
                                struct pm_span *hit)
{
    hit->start = batch->from + (size_t)(entry->key >> PM_KEY_OF_START);
    hit->end =
        hit->start + (size_t)((entry->key & pm_low_bits(PM_KEY_OF_START)) >> PM_KEY_OF_LENGTH);
    hit->distance = entry->value;
    hit->variant = batch->goal->targets[entry->key & pm_low_bits(PM_KEY_OF_LENGTH)].variant;
}

/* ---- load.c: Fills a batch from a text, wherever that is. */

/* For the starts from the batch's `from` to its `end`. A store is read at once, but a text in
 * memory is left to pm_batch_pack. */
pm_status pm_batch_load(struct pm_batch *batch, struct pm_subject *subject);

/* Any thread may call this, and afterwards the batch needs its text no more. */
void pm_batch_pack(struct pm_batch *batch);

/* ---- sift.c: Runs a plan's tests on a batch. */

/* The bytes of a bench for batches of up to so many starts. */
size_t pm_bench_size(const struct pm_bitplane_plan *plan, size_t starts);

/* The `run` of a loaded batch's job. It sifts from `from` on, sets `until` and adapts `step`, and
 * leaves both lists sorted. These grow only if they lack room for the goal's `most_entries`. Gives
 * PM_DONE, and does nothing, on a thread that has no bench. */
pm_status pm_sift(struct pm_job *batch, size_t thread, struct pm_meter *meter);

/* ---- window.c: From a start that has passed a test without gaps to its hit. */

/* Adds the hit to the batch, if there is one. */
pm_status pm_verify_window(struct pm_batch *batch, size_t target, size_t start);

/* ---- verify.c: From the pivots that have passed a test with gaps to hits. */

/* Adds the hits of the batch's sorted candidates. A verifier follows its text from batch to batch,
 * so those must come in order, and on the thread that owns the subject. */
pm_status pm_verify_candidates(struct pm_batch *batch, struct pm_subject *subject,
                               uint64_t text_number);

#endif
