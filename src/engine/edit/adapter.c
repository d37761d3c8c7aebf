/* Finds an adapter in a read by cutadapt's rule: a semi-global alignment with an error rate.
 *
 * An alignment of the whole adapter, or of a part that runs off the read's edge, is acceptable if
 * its errors are within the rate. The first is taken. A later one with a higher score replaces it
 * if it has more of the adapter, or starts at most half an adapter later.
 *
 * Myers' algorithm gives the errors at each end, only where the prefilter or the edge filter lets
 * an alignment lie. Its last columns are kept, to trace an acceptable one back to its start. */
#include "engine/edit/internal.h"
#include "pattern/prefilter.h"

/* A score is the adapter's letters less these: +1 for a match, -1 for a mismatch, -2 for a gap. */
enum { MISMATCH_PENALTY = 2, ADAPTER_ALONE_PENALTY = 3, READ_ALONE_PENALTY = 2 };

struct pm_adapter {
    struct pm_shape shape;
    uint8_t edge;
    size_t fewest;
    size_t *allowed; /* errors, by the number of the adapter's letters on the read */
    struct pm_myers_table table;
    struct pm_prefilter filter;
    struct pm_edge_filter edge_filter;
    uint8_t *scratch;
    struct pm_myers_word *columns; /* a ring, longer than any alignment */
    size_t ring_mask;
};

struct search {
    struct pm_adapter *adapter;
    struct pm_subject *read;
    size_t errors;               /* that the whole adapter allows */
    size_t first_column, column; /* of the table; the latter is SIZE_MAX before it is opened */

    size_t best_letters;  /* of the adapter; 0 until an alignment is acceptable */
    ptrdiff_t best_start; /* negative if it runs off the read's start */
    struct pm_adapter_match best;
};

/* ---- Tracing ---- */

static struct pm_myers_word *column_at(const struct pm_adapter *adapter, size_t column)
{
    return adapter->columns + (column & adapter->ring_mask) * adapter->table.words;
}

static size_t errors_at(const struct pm_myers_word *column, size_t row)
{
    if (row == 0)
        return 0;
    const struct pm_myers_word *word = column + (row - 1) / 64;
    uint64_t rows = pm_low_bits((row - 1) % 64 + 1);
    return (word > column ? word[-1].bottom : 0) + (size_t)__builtin_popcountll(word->pv & rows) -
           (size_t)__builtin_popcountll(word->mv & rows);
}

/* Gives the start of the alignment that ends in this row of the present column, and adds up its
 * penalty. It prefers a match, then a mismatch, then a letter of the adapter alone. The letters
 * that a 3' adapter lacks at the read's start are errors, but cost only their points. */
static ptrdiff_t trace(const struct search *search, size_t row, size_t errors, size_t *penalty)
{
    const struct pm_adapter *adapter = search->adapter;
    size_t column = search->column;
    while (errors > 0 && column > search->first_column) {
        bool is_match = pm_accepts(adapter->shape.at[row - 1], search->read, column - 1);
        errors -= !is_match;
        bool is_diagonal = is_match || errors_at(column_at(adapter, column - 1), row - 1) == errors;
        bool is_vertical = !is_diagonal && errors_at(column_at(adapter, column), row - 1) == errors;
        if (!is_match)
            *penalty += is_diagonal   ? MISMATCH_PENALTY
                        : is_vertical ? ADAPTER_ALONE_PENALTY
                                      : READ_ALONE_PENALTY;
        row -= is_diagonal || is_vertical;
        column -= !is_vertical;
    }
    *penalty += errors;
    return (ptrdiff_t)(column + errors) - (ptrdiff_t)row;
}

/* ---- Choosing ---- */

static void consider(struct search *search, size_t row, size_t errors)
{
    const struct pm_adapter *adapter = search->adapter;
    size_t penalty = 0;
    bool has_best = search->best_letters > 0;
    if (errors > adapter->allowed[row] ||
        (has_best && (int)row - (int)errors <= search->best.score))
        return;
    ptrdiff_t start = trace(search, row, errors, &penalty);
    size_t letters = row - (size_t)(start < 0 ? -start : 0);
    int score = (int)letters - (int)penalty;
    if (letters < adapter->fewest || errors > adapter->allowed[letters])
        return;
    bool is_near = start <= search->best_start + (ptrdiff_t)adapter->shape.length / 2;
    if (has_best && (score <= search->best.score || !(is_near || letters > search->best_letters)))
        return;
    search->best_letters = letters;
    search->best_start = start;
    search->best =
        (struct pm_adapter_match){(size_t)(start < 0 ? 0 : start), search->column, errors, score};
}

