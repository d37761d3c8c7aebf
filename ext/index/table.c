/* Defines pm_index as a stored table: its columns and its SQL. */
#include "index/writer.h"
#include "vtab/module.h"

#define READ_ROWS "SELECT number, id, length, kind, position, size FROM {rows} "

/* A REPLACE of several rows would open a savepoint in every virtual table of the transaction. */
#define WRITE_COUNTERS(more)                                                                       \
    "INSERT OR IGNORE INTO {config} VALUES ('end', ?), ('last_rowid', ?), ('letters', ?)" more     \
    " ON CONFLICT DO UPDATE SET value = excluded.value"

static const char *const suffixes[] = {"rows", "blocks", "segments", "pages", NULL};

static const char *const statements[PM_INDEX_STATEMENT_COUNT] = {
    [PM_LIST_ROWS] = "SELECT number, id, iif(kind, length, NULL) FROM {rows} "
                     "WHERE number BETWEEN ? AND ? ORDER BY number",
    [PM_FIND_BY_KEY] = "SELECT number FROM {rows} WHERE id = ?",
    /* A number may start with white space, a sign, a point or a digit. */
    [PM_SCAN_KEYS] = "SELECT number, id FROM {rows} WHERE id BETWEEN char(9) AND ':'",
    [PM_READ_FINGERPRINT] = "SELECT e.value, l.value, (SELECT max(number) FROM {rows}) "
                            "FROM {config} e, {config} l WHERE e.key = 'end' AND l.key = 'letters'",
    [PM_READ_FORMAT] = PM_READ_FORMAT_SQL,

    [PM_READ_CONFIG] = "SELECT key, value FROM {config}",
    [PM_WRITE_GROWTH] = WRITE_COUNTERS(""),
    [PM_WRITE_COUNTERS] = WRITE_COUNTERS(", ('start', ?), ('indexed', ?), ('ordered', ?)"),

    /* The text must be the number as SQLite writes it: '7' and '-4', but not '07'. */
    [PM_FIND_SPELT_NUMBER] = "SELECT number FROM {rows} WHERE id = +CAST(?1 AS NUMERIC) "
                             "AND ?1 IN (CAST(id AS TEXT), CAST(CAST(?1 AS NUMERIC) AS TEXT))",
    /* With `b.number = a.number`, SQLite would go by the rowid and never read the index. */
    [PM_CHECK_IDS] = "SELECT count(*) = ? FROM {rows} a NOT INDEXED WHERE a.number IS NOT "
                     "(SELECT b.number FROM {rows} b "
                     "WHERE b.id IS a.id AND b.number BETWEEN a.number AND a.number)",
    [PM_REINDEX_IDS] = "REINDEX {rows}",
    [PM_READ_ROW] = READ_ROWS "WHERE number = ?",
    [PM_READ_NEXT_ROW] = READ_ROWS "WHERE number >= ? ORDER BY number",
    [PM_READ_LAST_ROWID] = "SELECT max(number) FROM {rows} WHERE number <= ?",
    [PM_HAS_NO_UTF8] = "SELECT count(*) < ?1 AND max(kind) < 3 "
                       "FROM (SELECT kind FROM {rows} LIMIT ?1)",
    [PM_INSERT_ROW] = "INSERT INTO {rows} VALUES (?5, ?6, ?1, ?2, ?3, ?4)",
    [PM_SET_ROW_ID] = "UPDATE {rows} SET id = ?2 WHERE number = ?1",
    [PM_MOVE_ROW] = "UPDATE {rows} SET position = ?2 WHERE number = ?1",
    [PM_DELETE_ROW] = "DELETE FROM {rows} WHERE number = ?",

    [PM_READ_BLOCK] = "SELECT id, data FROM {blocks} WHERE id >= ? ORDER BY id",
    [PM_READ_LAST_BLOCK] = "SELECT max(id) + 1 FROM {blocks} WHERE id BETWEEN 0 AND ?",
    [PM_WRITE_BLOCK] = "REPLACE INTO {blocks} VALUES (?, ?)",
    [PM_DELETE_BLOCKS] = "DELETE FROM {blocks} WHERE id BETWEEN ? AND ?",

    [PM_READ_SEGMENTS] = "SELECT id, first, until FROM {segments} ORDER BY first",
    [PM_WRITE_SEGMENT] = "INSERT INTO {segments}(id, first, until) VALUES (?, ?, ?)",
    [PM_DELETE_SEGMENTS] = "DELETE FROM {segments} WHERE first BETWEEN ? AND ?",

    [PM_READ_PAGE] = "SELECT id, data FROM {pages} WHERE id >= ? ORDER BY id",
    [PM_COUNT_PAGES] = "SELECT count(*) = ? FROM {pages}",
    [PM_WRITE_PAGE] = "REPLACE INTO {pages} VALUES (?, ?)",
    [PM_DELETE_PAGES] = "DELETE FROM {pages} WHERE id BETWEEN ? AND ?",
};

