/* Finds an adapter in a read by cutadapt's rule: a semi-global alignment with an error rate.
 *
 * An alignment of the whole adapter, or of a part that runs off the read's edge, is acceptable if
 * its errors are within the rate. The first is taken. A later one with a higher score replaces it
 * if it has more of the adapter, or starts at most half an adapter later.
 *
 * The table is filled a column at a time with Ukkonen's cut-off, and only where the prefilter or
 * the edge filter lets an alignment lie. */
#include "engine/edit/internal.h"
#include "pattern/prefilter.h"

/* A cell is one word, so that the least of three is the best way to it. From the top it has the
 * errors, a preference among steps, the penalty of its score, and where its alignment starts. That
 * counts from one adapter's length before the read. */
enum { PENALTY_SHIFT = 32, STEP_SHIFT = 46, ERRORS_SHIFT = 48 };

#define CELL(errors, step, penalty)                                                                \
    ((uint64_t)(errors) << ERRORS_SHIFT | (uint64_t)(step) << STEP_SHIFT |                         \
     (uint64_t)(penalty) << PENALTY_SHIFT)

/* The score is the adapter's letters less these: +1 for a match, -1 for a mismatch, -2 for a gap.
 */
static const uint64_t mismatch = CELL(1, 0, 2), adapter_alone = CELL(1, 1, 3),
                      read_alone = CELL(1, 2, 2);

struct pm_adapter {
    struct pm_shape shape;
    uint8_t edge;
    size_t fewest;
    size_t *allowed; /* errors, by the number of the adapter's letters on the read */
    struct pm_myers_table table;
    struct pm_prefilter filter;
    struct pm_edge_filter edge_filter;
    uint8_t *scratch;
    uint64_t *cells; /* the present column */
};

struct search {
    struct pm_adapter *adapter;
    struct pm_subject *read;
    size_t errors;   /* that the whole adapter allows */
    size_t column;   /* SIZE_MAX before the first */
    size_t last_row; /* whose cell is within `errors` */

    size_t best_letters; /* 0 until an alignment is acceptable */
    size_t best_start;   /* as in a cell */
    struct pm_adapter_match best;
};

/* ---- Choosing ---- */

static void consider(struct search *search, size_t row)
{
    const struct pm_adapter *adapter = search->adapter;
    uint64_t cell = adapter->cells[row];
    size_t length = adapter->shape.length, start = (uint32_t)cell;
    size_t letters = row - pm_sub_sat(length, start), errors = (size_t)(cell >> ERRORS_SHIFT);
    if (letters < adapter->fewest || errors > adapter->allowed[letters])
        return;
    int score = (int)letters - (int)((cell & pm_low_bits(STEP_SHIFT)) >> PENALTY_SHIFT);
    if (search->best_letters > 0 &&
        (score <= search->best.score ||
         (letters <= search->best_letters && start > search->best_start + length / 2)))
        return;
    search->best_letters = letters;
    search->best_start = start;
    search->best =
        (struct pm_adapter_match){pm_sub_sat(start, length), search->column, errors, score};
}

/* Whether no alignment that starts at `position` or later can replace the best. */
static bool is_settled(const struct search *search, size_t position)
{
    size_t length = search->adapter->shape.length;
    return search->best_letters == length &&
           (search->best.distance == 0 || position > search->best.start + length / 2);
}

/* ---- The table ---- */

/* At the read's start a 5' adapter may lack its first letters for nothing. A 3' adapter pays errors
 * for those, though no penalty beyond their loss. */
static void open_column(struct search *search, size_t column)
{
    const struct pm_adapter *adapter = search->adapter;
    size_t length = adapter->shape.length;
    bool may_run_off = adapter->edge == PM_TEXT_START && column == 0;
    for (size_t row = 0; row <= length; row++)
        adapter->cells[row] = may_run_off ? length - row : CELL(row, 0, row) | (length + column);
    search->column = column;
    search->last_row = may_run_off ? length : search->errors;
}

static void fill_next_column(struct search *search)
{
    const struct pm_myers_table *table = &search->adapter->table;
    const uint64_t *matches =
        table->rows + table->row_of[search->read->bytes[search->column++]] * table->words;
    uint64_t *cells = search->adapter->cells, diagonal = cells[0], above = ++cells[0], bits = 0;
    size_t last = pm_min(search->last_row + 1, table->length);
    for (size_t row = 1; row <= last; row++, bits >>= 1) {
        bits = row % 64 == 1 ? matches[row / 64] : bits;
        uint64_t left = cells[row], best = diagonal + mismatch;
        best = left + read_alone < best ? left + read_alone : best;
        best = above + adapter_alone < best ? above + adapter_alone : best;
        uint64_t if_match = 0 - (bits & 1);
        above = cells[row] = (diagonal & if_match) | (best & ~CELL(0, 3, 0) & ~if_match);
        diagonal = left;
    }
    while (cells[last] >> ERRORS_SHIFT > search->errors)
        last--;
    search->last_row = last;
}

/* Fills the columns up to `until`, for the alignments that start at `from` or later. */
static pm_status sweep(struct search *search, size_t from, size_t until)
{
    const struct pm_adapter *adapter = search->adapter;
    size_t length = adapter->shape.length, span = length + search->errors;
    /* Near the start, an alignment that runs off the read may hide one that does not. */
    from = adapter->edge == PM_TEXT_START && from <= span ? 0 : pm_sub_sat(from, 1);
    if (search->column == SIZE_MAX || search->column < from)
        open_column(search, from);
    until = pm_min(until, search->read->size);
    while (search->column < until && !is_settled(search, pm_sub_sat(search->column, span))) {
        fill_next_column(search);
        if (search->last_row == length)
            consider(search, length);
        PM_TRY(pm_meter_spend(&search->read->meter, 2 * search->last_row + 8));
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

static pm_status find_part_at_end(struct search *search)
{
    size_t size = search->read->size, length = search->adapter->shape.length;
    if (is_settled(search, pm_sub_sat(size, length + search->errors)))
        return PM_OK;
    size_t longest = longest_part(search);
    if (longest == 0)
        return PM_OK;
    PM_TRY(sweep(search, pm_sub_sat(size, longest + search->adapter->allowed[longest]), size));
    for (size_t row = pm_min(longest, search->last_row); row > 0 && search->column == size; row--)
        consider(search, row);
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
    enum { COST_OF_COLUMN = 10 }; /* nanoseconds */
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
    PM_TRY(pm_motif_read(arena, letters, &dna, PM_BYTES, &motif, error));
    struct pm_adapter *adapter = *made = PM_NEW(arena, struct pm_adapter, 1);
    if (!adapter)
        return PM_NO_MEMORY;
    *adapter = (struct pm_adapter){.edge = edge,
                                   .fewest = pm_min(fewest, motif.longest),
                                   .allowed = PM_NEW(arena, size_t, motif.longest + 1),
                                   .cells = PM_NEW(arena, uint64_t, motif.longest + 1)};
    if (!adapter->allowed || !adapter->cells)
        return PM_NO_MEMORY;
    PM_TRY(pm_shape_of(arena, &motif, &adapter->shape));
    PM_TRY(pm_myers_table_build(arena, &motif, adapter->shape.at, false, &adapter->table));
    PM_TRY(allow_errors(adapter, &rate, error));
    return build_filters(arena, &motif, rate, adapter);
}