/* Whether no alignment that starts at `position` or later can replace the best. */
static bool is_settled(const struct search *search, size_t position)
{
    size_t length = search->adapter->shape.length;
    return search->best_letters == length &&
           (search->best.distance == 0 || position > search->best.start + length / 2);
}

/* ---- The table ---- */

/* At the read's start a 5' adapter may lack its first letters for nothing. */
static void open_column(struct search *search, size_t column)
{
    const struct pm_adapter *adapter = search->adapter;
    bool may_run_off = adapter->edge == PM_TEXT_START && column == 0;
    struct pm_myers_word *words = column_at(adapter, column);
    for (size_t word = 0; word < adapter->table.words; word++)
        words[word] = may_run_off
                          ? (struct pm_myers_word){0}
                          : (struct pm_myers_word){UINT64_MAX, 0,
                                                   pm_min(64 * word + 64, adapter->shape.length)};
    search->first_column = search->column = column;
}

/* Fills columns up to `until`, or to the first in which the whole adapter is within its errors. */
PM_ALWAYS_INLINE void fill_columns(struct search *search, size_t until, size_t words)
{
    const struct pm_adapter *adapter = search->adapter;
    const struct pm_myers_table *table = &adapter->table;
    size_t column = search->column, errors = search->errors;
    struct pm_myers_word last = column_at(adapter, column)[words - 1];
    do {
        const uint64_t *accepts = table->rows + table->row_of[search->read->bytes[column]] * words;
        const struct pm_myers_word *before = column_at(adapter, column);
        struct pm_myers_word *next = column_at(adapter, ++column);
        int above = 0;
        for (size_t word = 0; word + 1 < words; word++) {
            next[word] = before[word];
            above = pm_myers_step(&next[word], accepts[word], above, 63);
        }
        pm_myers_step(&last, accepts[words - 1], above, (unsigned)(table->length - 1) % 64);
        next[words - 1] = last;
    } while (column < until && last.bottom > errors);
    search->column = column;
}

/* Fills the columns up to `until`, for the alignments that start at `from` or later. */
static pm_status sweep(struct search *search, size_t from, size_t until)
{
    enum { AT_A_TIME = 1 << 14 };
    const struct pm_adapter *adapter = search->adapter;
    size_t length = adapter->shape.length, span = length + search->errors;
    /* Near the start, an alignment that runs off the read may hide one that does not. */
    from = adapter->edge == PM_TEXT_START && from <= span ? 0 : pm_sub_sat(from, 1);
    if (search->column == SIZE_MAX || search->column < from)
        open_column(search, from);
    until = pm_min(until, search->read->size);
    while (search->column < until && !is_settled(search, pm_sub_sat(search->column, span))) {
        size_t words = adapter->table.words, column = search->column;
        size_t stop = pm_min(until, column + (search->best_letters ? span : AT_A_TIME));
        if (words == 1)
            fill_columns(search, stop, 1);
        else
            fill_columns(search, stop, words);
        consider(search, length, column_at(adapter, search->column)[words - 1].bottom);
        PM_TRY(
            pm_meter_spend(&search->read->meter, 4 * words * (search->column - column) + length));
    }
    return PM_OK;
}

/* ---- Searching ---- */

/* Most adapters have no error. If no whole one came before `from`, an exact one soon after that
 * would replace any other. */
static bool take_exact(struct search *search, size_t from)
{
    const struct pm_shape *shape = &search->adapter->shape;
    size_t length = shape->length, last = from + pm_min(3 * search->errors, length / 2);
    struct pm_grid grid = {shape->at, search->read, 0, length, search->read->size, false};
    for (size_t start = from; start <= last && start + length <= search->read->size; start++) {
        if (pm_matches_from(&grid, 0, start, length) == length) {
            search->best_letters = length;
            search->best = (struct pm_adapter_match){start, start + length, 0, (int)length};
            return true;
        }
    }
    return false;
}

