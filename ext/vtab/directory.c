/* The directory is a chained hash table. No entry is removed, since SQLite checks each row
 * again. */
#include "vtab/directory.h"

struct entry {
    int64_t rowid;
    uint32_t hash;
    uint32_t next; /* in its bucket; entries are numbered from 1, and 0 ends a chain */
};

struct pm_directory {
    uint64_t fingerprint;
    struct pm_buffer entries;
    uint32_t *buckets;
    size_t bucket_count;
    size_t writes_left; /* until updates have cost as much as a rebuild */
};

void pm_directory_drop(struct pm_shadow *table)
{
    if (!table->directory)
        return;
    pm_buffer_free(&table->directory->entries);
    sqlite3_free(table->directory->buckets);
    sqlite3_free(table->directory);
    table->directory = NULL;
}

static size_t count_entries(const struct pm_directory *directory)
{
    return directory->entries.size / sizeof(struct entry);
}

static struct entry *entry_at(const struct pm_directory *directory, size_t number)
{
    return (struct entry *)directory->entries.bytes + (number - 1);
}

/* Links the entries from number `first` on. Rewriting a row must not lengthen its chain each
 * time. */
static void link_from(struct pm_directory *directory, size_t first)
{
    for (size_t number = first; number <= count_entries(directory); number++) {
        struct entry *entry = entry_at(directory, number);
        uint32_t *bucket = &directory->buckets[entry->hash % directory->bucket_count];
        if (first > 1 && *bucket && entry_at(directory, *bucket)->rowid == entry->rowid &&
            entry_at(directory, *bucket)->hash == entry->hash)
            continue;
        entry->next = *bucket;
        *bucket = (uint32_t)number;
    }
}

static int add_entry(void *entries, sqlite3_stmt *row)
{
    uint64_t hash;
    PM_SQL_TRY(pm_result_code(pm_value_loose_hash(sqlite3_column_value(row, 1), &hash)));
    struct entry entry = {.rowid = sqlite3_column_int64(row, 0), .hash = (uint32_t)hash};
    return pm_result_code(pm_buffer_append(entries, &entry, sizeof entry));
}

static int make_directory(struct pm_shadow *table, uint64_t fingerprint)
{
    enum { ROWS_PER_WRITE = 8, FEW = 16 }; /* following a write costs as much as entering 8 rows */
    const pm_host *host = pm_shadow_host(table);
    struct pm_directory *directory = table->directory = pm_allocate(host, 1, sizeof *directory);
    if (!directory)
        return SQLITE_NOMEM;
    *directory = (struct pm_directory){fingerprint, .entries.host = host};
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_statement(table, PM_SCAN_KEYS, &rows));
    PM_SQL_TRY(pm_shadow_visit(table, rows, add_entry, &directory->entries));
    pm_buffer_trim(&directory->entries);
    directory->writes_left = count_entries(directory) / ROWS_PER_WRITE + FEW;
    directory->bucket_count = count_entries(directory) + FEW;
    if (!(directory->buckets = pm_allocate(host, directory->bucket_count, sizeof(uint32_t))))
        return SQLITE_NOMEM;
    link_from(directory, 1);
    return SQLITE_OK;
}

int pm_directory_refresh(struct pm_shadow *table)
{
    uint64_t fingerprint;
    PM_SQL_TRY(pm_shadow_fingerprint(table, &fingerprint));
    if (table->directory && table->directory->fingerprint == fingerprint)
        return SQLITE_OK;
    pm_directory_drop(table);
    int rc = make_directory(table, fingerprint);
    if (rc != SQLITE_OK)
        pm_directory_drop(table);
    return rc;
}

pm_status pm_directory_find(const struct pm_shadow *table, uint64_t hash, struct pm_buffer *rowids)
{
    const struct pm_directory *directory = table->directory;
    PM_ASSERT(directory && directory->bucket_count > 0);
    for (size_t number = directory->buckets[(uint32_t)hash % directory->bucket_count]; number;) {
        const struct entry *entry = entry_at(directory, number);
        if (entry->hash == (uint32_t)hash)
            PM_TRY(pm_buffer_append(rowids, &entry->rowid, sizeof entry->rowid));
        number = entry->next;
    }
    return PM_OK;
}

int pm_directory_expect_write(struct pm_shadow *table)
{
    uint64_t fingerprint;
    if (!table->directory)
        return SQLITE_OK;
    PM_SQL_TRY(pm_shadow_fingerprint(table, &fingerprint));
    if (table->directory->fingerprint != fingerprint || table->directory->writes_left-- == 0)
        pm_directory_drop(table);
    return SQLITE_OK;
}

int pm_directory_follow_write(struct pm_shadow *table, int64_t rowid)
{
    struct pm_directory *directory = table->directory;
    if (!directory)
        return SQLITE_OK;
    size_t known = count_entries(directory);
    sqlite3_stmt *row;
    int rc = pm_shadow_rows(table, rowid, rowid, &row);
    if (rc == SQLITE_OK)
        rc = pm_shadow_visit(table, row, add_entry, &directory->entries);
    if (rc == SQLITE_OK)
        rc = pm_shadow_fingerprint(table, &directory->fingerprint);
    link_from(directory, known + 1);
    if (rc != SQLITE_OK)
        pm_directory_drop(table);
    return rc;
}
