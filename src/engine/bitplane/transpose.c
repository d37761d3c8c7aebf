/* Turns packed text into columns of bit planes. Each lane gives one 64-bit word, and a bit-matrix
 * transposition turns the words of all lanes into a square of 64 planes. Lanes lie far apart, so
 * several words are taken from each while it is in the cache. */
#include "engine/bitplane/internal.h"

enum {
    WORDS_AT_A_TIME = 4,
    COLUMNS_PER_WORD = 32,
    SQUARE = 72, /* planes from one square to the next; with 64 they would share cache sets */
};
_Static_assert(PM_TRANSPOSE_ROOM >= WORDS_AT_A_TIME * 3 / 2 * SQUARE, "room for codes and others");

/* `width` is the bits of a letter. */
PM_ALWAYS_INLINE void gather_evenly(const uint8_t *bits, size_t width, struct pm_lane_starts lanes,
                                    size_t words, pm_plane *squares)
{
    const uint8_t *lane = bits + lanes.first * width / 8;
    for (pm_plane *plane = squares; plane < squares + 64; plane++) {
        _Pragma("GCC unroll 8") for (size_t i = 0; i < PM_PLANE_WORDS; i++)
        {
            _Pragma("GCC unroll 4") for (size_t word = 0; word < words; word++) plane[word * SQUARE]
                .words[i] = pm_load64(lane + 8 * word);
            lane += lanes.spacing * width / 8;
        }
    }
}

PM_ALWAYS_INLINE void gather_positions(const uint8_t *bits, size_t width,
                                       struct pm_lane_starts lanes, pm_plane *square)
{
    for (size_t i = 0; i < 64; i++) {
        _Pragma("GCC unroll 8") for (size_t word = 0; word < PM_PLANE_WORDS; word++) square[i]
            .words[word] =
            pm_bits_from(bits, (lanes.first + lanes.positions[pm_lane_of(word, i)]) * width);
    }
}

PM_ALWAYS_INLINE void load_squares(const struct pm_plane_kernels *kernels, const uint8_t *bits,
                                   size_t width, struct pm_lane_starts lanes, size_t columns,
                                   pm_plane *squares)
{
    size_t words = (columns * width + 63) / 64;
    bool takes_all = !lanes.positions && words == WORDS_AT_A_TIME;
    if (takes_all)
        gather_evenly(bits, width, lanes, WORDS_AT_A_TIME, squares);
    for (; words > 0; words--, lanes.first += 64 / width, squares += SQUARE) {
        if (lanes.positions)
            gather_positions(bits, width, lanes, squares);
        else if (!takes_all)
            gather_evenly(bits, width, lanes, 1, squares);
        kernels->transpose(squares);
    }
}

void pm_transpose_text(const struct pm_bases *bases, const struct pm_classes *classes,
                       struct pm_lane_starts lanes, size_t columns, pm_plane *room, pm_plane *out)
{
    PM_ASSERT(lanes.positions || (lanes.first % 8 == 0 && lanes.spacing % 8 == 0));
    const struct pm_plane_kernels *kernels = &bases->memory.host->kernels->planes;
    pm_plane *codes = room, *others = room + (size_t)WORDS_AT_A_TIME * SQUARE;
    for (size_t taken; columns > 0; columns -= taken, lanes.first += taken) {
        taken = pm_min(columns, (size_t)WORDS_AT_A_TIME * COLUMNS_PER_WORD);
        load_squares(kernels, bases->codes, 2, lanes, taken, codes);
        if (bases->has_others)
            load_squares(kernels, bases->others, 1, lanes, taken, others);
        for (size_t column = 0; column < taken; column += COLUMNS_PER_WORD)
            kernels->classify(
                classes, codes + column / COLUMNS_PER_WORD * SQUARE,
                bases->has_others ? others + column / 64 * SQUARE + column % 64 : NULL,
                pm_min(taken - column, COLUMNS_PER_WORD), out + column * classes->count);
        out += taken * classes->count;
    }
}
