/* Reads the patterns of a pm_search as people write them, and chooses the words of their search. */
#include "jobs/sought.h"
#include "base/oligo.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "glue/values.h"
#include "io/paths.h"
#include "io/system.h"
#include "lab/enzymes.h"
#include "search/best.h"
#include "search/words.h"

static struct pm_shown show_text(const struct pm_sought *sought, size_t number)
{
    pm_bytes text = pm_names_at(&sought->texts, number);
    return pm_show(text.data, text.size);
}

/* ---- The rows ---- */

/* Each gives a label, a pattern and any second pattern. */
#define OF_PATTERN "SELECT ?1, ?1, NULL"
#define OF_COMMAS                                                                                  \
    "SELECT trim(value), trim(value), NULL FROM json_each('[' || replace(json_quote(?1), ',', "    \
    "'\",\"') || ']') WHERE trim(value) != ''"
#define OF_OBJECT "SELECT key, value, NULL FROM json_each(?1)"
#define OF_SHEET "SELECT ifnull(label, 'line ' || line), pattern, pattern2 FROM pm_sheet(?1)"

/* A folder is often named after a pattern, and is not taken for a sheet. In a motif, a comma is
 * part of a count. */
static pm_status choose_query(sqlite3_value *patterns, const pm_host *host, const char **query,
                              pm_error *error)
{
    if (sqlite3_value_type(patterns) == SQLITE_NULL)
        return PM_FAIL(error, "the patterns are NULL; give a pattern, or a sheet's path");
    *query = OF_SHEET;
    if (sqlite3_value_type(patterns) == SQLITE_BLOB)
        return PM_OK;
    const char *text = (const char *)sqlite3_value_text(patterns);
    if (!text)
        return PM_NO_MEMORY;
    if (pm_starts_with(pm_string_bytes(text), "{\"") || strcmp(text, "{}") == 0) {
        *query = OF_OBJECT;
        return PM_OK;
    }
    struct pm_buffer path = {.host = host};
    pm_status status = pm_expand_home(text, &path, error);
    const char *file = (const char *)path.bytes;
    bool has_folder = strpbrk(text, "/\\") != NULL;
    if (status == PM_OK && strcmp(text, "-") != 0 &&
        !(has_folder ? pm_path_is_there(file) : pm_path_is_regular(file)))
        *query = strchr(text, ',') && !strpbrk(text, "([{\\") ? OF_COMMAS : OF_PATTERN;
    pm_buffer_free(&path);
    return status;
}

static bool looks_like_file(const char *text)
{
    const char *ending = strrchr(text, '.');
    return ending &&
           pm_is_one_of(pm_string_bytes(ending), ".csv .tsv .txt .fa .fasta .fna .faa .gz .xlsx");
}

static pm_status add_text(struct pm_sought *sought, sqlite3_stmt *row, int column, size_t *number)
{
    struct pm_value text;
    PM_TRY(pm_value_read(sqlite3_column_value(row, column), &text));
    return pm_names_add(&sought->texts, text.bytes, number);
}

static pm_status add_rows(struct pm_sought *sought, sqlite3_stmt *rows, pm_error *error)
{
    bool has_second_column = false;
    pm_status status;
    while ((status = pm_sql_status(sqlite3_db_handle(rows), sqlite3_step(rows), error)) == PM_OK) {
        struct pm_sought_row row = {0};
        PM_TRY(add_text(sought, rows, 0, &row.label));
        PM_TRY(add_text(sought, rows, 1, &row.typed));
        PM_TRY(pm_buffer_append(&sought->rows, &row, sizeof row));
        has_second_column |= sqlite3_column_type(rows, 2) != SQLITE_NULL;
    }
    if (has_second_column)
        PM_WARN("the sheet has two columns of patterns, and only the first is used");
    return status != PM_DONE              ? status
           : pm_sought_count(sought) == 0 ? PM_FAIL(error, "there are no patterns to search for")
                                          : PM_OK;
}

