/* What the files of the bit-plane engine share. */
#ifndef PM_BITPLANE_INTERNAL_H
#define PM_BITPLANE_INTERNAL_H

#include "base/workers.h"
#include "engine/bitplane/bitplane.h"
#include "pattern/bases.h"
#include "simd/kernels.h"

/* ---- Seeds ---- */

enum { PM_TETRAMER_LETTERS = 4, PM_TETRAMERS = 1 << 2 * PM_TETRAMER_LETTERS, PM_MOST_PIECES = 64 };

struct pm_plane_seed {
    size_t from, until; /* in the target; the seed occurs where its first letter lies */
    double rate;        /* occurrences per letter of a random text */
};

/* An unseeded filter's seed: no letters, at the end of the target where the filter begins. */
struct pm_plane_seed pm_empty_seed(const struct pm_target *target);

/* The seed of an exact end, or the empty seed if there is none. */
struct pm_plane_seed pm_end_seed(const struct pm_target *target);

/* Writes a seed for each piece. Returns their number, or 0 if the target has too many errors. */
size_t pm_seeds_of_pieces(const struct pm_target *target,
                          struct pm_plane_seed seeds[PM_MOST_PIECES]);

/* Lists the tetramers that can begin an occurrence of the seed, and returns their number. */
size_t pm_tetramers_of(const struct pm_target *target, struct pm_plane_seed piece,
                       uint8_t kmers[PM_TETRAMERS]);

/* Equal for end seeds with the same letters, and never 0. */
uint64_t pm_end_seed_key(const struct pm_target *target, struct pm_plane_seed seed);

/* Patterns come from genomes, so the tetramers with most filters also occur most often. */
enum { PM_CROWDING = 2 };

enum pm_seeding { PM_UNSEEDED, PM_BY_END, PM_BY_PIECES };

/* Writes each target's pm_seeding. `cost` is that of finding the seeds, per letter of text. */
pm_status pm_choose_seeding(struct pm_arena *scratch, const struct pm_target *targets, size_t count,
                            bool wild, double gather_cost, uint8_t *seedings, double *cost);

/* The chance that a random base is in this set. The constant is a table of bit counts. */
static inline double pm_chance_of(uint8_t bases)
{
    return (uint8_t)(UINT64_C(0x4332322132212110) >> 4 * bases & 15) / (double)PM_BASE_COUNT;
}

/* ---- Filters ---- */

/* Which letters of a target its filter compares, with which kernel, and at what cost. */
struct pm_filter_spec {
    enum { PM_HAMMING, PM_BANDED, PM_SEMIGLOBAL } kind;
    struct pm_plane_seed seed;
    size_t from, until;     /* positions of the target, which include the seed */
    size_t strict, lenient; /* probes */
    size_t decisive;        /* lenient probes after which nearly all lanes have failed */
    double kernel_cost;     /* of one position, in nanoseconds */
    double cost;            /* the same, plus verifying what passes */
};

struct pm_filter_spec pm_filter_spec_for(const struct pm_target *target, struct pm_plane_seed seed);

/* How a filter treats one position of its target: as no probe, or as a strict or lenient one. */
enum pm_role { PM_IGNORED, PM_STRICT, PM_LENIENT };
enum pm_role pm_role_at(const struct pm_target *target, const struct pm_filter_spec *spec,
                        size_t position);

struct pm_plane_filter {
    struct pm_plane_probes probes;
    uint32_t target;
    uint32_t work;            /* of one step, for the meter */
    int32_t to_endpoint;      /* from the seed's occurrence to the first endpoint it allows */
    int32_t earliest, latest; /* the range of the seed's offset from a hit's start */
};

/* The columns that are read around an occurrence of a seed. */
struct pm_reach {
    size_t before, after;
};

/* Filters that run at the same positions. */
struct pm_filter_group {
    const struct pm_plane_filter *filters;
    size_t count;
    struct pm_reach reach;
    struct pm_plane_probes seed; /* finds those positions, for an end seed */
};

/* All that is searched for. The filters only read it, so threads can share it. */
struct pm_bitplane_plan {
    struct pm_target *targets;
    size_t span; /* of the longest hit */
    bool has_gaps;
    uint16_t accepted[256]; /* by a text's letter: a bit for each set of bases that accepts it */

    struct pm_classes classes;
    struct pm_filter_group windows, semiglobal; /* unseeded, so run at every position */
    struct pm_filter_group *kmers;              /* by tetramer; NULL if no piece is a seed */
    struct pm_filter_group *ends;               /* one for each distinct end seed */
    size_t end_count;

