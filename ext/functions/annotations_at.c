/* pm_annotations_at(path, id, start, end [, words]): the features that overlap a stretch, or are
 * nearest to it. The cursor keeps an index for each path that it has been given. */
#include "base/decimal.h"
#include "base/entries.h"
#include "base/message.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "functions/annotation_columns.h"
#include "functions/file_input.h"
#include "io/feature_index.h"
#include "vtab/table_function.h"

enum { PATH, ID, START, END, WORDS, ARGUMENT_COUNT };
enum { DISTANCE = PM_FEATURE_COLUMN_COUNT, FIRST_ARGUMENT };
enum { FIRST_HIDDEN = FIRST_ARGUMENT + ARGUMENT_COUNT + 1 };

enum { MOST_KEPT = 256 << 20 }; /* bytes, in the indexes beside the latest */

struct indexed {
    struct pm_feature_index index;
    bool takes_nearest;
};

struct at_cursor {
    struct pm_function_cursor function;
    struct pm_file_input input;
    struct pm_feature feature; /* that is being indexed, or that of the present row */
    unsigned columns, texts;   /* that the query reads */

    struct pm_names keys; /* of the indexes: the path, the words and `texts` */
    struct pm_buffer key, indexes;
    size_t footprint;
    struct indexed *present;
    uint64_t version; /* the sum of those of the path and the words, when `present` was chosen */

    struct pm_buffer found;
    int64_t distance;

    bool has_known_id;             /* some call has named a sequence that its file has */
    struct pm_shown asked, listed; /* until then: an id of a call, and one of its file */
};

/* ---- Words ---- */

struct words {
    struct pm_names types; /* in lower case */
    struct pm_buffer encoding, scratch;
    bool takes_nearest;
};

static pm_status lower_case(pm_bytes *text, struct pm_buffer *room)
{
    PM_TRY(pm_buffer_assign(room, *text));
    for (size_t i = 0; i < room->size; i++)
        room->bytes[i] = pm_to_lower(room->bytes[i]);
    *text = pm_buffer_contents(room);
    return PM_OK;
}

/* A value in quotes may have spaces, as UniProt's type "Signal peptide" has. */
static pm_bytes take_value(pm_bytes *text, const char *ends)
{
    size_t size = 0;
    if (pm_take_text(text, "\""))
        return pm_take_field(text, '"');
    while (size < text->size && !pm_is_among(pm_byte_at(*text, size), ends))
        size++;
    return pm_take_bytes(text, size);
}

static pm_status read_words(pm_bytes text, struct words *words, pm_error *error)
{
#define BETWEEN_WORDS ", \t\r\n"
    for (size_t number; pm_take_bytes(&text, pm_count_among(text, BETWEEN_WORDS)), text.size > 0;) {
        pm_bytes word = take_value(&text, BETWEEN_WORDS "=");
        bool has_value = pm_take_text(&text, "=");
        pm_bytes value = has_value ? take_value(&text, BETWEEN_WORDS) : (pm_bytes){0};
        if (pm_spells(word, "nearest") && !has_value) {
            words->takes_nearest = true;
        } else if (pm_spells(word, "type") && value.size > 0) {
            PM_TRY(lower_case(&value, &words->scratch));
            PM_TRY(pm_names_add(&words->types, value, &number));
        } else if (pm_spells(word, "encoding") && value.size > 0) {
            PM_TRY(pm_buffer_assign(&words->encoding, value));
        } else {
            return PM_FAIL(error,
                           "cannot use '%s%s'; the words are nearest, type=NAME, which may be "
                           "repeated, and encoding=NAME",
                           pm_show(word.data, word.size).text, has_value ? "=" : "");
        }
    }
    return pm_buffer_terminate(&words->encoding);
}

/* ---- Indexes ---- */

static pm_status read_feature(struct pm_cursor *base, pm_fastx *reader, bool is_trial,
                              pm_error *error)
{
    struct at_cursor *cursor = (struct at_cursor *)base;
    (void)is_trial;
    return pm_next_feature(reader, cursor->texts, &cursor->feature, error);
}

