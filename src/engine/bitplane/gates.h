/* A gate is a few letters of a target that a hit has unchanged. The places where the text has them
 * are its sites, and the target need only be judged there.
 *
 * An exact end, such as a PAM, is a gate by itself. Otherwise one of K + 1 pieces is unchanged, and
 * each is a gate. The sites of all pieces are found in one go, by putting every place of the text
 * in a bucket for its next four letters. */
#ifndef PM_BITPLANE_GATES_H
#define PM_BITPLANE_GATES_H

#include "engine/bitplane/target.h"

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

#endif
