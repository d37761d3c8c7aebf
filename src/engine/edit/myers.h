/* Myers' bit vectors (J. ACM 46(3), 1999): a column of the edit-distance table, 64 rows to a word,
 * kept as the differences between neighbouring rows. */
#ifndef PM_EDIT_MYERS_H
#define PM_EDIT_MYERS_H

#include "pattern/motif.h"

/* For each letter, the positions of the pattern that accept it. */
struct pm_myers_table {
    size_t length, words;
    uint16_t row_of[256]; /* bytes that no position accepts share row 0 */
    size_t first_coded_row;
    uint64_t *rows;
};

pm_status pm_myers_table_build(struct pm_arena *arena, const struct pm_motif *motif,
                               const struct pm_element *const *at, bool reversed,
                               struct pm_myers_table *table);

static inline const uint64_t *pm_myers_row(const struct pm_myers_table *table,
                                           const struct pm_subject *subject, size_t position)
{
    size_t code = subject->codes ? subject->codes[position] : 0;
    size_t row = code ? table->first_coded_row + code - 1 : table->row_of[subject->bytes[position]];
    return table->rows + row * table->words;
}

struct pm_myers_word {
    uint64_t rises, falls; /* the rows that are one more, or one less, than the row above */
    size_t bottom;         /* the value in its last row */
};

/* Moves a word to the next column. `above` is by how much the row above it changes; returns the
 * same for its own last row, whose bit is `last`. */
PM_ALWAYS_INLINE int pm_myers_step(struct pm_myers_word *word, uint64_t accepts, int above,
                                   unsigned last)
{
    uint64_t vertical = accepts | word->falls;
    accepts |= above < 0;
    uint64_t sum = (accepts & word->rises) + word->rises;
    uint64_t grows = word->falls | ~(sum | (accepts | word->rises));
    uint64_t shrinks = word->rises & (~sum | accepts);
    int below = (int)(grows >> last & 1) - (int)(shrinks >> last & 1);
    grows = grows << 1 | (above > 0);
    shrinks = shrinks << 1 | (above < 0);
    word->rises = shrinks | ~(vertical | grows);
    word->falls = grows & vertical;
    word->bottom += (size_t)below;
    return below;
}

/* A column of any height. Words whose values all exceed the budget are left out (Ukkonen). */
struct pm_myers_column {
    struct pm_myers_word *words;
    size_t live; /* words */
};

/* The column before any text. */
void pm_myers_begin(const struct pm_myers_table *table, struct pm_myers_column *column,
                    size_t budget);

/* Reads a letter. Returns the least distance of a hit that ends with it, or something above the
 * budget if that is. */
size_t pm_myers_advance(const struct pm_myers_table *table, struct pm_myers_column *column,
                        const uint64_t *accepts, size_t budget);

#endif
