/* Small windows are unpacked whole. Large ones are scanned from the store, which unpacks as the
 * scan goes. If the table changes meanwhile, rows that are gone are left out and new ones are not
 * seen. */
#include "index/search.h"
#include "vector/kernels.h"

enum { LARGEST_UNPACKED = 1 << 16, LONGEST_SKIMMED = 1 << 10 };

void pm_search_init(struct pm_index_search *search, struct pm_index_table *table)
{
    struct pm_buffer empty = {.host = table->pace.host};
    *search = (struct pm_index_search){
        .letters = empty, .options = empty, .windows = empty, .excerpt = empty};
    pm_reader_begin(&search->reader, table);
}

static void release_patterns(struct pm_index_search *search)
{
    for (size_t unit = 0; unit < 2; unit++) {
        if (search->scans[unit])
            pm_cached_return_scan(search->patterns[unit], search->scans[unit]);
        pm_cached_release(search->patterns[unit]);
        search->patterns[unit] = NULL;
        search->scans[unit] = NULL;
    }
    search->scan = NULL;
}

void pm_search_free(struct pm_index_search *search)
{
    release_patterns(search);
    pm_reader_end(&search->reader);
    pm_buffer_free(&search->state.segments);
    pm_buffer_free(&search->letters);
    pm_buffer_free(&search->options);
    pm_buffer_free(&search->windows);
    pm_buffer_free(&search->excerpt);
}

static int outcome(struct pm_index_search *search, pm_status status, const pm_error *error)
{
    struct pm_shadow *shadow = &search->reader.table->shadow;
    int rc = search->store_failure;
    search->store_failure = SQLITE_OK;
    return rc != SQLITE_OK ? rc : pm_table_outcome(&shadow->base, shadow->name, status, error);
}

static int compile_for(struct pm_index_search *search, pm_unit unit)
{
    struct pm_cache *cache = search->reader.table->shadow.connection->cache;
    struct pm_cache_key key = {pm_buffer_contents(&search->letters),
                               pm_buffer_contents(&search->options), unit};
    pm_error error;
    pm_status status =
        search->patterns[unit] ? PM_OK : pm_cache_get(cache, &key, &search->patterns[unit], &error);
    if (status == PM_OK)
        status = pm_cached_borrow_scan(search->patterns[unit], &search->scans[unit]);
    return outcome(search, status, &error);
}

/* Whether any hit in a row is also one in that row joined to its neighbours, taken as bytes. */
static bool hits_ignore_rows(const struct pm_options *options, pm_bytes pattern,
                             const pm_host *host)
{
    const bool *has = options->has;
    return !options->algorithm && !has[PM_OPTION_PROSITE] && !has[PM_OPTION_EDITS] &&
           !has[PM_OPTION_CIRCULAR] && !has[PM_OPTION_NOOVERLAP] &&
           host->kernels->is_ascii(pattern.data, pattern.size);
}

int pm_search_begin(struct pm_index_search *search, const struct pm_value *pattern, pm_bytes algo)
{
    static const char *const alphabets[] = {
        [PM_PLAIN_TEXT] = "", [PM_DNA] = "dna ", [PM_PROTEIN] = "protein "};
    struct pm_index_table *table = search->reader.table;
    search->source = PM_FROM_NOWHERE;
    release_patterns(search);
    if (pm_buffer_assign(&search->letters, pattern->bytes) != PM_OK ||
        pm_buffer_assign(&search->options, pm_string_bytes(alphabets[table->molecule])) != PM_OK ||
        pm_buffer_append(&search->options, algo.data, algo.size) != PM_OK)
        return SQLITE_NOMEM;
    pm_unit unit = pm_value_unit(pattern);
    PM_SQL_TRY(compile_for(search, unit));

    PM_SQL_TRY(pm_index_flush(table));
    PM_SQL_TRY(pm_state_load(table, &search->state));
    if (search->changes != table->changes)
        pm_reader_forget(&search->reader);
    search->first_changes = search->changes = table->changes;
    const struct pm_options *options = &search->patterns[unit]->pattern->options;
    search->may_skim = hits_ignore_rows(options, pattern->bytes, table->pace.host);
    int rc = pm_look_up(&search->reader, &search->state, pattern->bytes, options, &search->windows);
    if (rc != SQLITE_OK && rc != SQLITE_DONE)
        return rc;
    search->source = rc == SQLITE_OK            ? PM_FROM_LOOK_UP
                     : search->state.is_ordered ? PM_FROM_BLOCKS
                                                : PM_FROM_ROWS;
    search->windows_taken = 0;
    search->letters_seen = search->barren_until = 0;
    search->next_position = search->state.start;
    search->next_rowid = INT64_MIN;
    return SQLITE_OK;
}

