/* pm_matrices(path): a row per matrix of a collection.
 *
 * All are read before the first row, so that a bad matrix cannot leave an INSERT half done. */
#include "engine/matrix/matrix.h"
#include "io/headers.h"
#include "io/paths.h"
#include "vtab/table_function.h"

enum { ID, NAME, WIDTH, MATRIX, COLUMN_COUNT, FILE_NAME = COLUMN_COUNT + 2 };

enum { LARGEST_FILE = 256 }; /* MiB */
enum { NANOSECONDS_PER_BYTE = 10 };

struct row {
    size_t width;
    const char *path; /* NULL for a BLOB */
    struct {
        size_t from, size;
    } texts[COLUMN_COUNT]; /* within the cursor's `texts` */
};

struct matrices_cursor {
    struct pm_function_cursor function;
    struct pm_buffer paths, rows, texts;
    struct pm_buffer contents, pattern; /* of the file and the matrix that are being read */
    struct pm_header_decoder decoder;
};

static void matrices_open(struct pm_cursor *base)
{
    struct matrices_cursor *cursor = (struct matrices_cursor *)base;
    struct pm_buffer empty = {.host = pm_cursor_host(base)};
    cursor->paths = cursor->rows = cursor->texts = cursor->contents = cursor->pattern = empty;
    cursor->decoder = pm_header_decoder_new(empty.host);
}

static void matrices_close(struct pm_cursor *base)
{
    struct matrices_cursor *cursor = (struct matrices_cursor *)base;
    pm_forget_pipes(base);
    pm_buffer_free(&cursor->paths);
    pm_buffer_free(&cursor->rows);
    pm_buffer_free(&cursor->texts);
    pm_buffer_free(&cursor->contents);
    pm_buffer_free(&cursor->pattern);
    pm_header_decoder_free(&cursor->decoder);
}

/* A bare matrix goes by the name of its file, as in JASPAR's folders. */
static pm_bytes stem_of(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
               *point = strrchr(name, '.');
    return (pm_bytes){name, point && point > name ? (size_t)(point - name) : strlen(name)};
}

static pm_status add_row(struct matrices_cursor *cursor, const struct pm_matrix *matrix,
                         const char *path)
{
    struct row row = {matrix->counts.width, .path = path};
    pm_bytes texts[COLUMN_COUNT] = {
        [ID] = matrix->id, [NAME] = matrix->name, [MATRIX] = pm_buffer_contents(&cursor->pattern)};
    if (matrix->id.size == 0 && path && strcmp(path, "-") != 0)
        texts[ID] = stem_of(path);
    for (size_t column = 0; column < COLUMN_COUNT; column++) {
        if (texts[column].size > 0)
            PM_TRY(pm_header_decode(&cursor->decoder, &texts[column]));
        row.texts[column].from = cursor->texts.size;
        row.texts[column].size = texts[column].size;
        PM_TRY(pm_buffer_append(&cursor->texts, texts[column].data, texts[column].size));
    }
    return pm_buffer_append(&cursor->rows, &row, sizeof row);
}

static pm_bytes title_of(const struct pm_matrix *matrix)
{
    return matrix->id.size > 0 ? matrix->id : matrix->name;
}

/* Prefixes the error with a matrix's title, or if it has none with its number in the file. */
static pm_status blame_matrix(pm_status status, const char *relation, pm_bytes title, size_t place,
                              pm_error *error)
{
    return title.size > 0 ? pm_blame(status, error, "%smatrix '%s'", relation,
                                     pm_show(title.data, title.size).text)
                          : pm_blame(status, error, "%smatrix %zu", relation, place);
}

static pm_status add_rows(struct matrices_cursor *cursor, const char *path, pm_error *error)
{
    struct pm_meter meter = {.host = cursor->rows.host};
    struct pm_matrix_reader reader;
    struct pm_matrix matrix;
    pm_bytes last_title = {0};
    size_t count = 0;
    pm_status status;
    pm_make_matrix_spaces_plain(&cursor->contents);
    pm_matrix_reader_begin(&reader, pm_buffer_contents(&cursor->contents));
    for (; (status = pm_matrix_next(&reader, &matrix, &cursor->pattern, error)) == PM_OK; count++) {
        PM_TRY(add_row(cursor, &matrix, path));
        PM_TRY(pm_meter_spend(&meter, 1000 + NANOSECONDS_PER_BYTE * cursor->pattern.size));
        last_title = title_of(&matrix);
    }
    if (status == PM_DONE)
        return reader.shows_format || !reader.has_text
                   ? PM_OK
                   : PM_FAIL(error, "it holds no matrix in the format of " PM_MATRIX_FORMATS);
    if (reader.is_in_entry)
        return blame_matrix(status, "", title_of(&matrix), count + 1, error);
    return count > 0 ? blame_matrix(status, "after ", last_title, count, error) : status;
}