/* The prefilter's window w stands for alignments that start up to twice the errors before w, and
 * end by w plus the adapter's length. */
static pm_status find_whole(struct search *search)
{
    struct pm_adapter *adapter = search->adapter;
    size_t length = adapter->shape.length, slack = 2 * search->errors, window;
    if (adapter->filter.probes == 0)
        return sweep(search, 0, SIZE_MAX);
    struct pm_prefilter_scan windows;
    pm_prefilter_rewind(&windows);
    while (pm_prefilter_next(&adapter->filter, &windows, adapter->scratch, search->read,
                             pm_sub_sat(search->read->size + slack + 1, length), &window)) {
        size_t from = pm_sub_sat(window, slack);
        if (is_settled(search, from) || (search->best_letters < length && take_exact(search, from)))
            break;
        PM_TRY(sweep(search, from, window + length));
    }
    return PM_OK;
}

/* The longest part of the adapter that may lie at the read's edge, or 0. */
static size_t longest_part(const struct search *search)
{
    const struct pm_edge_filter *filter = &search->adapter->edge_filter;
    struct pm_lengths overlaps;
    return filter->edge && pm_edge_filter_run(filter, search->read, &overlaps) ? overlaps.longest
                                                                               : 0;
}

/* An error costs two points, so an exact part beats any that has at most one letter more. */
static bool take_exact_part(struct search *search, size_t longest)
{
    const struct pm_adapter *adapter = search->adapter;
    size_t size = search->read->size;
    struct pm_grid grid = {adapter->shape.at, search->read, 0, longest, size, false};
    for (size_t letters = pm_min(longest, size); letters >= pm_max(longest - 1, adapter->fewest);
         letters--) {
        if (pm_matches_from(&grid, 0, size - letters, letters) == letters) {
            search->best_letters = letters;
            search->best = (struct pm_adapter_match){size - letters, size, 0, (int)letters};
            return true;
        }
    }
    return false;
}

static pm_status find_part_at_end(struct search *search)
{
    size_t size = search->read->size, length = search->adapter->shape.length;
    if (is_settled(search, pm_sub_sat(size, length + search->errors)))
        return PM_OK;
    size_t longest = longest_part(search);
    if (longest == 0)
        return PM_OK;
    if (search->best_letters == 0 && take_exact_part(search, longest))
        return PM_OK;
    PM_TRY(sweep(search, pm_sub_sat(size, longest + search->adapter->allowed[longest]), size));
    const struct pm_myers_word *last = column_at(search->adapter, search->column);
    size_t errors = errors_at(last, longest);
    for (size_t row = longest; row > 0 && search->column == size; row--) {
        const struct pm_myers_word *word = &last[(row - 1) / 64];
        consider(search, row, errors);
        errors +=
            (size_t)(word->mv >> (row - 1) % 64 & 1) - (size_t)(word->pv >> (row - 1) % 64 & 1);
    }
    return PM_OK;
}

pm_status pm_adapter_find(struct pm_adapter *adapter, struct pm_subject *read,
                          struct pm_adapter_match *match)
{
    struct search search = {adapter, read, adapter->allowed[adapter->shape.length],
                            .column = SIZE_MAX};
    size_t longest = adapter->edge == PM_TEXT_START ? longest_part(&search) : 0;
    if (longest > 0)
        PM_TRY(sweep(&search, 0, longest + search.errors));
    PM_TRY(find_whole(&search));
    if (adapter->edge == PM_TEXT_END)
        PM_TRY(find_part_at_end(&search));
    *match = search.best;
    return search.best_letters > 0 ? PM_OK : PM_DONE;
}

/* ---- Compiling ---- */

static bool is_any_base(const struct pm_element *element)
{
    return pm_letter_set_has(&element->set, 'N');
}

