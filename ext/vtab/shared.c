/* The connection's list of stored tables. */
#include "vtab/shared.h"

static struct pm_shared *find(const struct pm_connection *connection, const char *schema,
                              const char *name)
{
    struct pm_shared *shared = connection->stored_tables;
    while (shared && (shared->is_gone || sqlite3_stricmp(shared->name, name) != 0 ||
                      sqlite3_stricmp(shared->schema, schema) != 0))
        shared = shared->next;
    return shared;
}

int pm_shared_hold(struct pm_connection *connection, const char *schema, const char *name,
                   struct pm_shared **held)
{
    if ((*held = find(connection, schema, name))) {
        (*held)->holders++;
        return SQLITE_OK;
    }
    const pm_host *host = &connection->host;
    struct pm_shared *made = pm_allocate(host, 1, sizeof *made);
    if (!made)
        return SQLITE_NOMEM;
    *made = (struct pm_shared){.next = connection->stored_tables,
                               .holders = 1,
                               .schema = sqlite3_mprintf("%s", schema),
                               .name = sqlite3_mprintf("%s", name),
                               .changes = 1, /* so that what is cleared is out of date */
                               .found.host = host,
                               .moves.host = host};
    connection->stored_tables = made;
    if (!made->schema || !made->name) {
        pm_shared_release(connection, made);
        return SQLITE_NOMEM;
    }
    *held = made;
    return SQLITE_OK;
}

void pm_shared_release(struct pm_connection *connection, struct pm_shared *shared)
{
    if (!shared || --shared->holders > 0)
        return;
    struct pm_shared **link = &connection->stored_tables;
    while (*link != shared)
        link = &(*link)->next;
    *link = shared->next;
    pm_map_clear(&shared->found);
    pm_map_clear(&shared->moves);
    sqlite3_free(shared->schema);
    sqlite3_free(shared->name);
    sqlite3_free(shared);
}

void pm_shared_rename(struct pm_connection *connection, struct pm_shared *shared, char *name)
{
    struct pm_shared *rolled_back = find(connection, shared->schema, name);
    if (rolled_back)
        rolled_back->is_gone = true;
    sqlite3_free(shared->name);
    shared->name = name;
    shared->renames++;
}