static pm_status fill_index(struct at_cursor *cursor, struct words *words, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    struct pm_feature_index *index = &cursor->present->index;
    PM_TRY(read_words(pm_cursor_argument(base, WORDS).bytes, words, error));
    cursor->present->takes_nearest = words->takes_nearest;
    cursor->input.encoding = (const char *)words->encoding.bytes;
    PM_TRY(pm_file_input_open(&cursor->input, &base->arguments[PATH], false, error));
    pm_status status;
    for (size_t number; (status = pm_file_input_next(&cursor->input, error)) == PM_OK;) {
        pm_bytes type = cursor->feature.texts[PM_FEATURE_TYPE];
        PM_TRY(lower_case(&type, &words->scratch));
        bool is_kept = words->types.count == 0 || pm_names_find(&words->types, type, &number);
        PM_TRY(pm_feature_index_add(index, &cursor->feature, is_kept, cursor->texts, error));
    }
    pm_file_input_close(&cursor->input);
    return status == PM_DONE ? pm_feature_index_finish(index) : status;
}

static void forget_indexes(struct at_cursor *cursor)
{
    struct indexed *indexes = (struct indexed *)cursor->indexes.bytes;
    for (size_t i = 0; i < cursor->indexes.size / sizeof *indexes; i++)
        pm_feature_index_free(&indexes[i].index);
    pm_names_free(&cursor->keys);
    cursor->indexes.size = cursor->footprint = 0;
    cursor->present = NULL;
}

static pm_status add_index(struct at_cursor *cursor, pm_error *error)
{
    const pm_host *host = cursor->key.host;
    struct indexed empty = {.index = pm_feature_index_new(host)};
    size_t number;
    if (cursor->footprint > MOST_KEPT)
        forget_indexes(cursor);
    if (cursor->present)
        cursor->footprint += pm_feature_index_footprint(&cursor->present->index);
    PM_TRY(pm_names_add(&cursor->keys, pm_buffer_contents(&cursor->key), &number));
    PM_TRY(pm_buffer_append(&cursor->indexes, &empty, sizeof empty));
    cursor->present = (struct indexed *)cursor->indexes.bytes + number;

    struct words words = {pm_names_new(host), .encoding.host = host, .scratch.host = host};
    pm_status status = fill_index(cursor, &words, error);
    pm_names_free(&words.types);
    pm_buffer_free(&words.encoding);
    pm_buffer_free(&words.scratch);
    return status;
}

static pm_status choose_index(struct at_cursor *cursor, pm_error *error)
{
    const struct pm_cursor *base = &cursor->function.base;
    const struct pm_kept_value *path = &base->arguments[PATH], *words = &base->arguments[WORDS];
    if (cursor->present && cursor->version == path->version + words->version &&
        cursor->columns == base->plan.columns)
        return PM_OK;
    cursor->version = path->version + words->version;
    cursor->columns = base->plan.columns;
    cursor->texts = pm_feature_texts_read(cursor->columns, FIRST_HIDDEN);
    size_t opening[] = {cursor->texts, path->type == SQLITE_BLOB, words->bytes.size}, number;
    PM_TRY(pm_buffer_assign(&cursor->key, (pm_bytes){opening, sizeof opening}));
    PM_TRY(pm_buffer_append(&cursor->key, words->bytes.bytes, words->bytes.size));
    PM_TRY(pm_buffer_append(&cursor->key, path->bytes.bytes, path->bytes.size));
    if (!pm_names_find(&cursor->keys, pm_buffer_contents(&cursor->key), &number))
        return add_index(cursor, error);
    cursor->present = (struct indexed *)cursor->indexes.bytes + number;
    return PM_OK;
}

/* ---- The cursor ---- */

static void at_open(struct pm_cursor *base)
{
    struct at_cursor *cursor = (struct at_cursor *)base;
    cursor->input = (struct pm_file_input){base, .read = read_feature};
    cursor->keys = pm_names_new(pm_cursor_host(base));
    cursor->key.host = cursor->indexes.host = cursor->found.host = pm_cursor_host(base);
}

/* Files that write chr1 and 1 give no rows at all, which looks like a true answer. */
static void note_id(struct at_cursor *cursor, pm_bytes id)
{
    const struct pm_names *ids = &cursor->present->index.ids;
    size_t number;
    cursor->has_known_id = cursor->has_known_id || pm_names_find(ids, id, &number);
    if (!cursor->has_known_id && !*cursor->asked.text) {
        pm_bytes first = ids->count ? pm_names_at(ids, 0) : pm_string_bytes("");
        cursor->asked = pm_show(id.data, id.size);
        cursor->listed = pm_show(first.data, first.size);
    }
}