static int read_alphabet(struct pm_index_table *table, bool create)
{
    static const char *const words[] = {
        [PM_PLAIN_TEXT] = " ", [PM_DNA] = "dna  ", [PM_PROTEIN] = "protein  "};
    const char *given = table->shadow.words;
    for (enum pm_molecule molecule = 0; molecule < PM_COUNT_OF(words); molecule++) {
        if (sqlite3_stricmp(given, words[molecule]) == 0) {
            pm_scheme_for(table->molecule = molecule, &table->scheme);
            return SQLITE_OK;
        }
    }
    /* A newer format may have other alphabets, so report the format first. */
    if (!create)
        PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    return pm_shadow_error(&table->shadow, SQLITE_ERROR,
                           "'%s' is no alphabet; write pm_index(dna), pm_index(protein) or "
                           "pm_index(), and give other options to each search",
                           pm_show(given, pm_sub_sat(strlen(given), 2)).text);
}

static int set_up(struct pm_shadow *shadow, bool create)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    const pm_host *host = pm_shadow_host(shadow);
    table->state.segments.host = table->tail.directory.host = host;
    table->tail_encoder = pm_block_encoder_new(host);
    PM_SQL_TRY(read_alphabet(table, create));
    table->tail_letters = pm_packer_new(host, table->molecule == PM_DNA);
    return SQLITE_OK;
}

static void tear_down(struct pm_shadow *shadow)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    pm_buffer_free(&table->state.segments);
    pm_buffer_free(&table->tail.directory);
    pm_packer_free(&table->tail_letters);
    pm_block_encoder_free(&table->tail_encoder);
}

/* `seq` is hidden so that SELECT * of a search does not unpack a chromosome for each hit. */
static const struct pm_column columns[] = {
    {"id", ""},          {"length", "INTEGER"}, PM_HIT_COLUMNS, {"pm_pat", "BLOB"},
    {"pm_algo", "BLOB"}, {"seq", "TEXT"},       {NULL, "BLOB"}, PM_DETAIL_COLUMNS,
};

enum { HIT = PM_INDEX_FIRST_HIT_COLUMN };

/* The index on `id` is a constraint, because only such an index is renamed with its table. */
static const struct pm_shadow_kind kind = {
    .module = "pm_index",
    .format = 1,
    .suffixes = suffixes,
    .creation = "CREATE TABLE {rows}(number INTEGER PRIMARY KEY, id, length, kind, position, size, "
                "UNIQUE (id, number));"
                "CREATE TABLE {blocks}(id INTEGER PRIMARY KEY, data);"
                "CREATE TABLE {segments}(first INTEGER PRIMARY KEY, until, id);"
                "CREATE TABLE {pages}(id INTEGER PRIMARY KEY, data);"
                "INSERT INTO {config} VALUES ('start', 0), ('indexed', 0), ('end', 0), ('letters', "
                "0), ('ordered', 1), ('last_rowid', 0)",
    .statements = statements,
    .statement_count = PM_INDEX_STATEMENT_COUNT,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = PM_INDEX_PAT,
                  .required = 1,
                  .argument_count = 2,
                  .first_hidden_result = PM_INDEX_FIRST_DETAIL_COLUMN,
                  .sorted_by = {PM_ROWID_COLUMN, HIT + PM_HIT_START, HIT + PM_HIT_END,
                                HIT + PM_HIT_STRAND},
                  .sorted_count = 4,
                  .names_rowid = true,
                  .takes_list = true,
                  .ranged_column = HIT + PM_HIT_START,
                  .listed_columns = HIT,
                  .fetched_column = PM_INDEX_SEQ},
    .table_size = sizeof(struct pm_index_table),
    .set_up = set_up,
    .tear_down = tear_down,
    .search = &pm_index_search,
    .explain = pm_index_explain,
    .write = pm_index_write,
    .sync = pm_writer_sync,
    .check = pm_index_check,
};

static int is_shadow_name(const char *suffix)
{
    return pm_shadow_has_suffix(&kind, suffix);
}

static const struct pm_stored_module module = PM_STORED_MODULE(is_shadow_name);

const struct pm_function pm_index_function = {
    .name = "pm_index", .module = &module.methods, .definition = &kind};
