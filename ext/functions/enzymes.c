/* pm_enzymes: a row for each name that pm_digest takes. */
#include "lab/enzymes.h"
#include "vtab/table_function.h"

enum { NAME, SITE, NOTATION, COLUMN_COUNT };

static pm_status enzymes_advance(struct pm_cursor *cursor, pm_error *error)
{
    (void)error;
    return *pm_row_number(cursor) <= pm_enzyme_count ? PM_OK : PM_DONE;
}

static pm_status enzymes_column(struct pm_cursor *cursor, sqlite3_context *context, int column,
                                pm_error *error)
{
    const struct pm_enzyme *enzyme = &pm_enzymes[*pm_row_number(cursor) - 1];
    if (column != SITE) {
        sqlite3_result_text(context, column == NAME ? enzyme->name : enzyme->notation, -1,
                            SQLITE_STATIC);
        return PM_OK;
    }
    struct pm_site site;
    PM_TRY(pm_site_read(pm_string_bytes(enzyme->notation), &site, error));
    pm_result_letters(context, (pm_bytes){site.letters, site.length}, PM_UTF8);
    return PM_OK;
}

static const struct pm_column columns[COLUMN_COUNT] = {
    {"name", "TEXT COLLATE NOCASE"}, {"site", "TEXT"}, {"notation", "TEXT"}};

static const struct pm_table_function table = {
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns, .column_count = COLUMN_COUNT, .first_argument = COLUMN_COUNT},
    .cursor_size = sizeof(struct pm_function_cursor),
    .advance = enzymes_advance,
    .column = enzymes_column,
};

const struct pm_function pm_enzymes_function = PM_TABLE_FUNCTION("pm_enzymes", &table);
