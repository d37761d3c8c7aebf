/* Build: cc embed.c $(pkg-config --cflags --libs sqlite-pm) */
#include <sqlite_pm.h>
#include <stdio.h>

int main(void)
{
    sqlite3 *db = NULL;
    sqlite3_stmt *query = NULL;
    sqlite3_auto_extension((void (*)(void))sqlite3_pm_init);
    const char *sql = "SELECT start, strand FROM pm_matches('AGAGACCTT', 'GGTCTC', 'dna')";
    if (sqlite3_open(":memory:", &db) == SQLITE_OK &&
        sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK)
        while (sqlite3_step(query) == SQLITE_ROW)
            printf("%d %s\n", sqlite3_column_int(query, 0), sqlite3_column_text(query, 1));
    sqlite3_finalize(query);
    int failed = sqlite3_errcode(db) != SQLITE_OK;
    if (failed)
        fprintf(stderr, "%s\n", sqlite3_errmsg(db));
    sqlite3_close(db);
    return failed;
}
