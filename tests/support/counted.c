/* Linked around the extension's objects with --wrap, so that tests can count its work. */
#include "engine/published/internal.h"
#include "glue/connection.h"
#include "packed/block.h"
#include "sqlite_pm.h"

static sqlite3_int64 compilations, hits_fetched, trees_built, sets_built, blocks_read, records_read,
    patterns_added;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker dictates these names. */
__typeof__(pm_compile) __real_pm_compile, __wrap_pm_compile;
__typeof__(pm_scan_next) __real_pm_scan_next, __wrap_pm_scan_next;
__typeof__(pm_suffix_tree_new) __real_pm_suffix_tree_new, __wrap_pm_suffix_tree_new;
__typeof__(pm_set_finish) __real_pm_set_finish, __wrap_pm_set_finish;
__typeof__(pm_block_decode) __real_pm_block_decode, __wrap_pm_block_decode;
__typeof__(pm_fastx_next) __real_pm_fastx_next, __wrap_pm_fastx_next;
__typeof__(pm_set_add) __real_pm_set_add, __wrap_pm_set_add;

pm_status __wrap_pm_compile(const pm_host *host, pm_bytes letters, pm_bytes options, pm_unit unit,
                            pm_pattern **pattern, pm_error *error)
{
    compilations++;
    return __real_pm_compile(host, letters, options, unit, pattern, error);
}

pm_status __wrap_pm_scan_next(pm_scan *scan, pm_hit *hit)
{
    hits_fetched++;
    return __real_pm_scan_next(scan, hit);
}

pm_status __wrap_pm_suffix_tree_new(pm_bytes text, struct pm_meter *meter,
                                    struct pm_suffix_tree **tree)
{
    trees_built++;
    return __real_pm_suffix_tree_new(text, meter, tree);
}

pm_status __wrap_pm_set_finish(pm_set *set, pm_error *error)
{
    sets_built++;
    return __real_pm_set_finish(set, error);
}

pm_status __wrap_pm_block_decode(pm_bytes stored, size_t block_letters, struct pm_block *block)
{
    blocks_read++;
    return __real_pm_block_decode(stored, block_letters, block);
}

pm_status __wrap_pm_fastx_next(pm_fastx *reader, pm_record *record, pm_error *error)
{
    records_read++;
    return __real_pm_fastx_next(reader, record, error);
}

pm_status __wrap_pm_set_add(pm_set *set, pm_bytes pattern, pm_error *error)
{
    patterns_added++;
    return __real_pm_set_add(set, pattern, error);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The number since the last call. */
static void read_counter(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_int64 *counter = sqlite3_user_data(context);
    sqlite3_result_int64(context, *counter);
    *counter = 0;
}

static int add_counter(sqlite3 *db, const char *name, sqlite3_int64 *counter)
{
    return sqlite3_create_function(db, name, 0, SQLITE_UTF8, counter, read_counter, NULL, NULL);
}

__attribute__((visibility("default"))) int sqlite3_counted_init(sqlite3 *db, char **message,
                                                                const sqlite3_api_routines *api)
{
    PM_SQL_TRY(sqlite3_pm_init(db, message, api));
    PM_SQL_TRY(add_counter(db, "hits_fetched", &hits_fetched));
    PM_SQL_TRY(add_counter(db, "trees_built", &trees_built));
    PM_SQL_TRY(add_counter(db, "sets_built", &sets_built));
    PM_SQL_TRY(add_counter(db, "blocks_read", &blocks_read));
    PM_SQL_TRY(add_counter(db, "records_read", &records_read));
    PM_SQL_TRY(add_counter(db, "patterns_added", &patterns_added));
    return add_counter(db, "compilations", &compilations);
}