/* A part of the adapter has the letters at its inner end, and its Ns earn no errors. */
static pm_status allow_errors(struct pm_adapter *adapter, struct pm_error_rate *rate,
                              pm_error *error)
{
    const struct pm_shape *shape = &adapter->shape;
    size_t length = shape->length, *allowed = adapter->allowed;
    for (size_t letters = 1; letters <= length; letters++) {
        size_t position = adapter->edge == PM_TEXT_END ? letters - 1 : length - letters;
        allowed[letters] = allowed[letters - 1] + !is_any_base(shape->at[position]);
    }
    rate->letters = rate->letters ? rate->letters : allowed[length];
    if (allowed[length] == 0)
        return PM_FAIL(error, "it has only Ns, and would match anything");
    if (rate->errors >= rate->letters)
        return PM_FAIL(error, "'errors=%zu' would match anything; keep it below its length, %zu",
                       rate->errors, rate->letters);
    for (size_t letters = 1; letters <= length; letters++)
        allowed[letters] = pm_share_of(allowed[letters], rate->errors, rate->letters);
    return PM_OK;
}

static pm_status build_filters(struct pm_arena *arena, struct pm_motif *motif,
                               struct pm_error_rate rate, struct pm_adapter *adapter)
{
    enum { COST_OF_COLUMN = 3 }; /* nanoseconds */
    struct pm_shape *shape = &adapter->shape;
    struct pm_factor whole = {.at = shape->at, .length = shape->length};
    size_t errors = adapter->allowed[shape->length];
    motif->budget = (struct pm_budget){errors, errors, errors};
    PM_TRY(errors ? pm_prefilter_for_edits(arena, motif, &whole, COST_OF_COLUMN, &adapter->filter)
                  : pm_prefilter_for_mismatches(arena, motif, &whole, COST_OF_COLUMN,
                                                &adapter->filter));
    if (!(adapter->scratch = PM_NEW(arena, uint8_t, pm_prefilter_scratch(&adapter->filter))))
        return PM_NO_MEMORY;
    /* The edge filter scales the whole's errors down, so those are rounded up. */
    errors = (size_t)(((uint64_t)shape->length * rate.errors + rate.letters - 1) / rate.letters);
    shape->budget = (struct pm_budget){errors, errors, errors};
    return adapter->fewest < shape->length
               ? pm_edge_filter_build(arena, shape, adapter->edge, adapter->fewest,
                                      &adapter->edge_filter)
               : PM_OK;
}

pm_status pm_adapter_compile(struct pm_arena *arena, pm_bytes letters, uint8_t edge,
                             struct pm_error_rate rate, size_t fewest, struct pm_adapter **made,
                             pm_error *error)
{
    static const struct pm_options dna = {.has[PM_OPTION_DNA] = true};
    struct pm_motif motif;
    if (letters.size > PM_LONGEST_ADAPTER)
        return PM_REFUSE(error,
                         "it has %zu letters and the limit is %d; give the end of it that "
                         "borders the insert",
                         letters.size, PM_LONGEST_ADAPTER);
    struct pm_letters alphabet = pm_letters_for(&dna);
    for (const uint8_t *at = letters.data, *end = at + letters.size; at < end; at++)
        if (!pm_meaning_of(&alphabet, pm_pattern_letter(&alphabet, *at)))
            return PM_FAIL(error, "'%s' is not an IUPAC nucleotide code; write out the bases alone",
                           pm_show_letter(at, (size_t)(end - at)).text);
    PM_TRY(pm_motif_read(arena, letters, &dna, PM_BYTES, &motif, error));
    struct pm_adapter *adapter = *made = PM_NEW(arena, struct pm_adapter, 1);
    if (!adapter)
        return PM_NO_MEMORY;
    *adapter = (struct pm_adapter){.edge = edge,
                                   .fewest = pm_min(fewest, motif.longest),
                                   .allowed = PM_NEW(arena, size_t, motif.longest + 1)};
    if (!adapter->allowed)
        return PM_NO_MEMORY;
    PM_TRY(pm_shape_of(arena, &motif, &adapter->shape));
    PM_TRY(pm_myers_table_build(arena, &motif, adapter->shape.at, false, &adapter->table));
    PM_TRY(allow_errors(adapter, &rate, error));
    adapter->ring_mask =
        (size_t)pm_low_bits(pm_top_bit(motif.longest + adapter->allowed[motif.longest]) + 1);
    adapter->columns =
        PM_NEW(arena, struct pm_myers_word, (adapter->ring_mask + 1) * adapter->table.words);
    if (!adapter->columns)
        return PM_NO_MEMORY;
    return build_filters(arena, &motif, rate, adapter);
}