/* ---- Windows ---- */

/* Searches from a short row to the end of its block in one go, up to the first hit. */
static int skim(struct pm_index_search *search, const struct pm_stored_row *row)
{
    struct pm_stream_reader *reader = &search->reader;
    if (!search->scans[PM_BYTES])
        PM_SQL_TRY(compile_for(search, PM_BYTES));
    pm_scan *scan = search->scans[PM_BYTES];
    pm_bytes letters;
    pm_hit hit;
    PM_SQL_TRY(pm_reader_letters(reader, row->position, row->size, true, &letters));
    letters.size = (size_t)(reader->letters_from + reader->letters.size - row->position);
    pm_scan_start(scan, letters);
    pm_status status = pm_scan_next(scan, &hit);
    search->barren_until = row->position + (status == PM_OK ? hit.offset : letters.size);
    return outcome(search, status, pm_scan_error(scan));
}

static int next_row_of_blocks(struct pm_index_search *search, struct pm_stored_row *row)
{
    for (;; search->letters_seen += row->size) {
        int rc = pm_reader_row_from(&search->reader, search->next_position, row);
        if (rc != SQLITE_ROW)
            return rc;
        if (row->position >= search->state.end)
            return SQLITE_DONE;
        search->next_position = pm_row_end(row);
        if (!search->may_skim || row->size > LONGEST_SKIMMED || row->kind == PM_ROW_UTF8)
            return SQLITE_ROW;
        if (pm_row_end(row) > search->barren_until)
            PM_SQL_TRY(skim(search, row));
        if (pm_row_end(row) > search->barren_until)
            return SQLITE_ROW;
    }
}

static int next_row_by_rowid(struct pm_index_search *search, struct pm_stored_row *row)
{
    int rc;
    do {
        rc = pm_find_row(search->reader.table, PM_READ_NEXT_ROW, search->next_rowid, row);
        if (rc == SQLITE_ROW && row->rowid == INT64_MAX)
            search->source = PM_FROM_NOWHERE;
        else if (rc == SQLITE_ROW)
            search->next_rowid = row->rowid + 1;
    } while (rc == SQLITE_ROW && search->source == PM_FROM_ROWS &&
             (row->size == 0 || row->position >= search->state.end));
    return rc;
}

static int next_window(struct pm_index_search *search)
{
    struct pm_row_window *window = &search->window;
    if (search->source == PM_FROM_NOWHERE)
        return SQLITE_DONE;
    if (search->source == PM_FROM_LOOK_UP) {
        if (search->windows_taken == search->windows.size / sizeof *window)
            return SQLITE_DONE;
        *window = ((const struct pm_row_window *)search->windows.bytes)[search->windows_taken++];
        return SQLITE_ROW;
    }
    int rc = (search->source == PM_FROM_BLOCKS ? next_row_of_blocks
                                               : next_row_by_rowid)(search, &window->row);
    if (rc == SQLITE_DONE && search->changes == search->first_changes &&
        search->letters_seen != search->state.letters)
        return pm_shadow_damaged(&search->reader.table->shadow,
                                 "sequences are missing; run 'integrity-check'");
    window->from = 0;
    search->letters_seen += window->until = window->row.size;
    return rc;
}

/* SQLITE_ROW if the window's row is still where it was, and SQLITE_DONE if not. */
static int find_row_again(struct pm_index_search *search)
{
    struct pm_stored_row now, *then = &search->window.row;
    int rc = pm_find_row(search->reader.table, PM_READ_ROW, then->rowid, &now);
    return rc == SQLITE_ROW && (now.position != then->position || now.size != then->size)
               ? SQLITE_DONE
               : rc;
}