static void at_close(struct pm_cursor *base)
{
    struct at_cursor *cursor = (struct at_cursor *)base;
    if (!cursor->has_known_id && *cursor->listed.text)
        PM_WARN("the annotation has no sequence named '%s', nor any other that was looked up; its "
                "first is '%s'",
                cursor->asked.text, cursor->listed.text);
    else if (!cursor->has_known_id && *cursor->asked.text)
        PM_WARN("the annotation has no features");
    pm_file_input_free(&cursor->input);
    forget_indexes(cursor);
    pm_buffer_free(&cursor->key);
    pm_buffer_free(&cursor->indexes);
    pm_buffer_free(&cursor->found);
}

/* A stretch may pass the ends of its sequence, as `start - 1000` does. */
static pm_status read_position(const struct pm_call *call, int argument, int64_t *position,
                               pm_error *error)
{
    const double farthest = 3.0 * (double)PM_LAST_FEATURE_POSITION;
    pm_bytes text = call->values[argument].bytes;
    bool is_integer = call->values[argument].type == SQLITE_INTEGER;
    double number = is_integer ? sqlite3_value_double(call->argv[argument]) : 0;
    bool is_number = is_integer || pm_parse_decimal(text, &number);
    number = !is_number           ? 0
             : number < -farthest ? -farthest
             : number > farthest  ? farthest
                                  : number;
    *position = (int64_t)number;
    return is_number && (double)*position == number
               ? PM_OK
               : PM_FAIL(error, "the %s is '%s'; give a whole number",
                         argument == START ? "start" : "end", pm_show(text.data, text.size).text);
}

static pm_status at_advance(struct pm_cursor *base, pm_error *error)
{
    struct at_cursor *cursor = (struct at_cursor *)base;
    size_t count;
    const struct pm_entry *found = pm_entries_of(&cursor->found, &count);
    (void)error;
    if (*pm_row_number(base) > count)
        return PM_DONE;
    pm_feature_index_get(&cursor->present->index, (size_t)found[*pm_row_number(base) - 1].key,
                         &cursor->feature);
    return PM_OK;
}

static pm_status at_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct at_cursor *cursor = (struct at_cursor *)base;
    int64_t start, end;
    for (int i = PATH; i <= END; i++)
        if (call->values[i].type == SQLITE_NULL)
            return PM_DONE;
    PM_TRY(read_position(call, START, &start, error));
    PM_TRY(read_position(call, END, &end, error));
    if (start > end + 1)
        return PM_FAIL(error, "the stretch ends before it starts; give the lower position first");
    PM_TRY(pm_cursor_keep(base, call));
    PM_TRY(choose_index(cursor, error));
    note_id(cursor, call->values[ID].bytes);
    base->effort = (struct pm_effort){.is_direct = true};
    /* A site between two letters covers both, as a feature does. */
    PM_TRY(pm_feature_index_find(&cursor->present->index, call->values[ID].bytes,
                                 start < end ? start : end, start < end ? end : start,
                                 cursor->present->takes_nearest, &cursor->found,
                                 &cursor->distance));
    return at_advance(base, error);
}

static pm_status at_column(struct pm_cursor *base, sqlite3_context *context, int column,
                           pm_error *error)
{
    const struct at_cursor *cursor = (struct at_cursor *)base;
    (void)error;
    if (column == DISTANCE)
        sqlite3_result_int64(context, cursor->distance);
    else
        pm_result_feature(context, &cursor->feature, column, FIRST_HIDDEN);
    return PM_OK;
}

static const struct pm_column columns[] = {
    PM_FEATURE_COLUMNS,   {"distance", "INTEGER"}, {"pm_path", "BLOB"},
    {"pm_id", "BLOB"},    {"pm_start", "BLOB"},    {"pm_end", "BLOB"},
    {"pm_words", "BLOB"}, {PM_SURPLUS, "BLOB"},    PM_HIDDEN_FEATURE_COLUMNS,
};

static const struct pm_table_function table = {
    .usage = "pm_annotations_at(path, id, start, end), with words such as 'type=gene nearest' last",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = FIRST_ARGUMENT,
                  .required = WORDS,
                  .argument_count = ARGUMENT_COUNT,
                  .first_hidden_result = FIRST_HIDDEN,
                  .counted_arguments = 1 << START | 1 << END},
    .cursor_size = sizeof(struct at_cursor),
    .open = at_open,
    .start = at_start,
    .advance = at_advance,
    .column = at_column,
    .close = at_close,
};

const struct pm_function pm_annotations_at_function =
    PM_TABLE_FUNCTION("pm_annotations_at", &table);