    struct pm_reach unseeded_reach; /* of unseeded filters, and of finding end seeds */
    struct pm_reach seeded_reach;   /* of seeded filters */
    ptrdiff_t earliest, latest;     /* over all filters */
    size_t most_passes;             /* candidates that one start can have */
    size_t most_entries;            /* in the lists of a batch; at least `most_passes` */
    size_t most_rows;               /* probes of the largest semiglobal filter */
    double cost, setup_cost;        /* in nanoseconds: of a letter, and of a batch */
};

/* Reads the targets and fills a cleared plan, except for `most_entries`. */
pm_status pm_bitplane_plan(struct pm_arena *arena, const struct pm_bitplane_recipe *recipe,
                           struct pm_bitplane_plan *plan);

/* ---- Batches: the hits that start in one part of the text ---- */

/* Where each lane begins in the packed text: at `first + positions[lane]`, or if `positions` is
 * NULL at `first + lane * spacing`. In that case `first` and `spacing` are multiples of 8. */
struct pm_lane_starts {
    size_t first, spacing;
    const uint32_t *positions;
};

/* The lane of a bit of a plane. */
static inline size_t pm_lane_of(size_t word, size_t bit)
{
    return bit * PM_PLANE_WORDS + word;
}

enum { PM_TRANSPOSE_ROOM = 6 * 72 };

/* Writes `columns` columns of planes to `out`. `room` has PM_TRANSPOSE_ROOM planes. */
void pm_transpose_text(const struct pm_bases *bases, const struct pm_classes *classes,
                       struct pm_lane_starts lanes, size_t columns, pm_plane *room, pm_plane *out);

/* Memory for filter.c. Each thread has its own, which stays in that thread's cache. */
struct pm_workspaces {
    size_t count;
    struct pm_buffer of_thread[1 + PM_MOST_WORKERS];
};

struct pm_batch {
    struct pm_job job;
    const struct pm_bitplane_plan *plan;
    const struct pm_workspaces *workspaces;
    size_t text_size, longest_hit; /* as in the subject */
    size_t from, until;            /* the starts that were last filtered */
    size_t end;                    /* of the loaded starts; after `until` where hits are dense */
    size_t step;                   /* the most starts to filter at once */
    ptrdiff_t origin;              /* where in the text `bases` begin */
    struct pm_bases bases;
    const uint8_t *text;         /* if it is in memory; only for the packing */
    struct pm_chore packing;     /* of `bases` */
    struct pm_buffer hits;       /* sorted entries: a hit's key, and its distance */
    struct pm_buffer candidates; /* of targets with gaps: a key, and the endpoint */
    struct pm_buffer spare;
};

/* A hit's key fills 64 bits. From the top: its start in the batch, its length, and its target. */
enum { PM_KEY_OF_LENGTH = 25, PM_KEY_OF_START = PM_KEY_OF_LENGTH + 18 };
_Static_assert(PM_LARGEST_BATCH <= 1 << (64 - PM_KEY_OF_START), "a hit's start must fit its key");
_Static_assert(PM_LONGEST_MOTIF + PM_MOST_GAPS < 1 << (PM_KEY_OF_START - PM_KEY_OF_LENGTH),
               "a hit's length must fit its key");

/* A candidate's key has its target above these bits, and its endpoint in `bases` below. */
enum { PM_KEY_OF_TARGET = 32 };

/* Loads the text for the starts from `from` to `end`. A store is read now, but a text in memory is
 * left to pm_batch_pack. */
pm_status pm_batch_load(struct pm_batch *batch, struct pm_subject *subject);

/* Any thread may call this, and afterwards the batch needs its text no more. */
void pm_batch_pack(struct pm_batch *batch);

/* The bytes of a workspace for batches of up to `starts` starts. */
size_t pm_workspace_size(const struct pm_bitplane_plan *plan, size_t starts);

/* The job of a loaded batch, for any thread. Filters from `from` on, sets `until`, adapts `step`,
 * and sorts both lists. It allocates only if they lack room for the plan's `most_entries`. Returns
 * PM_DONE, and does nothing, on a thread that has no workspace. */
pm_status pm_batch_filter(struct pm_job *batch, size_t thread, struct pm_meter *meter);

/* For a target without gaps: adds the hit at `start` to the batch, if there is one. */
pm_status pm_verify_window(struct pm_batch *batch, size_t target, size_t start);

/* Adds the hits of the batch's sorted candidates. A verifier keeps its state from batch to batch,
 * so batches must come in order, and on the thread that owns the subject. */
pm_status pm_verify_candidates(struct pm_batch *batch, struct pm_subject *subject,
                               uint64_t text_number);

#endif
