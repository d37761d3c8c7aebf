/* See contract_tables.h. */
#include "support/contract_tables.h"

#include <stdlib.h>

/* The items from `first` on against some letters, both read forwards or both backwards. */
struct table {
    const struct search *search;
    size_t first, rows;
    const uint32_t *letters;
    size_t columns;
    bool backwards, starts_anywhere;
    uint32_t *cells; /* by gaps, row and column: the fewest mismatches, or under `edits` errors */
};

static uint32_t *cell(const struct table *table, size_t gaps, size_t row, size_t column)
{
    return &table->cells[(gaps * (table->rows + 1) + row) * (table->columns + 1) + column];
}

static size_t fewest_into(const struct table *table, size_t gaps, size_t row, size_t column)
{
    const struct search *search = table->search;
    size_t passed = table->backwards ? table->first + table->rows - row : table->first + row;
    size_t index = table->backwards ? passed : passed - 1;
    size_t best = row == 0 && (column == 0 || table->starts_anywhere) ? 0 : NO_MATCH;
    if (row && column) {
        uint32_t letter = table->letters[table->backwards ? table->columns - column : column - 1];
        size_t cost = accepts(search, &search->items[index], letter) ? 0
                      : is_protected(search, index)                  ? NO_MATCH
                                                                     : 1;
        best = pm_min(best, *cell(table, gaps, row - 1, column - 1) + cost);
    }
    if (!search->edits && gaps == 0)
        return best;
    size_t before = search->edits ? 0 : gaps - 1, cost = search->edits ? 1 : 0;
    if (row && !is_protected(search, index))
        best = pm_min(best, *cell(table, before, row - 1, column) + cost);
    if (column && passed >= search->exact5 && passed + search->exact3 <= search->count)
        best = pm_min(best, *cell(table, before, row, column - 1) + cost);
    return best;
}

static struct table filled(struct table table)
{
    size_t layers = table.search->gaps + 1;
    table.cells = malloc(layers * (table.rows + 1) * (table.columns + 1) * sizeof *table.cells);
    require(table.cells != NULL, "memory");
    for (size_t gaps = 0; gaps < layers; gaps++)
        for (size_t row = 0; row <= table.rows; row++)
            for (size_t column = 0; column <= table.columns; column++)
                *cell(&table, gaps, row, column) = (uint32_t)fewest_into(&table, gaps, row, column);
    return table;
}

/* The least total within the budgets of so many of the pattern's letters. */
static size_t distance_at(const struct table *table, size_t row, size_t column)
{
    const struct search *search = table->search;
    size_t least = NO_MATCH;
    for (size_t gaps = 0; gaps <= search->gaps * row / search->count; gaps++)
        if (*cell(table, gaps, row, column) <=
            (search->mismatches + search->edits) * row / search->count)
            least = pm_min(least, *cell(table, gaps, row, column) + gaps);
    return least;
}

/* The best hit of some items from a start, or backwards from an end. Its distance may be NO_MATCH.
 */
static pm_hit best_from(const struct search *search, size_t first, size_t rows, struct text text,
                        size_t place, bool backwards)
{
    size_t columns =
        pm_min(backwards ? place : text.length - place, rows + search->edits + search->gaps);
    struct table table =
        filled((struct table){search, first, rows, text.letters + place - (backwards ? columns : 0),
                              columns, .backwards = backwards});
    size_t length = 0, distance = NO_MATCH;
    for (size_t away = 0; away <= search->edits + search->gaps; away++) {
        const size_t lengths[] = {rows + away, rows - away};
        for (size_t i = 0; i < 2; i++) {
            if (lengths[i] > columns || distance_at(&table, rows, lengths[i]) >= distance ||
                (search->anchors == AT_BOTH && lengths[i] != text.length))
                continue;
            length = lengths[i];
            distance = distance_at(&table, rows, length);
        }
    }
    free(table.cells);
    return (pm_hit){backwards ? place - length : place, backwards ? place : place + length,
                    .distance = distance};
}

static bool is_last_of_a_dip(const size_t *d, size_t end, size_t length)
{
    size_t first = end;
    if (end < length && d[end + 1] <= d[end])
        return false;
    while (first > 0 && d[first - 1] == d[end])
        first--;
    return first == 0 || d[first - 1] > d[end];
}

static void find_whole(const struct search *search, struct text text, struct hits *hits)
{
    bool by_starts = search->exact5 && !search->exact3;
    bool takes_all = search->exact5 || search->exact3 || (!search->edits && !search->gaps);
    struct table table = filled((struct table){search, 0, search->count, text.letters, text.length,
                                               by_starts, .starts_anywhere = true});
    size_t *d = malloc((text.length + 1) * sizeof *d);
    require(d != NULL, "memory");
    for (size_t column = 0; column <= text.length; column++)
        d[column] = distance_at(&table, search->count, column);
    for (size_t column = 1; column <= text.length; column++)
        if (d[column] != NO_MATCH &&
            (takes_all || d[column] == 0 || is_last_of_a_dip(d, column, text.length)))
            add_hit(hits, best_from(search, 0, search->count, text,
                                    by_starts ? text.length - column : column, !by_starts));
    free(d);
    free(table.cells);
}

/* Its distance is NO_MATCH if there is none, or if it overlaps one of the whole hits. */
static pm_hit find_partial(const struct search *search, struct text text, bool at_end,
                           const struct hits *whole)
{
    size_t fewest = at_end ? search->partial3 : search->partial5, count = search->count;
    size_t columns = pm_min(text.length, 2 * count), best = 0, best_distance = 0;
    pm_hit hit = {.distance = NO_MATCH};
    if (!fewest)
        return hit;
    struct table table =
        filled((struct table){search, 0, count, text.letters + (at_end ? text.length - columns : 0),
                              columns, !at_end, .starts_anywhere = true});
    for (size_t part = fewest; part < count; part++) {
        size_t distance = distance_at(&table, part, columns);
        size_t ours = part + 2 * best_distance, theirs = best + 2 * distance;
        if (distance != NO_MATCH &&
            (!best || ours > theirs || (ours == theirs && distance < best_distance))) {
            best = part;
            best_distance = distance;
        }
    }
    free(table.cells);
    if (best)
        hit = best_from(search, at_end ? 0 : count - best, best, text, at_end ? text.length : 0,
                        at_end);
    for (size_t i = 0; i < whole->count; i++)
        if (whole->at[i].start < hit.end && hit.start < whole->at[i].end)
            hit.distance = NO_MATCH;
    return hit;
}

void find_by_tables(const struct search *search, struct text text, struct hits *hits)
{
    pm_hit first = {.distance = NO_MATCH}, last = first;
    if (search->anchors) {
        bool backwards = search->anchors == AT_END;
        first = best_from(search, 0, search->count, text, backwards ? text.length : 0, backwards);
    } else {
        find_whole(search, text, hits);
        first = find_partial(search, text, false, hits);
        last = find_partial(search, text, true, hits);
    }
    if (first.start == last.start && first.end == last.end) {
        first.distance = pm_min(first.distance, last.distance);
        last.distance = NO_MATCH;
    }
    if (first.distance != NO_MATCH)
        add_hit(hits, first);
    if (last.distance != NO_MATCH)
        add_hit(hits, last);
}