/* `path` is NULL for the argument's own bytes. */
static pm_status read_file(struct matrices_cursor *cursor, const char *path, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    struct pm_arena arena = {.host = cursor->rows.host};
    struct pm_stream *top = NULL;
    struct pm_file_facts facts = {.is_rereadable = true};
    pm_status status =
        path ? pm_push_file(&arena, path, &top, &facts, error)
             : pm_push_memory(&arena, pm_buffer_contents(&base->arguments[0].bytes), &top);
    bool is_claimed = status == PM_OK && !facts.is_rereadable &&
                      (status = pm_claim_pipe(base, facts.identity, path, error)) != PM_OK;
    if (status == PM_OK)
        status = pm_read_contents(&arena, &top, LARGEST_FILE, &cursor->contents, error);
    pm_close_streams(top);
    pm_arena_free(&arena);
    if (status == PM_OK)
        status = add_rows(cursor, path, error);
    base->effort.spent += NANOSECONDS_PER_BYTE * cursor->contents.size;
    return status == PM_OK || is_claimed
               ? status
               : pm_blame(status, error, "%s", pm_show_path(path ? path : "the BLOB").text);
}

static pm_status read_files(struct matrices_cursor *cursor, struct pm_buffer *given,
                            pm_error *error)
{
    PM_TRY(pm_buffer_terminate(given));
    const char *path = (const char *)given->bytes;
    if (strlen(path) < given->size || strchr(path, '\n'))
        return PM_FAIL(error, "'%s' is not a path; pass a file's contents as a BLOB",
                       pm_show(path, given->size).text);
    PM_TRY(pm_expand_path(path, &cursor->paths, error));
    for (size_t at = 0; at < cursor->paths.size; at += strlen(path) + 1) {
        path = (const char *)cursor->paths.bytes + at;
        PM_TRY(read_file(cursor, path, error));
    }
    return PM_OK;
}

static pm_status matrices_advance(struct pm_cursor *base, pm_error *error)
{
    (void)error;
    return *pm_row_number(base) <= ((struct matrices_cursor *)base)->rows.size / sizeof(struct row)
               ? PM_OK
               : PM_DONE;
}

/* When a join calls again, the rows are still here. */
static pm_status matrices_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct matrices_cursor *cursor = (struct matrices_cursor *)base;
    if (call->values[0].type == SQLITE_NULL)
        return PM_DONE;
    if (!call->is_repeat) {
        cursor->rows.size = cursor->texts.size = 0;
        PM_TRY(pm_cursor_keep(base, call));
        PM_TRY(call->values[0].type == SQLITE_BLOB
                   ? read_file(cursor, NULL, error)
                   : read_files(cursor, &base->arguments[0].bytes, error));
        pm_buffer_free(&cursor->contents);
    }
    base->effort.spent += cursor->rows.size;
    return matrices_advance(base, error);
}

static pm_status matrices_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                 pm_error *error)
{
    const struct matrices_cursor *cursor = (struct matrices_cursor *)base;
    const struct row *row = (const struct row *)cursor->rows.bytes + *pm_row_number(base) - 1;
    (void)error;
    if (column == FILE_NAME)
        sqlite3_result_text(context, row->path, -1, SQLITE_TRANSIENT);
    else if (column == WIDTH)
        sqlite3_result_int(context, (int)row->width);
    else if (row->texts[column].size > 0)
        pm_result_letters(
            context,
            (pm_bytes){cursor->texts.bytes + row->texts[column].from, row->texts[column].size},
            PM_UTF8);
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"id", "TEXT"},      {"name", "TEXT"},     {"width", "INTEGER"}, {"matrix", "TEXT"},
    {"pm_path", "BLOB"}, {PM_SURPLUS, "BLOB"}, {"pm_file", "TEXT"}};

static const struct pm_table_function table = {
    .usage = "pm_matrices(path)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = 1,
                  .argument_count = 1,
                  .first_hidden_result = FILE_NAME,
                  .sorted_by = {PM_ROWID_COLUMN},
                  .sorted_count = 1},
    .cursor_size = sizeof(struct matrices_cursor),
    .open = matrices_open,
    .start = matrices_start,
    .advance = matrices_advance,
    .column = matrices_column,
    .close = matrices_close,
};

const struct pm_function pm_matrices_function = PM_TABLE_FUNCTION("pm_matrices", &table);