pm_status pm_sought_read(struct pm_sought *sought, const struct pm_connection *connection,
                         sqlite3_value *patterns, pm_bytes algo, pm_error *error)
{
    const pm_host *host = &connection->host;
    const char *query;
    sqlite3_stmt *rows;
    *sought = (struct pm_sought){.algo = algo, .texts = pm_names_new(host), .rows.host = host};
    PM_TRY(choose_query(patterns, host, &query, error));
    sought->is_one_pattern = strcmp(query, OF_PATTERN) == 0;
    const char *text = sought->is_one_pattern ? (const char *)sqlite3_value_text(patterns) : NULL;
    if (text && looks_like_file(text))
        return PM_FAIL(error, "%s: cannot open: " PM_NO_SUCH_FILE, pm_show_path(text).text);
    int rc = sqlite3_prepare_v2(connection->db, query, -1, &rows, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_bind_value(rows, 1, patterns);
    pm_status status =
        rc == SQLITE_OK ? add_rows(sought, rows, error) : pm_sql_status(connection->db, rc, error);
    sqlite3_finalize(rows);
    return status;
}

void pm_sought_warn_of_misses(const struct pm_sought *sought)
{
    bool has_searched = false;
    for (size_t i = 0; i < pm_sought_count(sought); i++) {
        const struct pm_sought_row *row = pm_sought_row(sought, i);
        has_searched |= row->is_searched;
        if (row->is_searched && !row->has_hit)
            PM_WARN("no hit for %s", show_text(sought, row->label).text);
    }
    if (!has_searched)
        PM_WARN("there are no sequences to search");
}

/* ---- The letters of a pattern ---- */

/* BamH1 and BamHII must not be read as ambiguity codes, with I for inosine. */
static bool looks_like_enzyme(pm_bytes typed)
{
    uint8_t first = pm_byte_at(typed, 0), second = pm_byte_at(typed, 1);
    return typed.size >= 4 && typed.size <= 12 && first != pm_to_lower(first) &&
           second != pm_to_upper(second) &&
           pm_is_among(pm_byte_at(typed, typed.size - 1), "IV12345");
}

/* Takes an enzyme's name for its site, and all else for an oligo or a motif. PM_DONE for a cell
   like n/a. */
static pm_status read_bases(pm_bytes typed, bool is_motif, struct pm_buffer *bases, pm_error *error)
{
    const struct pm_enzyme *enzyme;
    struct pm_site site;
    pm_status named = pm_enzyme_named(typed, &enzyme, error);
    if (named == PM_OK) {
        PM_TRY(pm_site_read(pm_string_bytes(enzyme->notation), &site, error));
        return pm_buffer_assign(bases, (pm_bytes){site.letters, site.length});
    }
    if (is_motif)
        return pm_buffer_assign(bases, typed);
    if (looks_like_enzyme(typed))
        return named;
    PM_TRY(pm_buffer_reset(bases, typed.size + 1));
    return pm_read_oligo(typed, bases->bytes, &bases->size, error);
}

static pm_status add_member(struct pm_sought *sought, struct pm_sought_form *form, size_t row,
                            struct pm_buffer *bases, pm_error *error)
{
    struct pm_sought_member member = {row, pm_sought_row(sought, row)->typed};
    pm_bytes letters = pm_names_at(&sought->texts, member.letters);
    if (letters.size == 0)
        return PM_DONE;
    if (bases) {
        PM_TRY(read_bases(letters, form->has_motifs, bases, error));
        letters = pm_buffer_contents(bases);
        PM_TRY(pm_names_add(&sought->texts, letters, &member.letters));
    }
    PM_TRY(pm_set_add(form->set, letters, error));
    return pm_buffer_append(&form->members, &member, sizeof member);
}

static pm_status blame_row(const struct pm_sought *sought, size_t row, pm_status status,
                           pm_error *error)
{
    struct pm_shown label = show_text(sought, pm_sought_row(sought, row)->label);
    if (sought->is_one_pattern && strpbrk(label.text, "./"))
        return pm_blame(status, error, "'%s' is neither a file nor a pattern", label.text);
    return sought->is_one_pattern ? status : pm_blame(status, error, "pattern '%s'", label.text);
}

static pm_status add_members(struct pm_sought *sought, struct pm_sought_form *form,
                             struct pm_buffer *bases, pm_error *error)
{
    for (size_t row = 0; row < pm_sought_count(sought); row++) {
        pm_status status = add_member(sought, form, row, bases, error);
        if (status != PM_OK && status != PM_DONE)
            return blame_row(sought, row, status, error);
    }
    return form->members.size > 0 ? PM_OK : PM_FAIL(error, "there are no patterns to search for");
}

/* ---- The forms ---- */

static bool names_alphabet(pm_bytes algo)
{
    for (pm_bytes word; (word = pm_take_option_word(&algo)).size > 0;)
        if (pm_is_one_of(word, "dna protein translate matrix"))
            return true;
    return false;
}

static pm_status write_words(struct pm_buffer *words, pm_bytes algo, enum pm_residues residues,
                             bool is_circular)
{
    const char *alphabet = names_alphabet(algo) ? "" : pm_residues_word(residues);
    const char *shape = is_circular ? " circular " : " ";
    PM_TRY(pm_buffer_assign(words, pm_string_bytes(alphabet)));
    PM_TRY(pm_buffer_append(words, shape, strlen(shape)));
    PM_TRY(pm_buffer_append(words, algo.data, algo.size));
    return pm_buffer_terminate(words);
}

static void free_form(struct pm_sought_form *form)
{
    pm_scan_free(form->scan);
    pm_set_free(form->set);
    pm_buffer_free(&form->words);
    pm_buffer_free(&form->members);
    *form = (struct pm_sought_form){0};
}

static pm_status make_form(struct pm_sought *sought, struct pm_sought_form *form,
                           enum pm_residues residues, bool is_circular, pm_error *error)
{
    const pm_host *host = sought->rows.host;
    struct pm_options options;
    free_form(form);
    form->words.host = form->members.host = host;
    PM_TRY(write_words(&form->words, sought->algo, residues, is_circular));
    pm_bytes words = pm_buffer_contents(&form->words);
    PM_TRY(pm_blame(pm_options_parse(words, &options, error), error, "usage"));
    if (residues == PM_AMINO_ACIDS && pm_text_has_strands(&options) &&
        !sought->has_warned_of_protein) {
        PM_WARN("the sequences look like proteins, but are searched as DNA");
        sought->has_warned_of_protein = true;
    }
    PM_TRY(pm_set_new(host, words, PM_UTF8, &form->set, error));
    pm_set_rank_apart(form->set);

    struct pm_buffer bases = {.host = host};
    bool has_bases = options.has[PM_OPTION_DNA] && !options.has[PM_OPTION_REGEX] &&
                     !options.has[PM_OPTION_MATRIX];
    form->has_motifs = options.has[PM_OPTION_PROSITE];
    pm_status status = add_members(sought, form, has_bases ? &bases : NULL, error);
    pm_buffer_free(&bases);
    return status;
}

/* Marks the rows that the form has, and warns of the others unless an earlier one has. */
static void note_rows(struct pm_sought *sought, const struct pm_sought_form *form)
{
    size_t count;
    const struct pm_sought_member *members = pm_members_of(form, &count);
    bool is_first = !pm_sought_row(sought, members[0].row)->is_searched;
    for (size_t i = 0; i < count; i++)
        pm_sought_row(sought, members[i].row)->is_searched = true;
    for (size_t row = 0; row < pm_sought_count(sought) && is_first; row++)
        if (!pm_sought_row(sought, row)->is_searched)
            PM_WARN("skipped %s, which has no pattern",
                    show_text(sought, pm_sought_row(sought, row)->label).text);
}

pm_status pm_sought_form(struct pm_sought *sought, enum pm_residues residues, bool is_circular,
                         struct pm_sought_form **form, pm_error *error)
{
    *form = &sought->forms[residues][is_circular];
    if ((*form)->members.size > 0)
        return PM_OK;
    pm_status status = make_form(sought, *form, residues, is_circular, error);
    /* Words and patterns that speak of a sequence's ends cannot go round a circle. */
    if (status == PM_INVALID && is_circular &&
        (status = make_form(sought, *form, residues, false, error)) == PM_OK)
        PM_WARN("this search needs a sequence's ends, so circles are searched as lines");
    if (status == PM_OK)
        note_rows(sought, *form);
    return status;
}

pm_status pm_sought_compile(struct pm_sought_form *form, pm_error *error)
{
    if (form->scan)
        return PM_OK;
    PM_TRY(pm_set_finish(form->set, error));
    return pm_scan_new_for_set(form->set, &form->scan);
}

void pm_sought_free(struct pm_sought *sought)
{
    for (size_t residues = 0; residues < PM_RESIDUES_COUNT; residues++)
        for (size_t shape = 0; shape < 2; shape++)
            free_form(&sought->forms[residues][shape]);
    pm_names_free(&sought->texts);
    pm_buffer_free(&sought->rows);
}