static int notice_changes(struct pm_index_search *search)
{
    struct pm_index_table *table = search->reader.table;
    if (search->changes == table->changes)
        return SQLITE_OK;
    PM_SQL_TRY(pm_index_flush(table));
    search->changes = table->changes;
    pm_reader_forget(&search->reader);
    int rc = search->scan ? find_row_again(search) : SQLITE_ROW;
    if (rc != SQLITE_ROW)
        search->scan = NULL;
    return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static pm_status read_row(void *context, size_t from, size_t size, uint8_t *out, pm_error *error)
{
    struct pm_index_search *search = context;
    (void)error;
    search->store_failure =
        pm_reader_copy(&search->reader, search->window.row.position + from, size, out);
    return search->store_failure == SQLITE_OK ? PM_OK : PM_INTERRUPTED;
}

static pm_status read_window(void *context, size_t from, size_t size, uint8_t *out, pm_error *error)
{
    return read_row(context, ((struct pm_index_search *)context)->window.from + from, size, out,
                    error);
}

static int open_window(struct pm_index_search *search)
{
    const struct pm_row_window *window = &search->window;
    pm_unit unit = search->row.unit = window->row.kind == PM_ROW_BLOB ? PM_BYTES : PM_UTF8;
    if (!search->scans[unit])
        PM_SQL_TRY(compile_for(search, unit));
    pm_scan *scan = search->scans[unit];
    pm_bytes letters = {NULL, window->until - window->from};
    if (letters.size == 0)
        return SQLITE_OK;
    /* Characters must be counted from the row's start, and some named algorithms need all of a
     * text. */
    if (letters.size <= LARGEST_UNPACKED || window->row.kind == PM_ROW_UTF8 ||
        scan->pattern->options.algorithm) {
        PM_SQL_TRY(pm_reader_letters(&search->reader, window->row.position + window->from,
                                     letters.size, search->source == PM_FROM_BLOCKS, &letters));
        pm_scan_start(scan, letters);
    } else {
        pm_scan_start_stored(scan, (struct pm_store){read_window, search}, letters.size);
    }
    search->row_view.text =
        (pm_bytes){letters.size == window->row.size ? letters.data : NULL, window->row.size};
    search->letters_in_circle = 0;
    search->scan = scan;
    return SQLITE_OK;
}

int pm_search_next(struct pm_index_search *search)
{
    PM_SQL_TRY(notice_changes(search));
    for (;;) {
        pm_hit *hit = &search->row.hit;
        pm_status status = search->scan ? pm_scan_next(search->scan, hit) : PM_DONE;
        if (status == PM_OK) {
            hit->start += search->window.from;
            hit->end += search->window.from;
            hit->offset += search->window.from;
            return SQLITE_ROW;
        }
        if (status != PM_DONE)
            return outcome(search, status, pm_scan_error(search->scan));
        search->scan = NULL;

        int rc = next_window(search);
        if (rc != SQLITE_ROW)
            return rc;
        rc = search->changes == search->first_changes ? SQLITE_ROW : find_row_again(search);
        if (rc != SQLITE_DONE)
            PM_SQL_TRY(rc == SQLITE_ROW ? open_window(search) : rc);
    }
}

static pm_status cut_letters(void *context, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    struct pm_index_search *search = context;
    pm_error unused;
    search->row_view.store = (struct pm_store){read_row, search};
    struct pm_excerpt excerpt = {&search->row_view, &search->scan->pattern->options,
                                 search->row.unit, &search->letters_in_circle, &search->excerpt};
    return pm_excerpt_letters(&excerpt, hit, part, letters, &unused);
}

int pm_search_column(struct pm_index_search *search, sqlite3_context *context,
                     enum pm_hit_column column)
{
    PM_SQL_TRY(notice_changes(search));
    if (!search->scan)
        return SQLITE_OK;
    search->row.letters = cut_letters;
    search->row.source = search;
    return outcome(search, pm_result_hit_column(context, &search->row, column), NULL);
}
