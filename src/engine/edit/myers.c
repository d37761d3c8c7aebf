/* Myers' bit-vector algorithm (J. ACM 46(3), 1999). A column of the edit-distance table is kept as
 * the differences Pv and Mv between neighbouring rows, 64 rows to a word. This file has the
 * pattern's table, and columns of several words. */
#include "engine/edit/internal.h"

pm_status pm_myers_table_build(struct pm_arena *arena, const struct pm_motif *motif,
                               const struct pm_element *const *at, bool reversed,
                               struct pm_myers_table *table)
{
    size_t length = motif->longest;
    *table = (struct pm_myers_table){.length = length, .words = (length + 63) / 64};
    size_t rows = 1;
    for (size_t quarter = 0; quarter < 4; quarter++) {
        uint64_t used = 0;
        for (size_t i = 0; i < motif->count; i++)
            used |= motif->elements[i].set.words[quarter];
        for (; used; used &= used - 1)
            table->row_of[64 * quarter + pm_lowest_bit(used)] = (uint16_t)rows++;
    }
    table->first_coded_row = rows;
    rows += pm_narrowing_has_codes(motif->narrowing) ? motif->narrowing->count : 0;
    table->rows = PM_NEW(arena, uint64_t, rows * table->words);
    if (!table->rows)
        return PM_NO_MEMORY;

    for (size_t i = 0; i < length; i++) {
        const struct pm_element *element = at[reversed ? length - 1 - i : i];
        uint64_t *column = table->rows + i / 64, bit = (uint64_t)1 << i % 64;
        if (element->code)
            column[(table->first_coded_row + element->code - 1) * table->words] |= bit;
        for (size_t quarter = 0; quarter < 4; quarter++)
            for (uint64_t bytes = element->set.words[quarter]; bytes; bytes &= bytes - 1)
                column[table->row_of[64 * quarter + pm_lowest_bit(bytes)] * table->words] |= bit;
    }
    return PM_OK;
}

static unsigned height_of(const struct pm_myers_table *table, size_t word)
{
    return (unsigned)pm_min(table->length - 64 * word, 64);
}

/* A word of rows that each are one more than the row above. */
static struct pm_myers_word rising_from(size_t value, unsigned height)
{
    return (struct pm_myers_word){UINT64_MAX, 0, value + height};
}

void pm_myers_begin(const struct pm_myers_table *table, struct pm_myers_column *column,
                    size_t budget)
{
    column->live = pm_min(budget / 64 + 1, table->words);
    for (size_t word = 0; word < column->live; word++)
        column->words[word] = rising_from(64 * word, height_of(table, word));
}

size_t pm_myers_advance(const struct pm_myers_table *table, struct pm_myers_column *column,
                        const uint64_t *accepts, size_t budget)
{
    struct pm_myers_word *words = column->words;
    size_t live = column->live;
    if (live < table->words && words[live - 1].bottom <= budget) {
        words[live] = rising_from(words[live - 1].bottom, height_of(table, live));
        live++;
    }
    int above = 0;
    for (size_t word = 0; word < live; word++)
        above = pm_myers_step(&words[word], accepts[word], above, height_of(table, word) - 1);
    while (live > 1 && words[live - 1].bottom >= budget + 64)
        live--;
    column->live = live;
    return live == table->words ? words[live - 1].bottom : budget + 1;
}
