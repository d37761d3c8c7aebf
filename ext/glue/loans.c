/* See loans.h. */
#include "glue/loans.h"
#include "pattern/scan.h"

struct loan {
    struct pm_cached *entry;
    pm_scan *scan;
};

static pm_status lend(struct pm_lender *lender, pm_bytes letters, pm_bytes words, pm_scan **scan,
                      pm_error *error)
{
    struct pm_loans *loans = (struct pm_loans *)lender;
    struct loan loan;
    PM_TRY(pm_buffer_reserve(&loans->scans, sizeof loan));
    PM_TRY(pm_cache_get(loans->cache, &(struct pm_cache_key){letters, words, PM_BYTES}, &loan.entry,
                        error));
    pm_status status = pm_cached_borrow_scan(loan.entry, &loan.scan);
    if (status != PM_OK) {
        pm_cached_release(loan.entry);
        return status;
    }
    *scan = loan.scan;
    memcpy(loans->scans.bytes + loans->scans.size, &loan, sizeof loan);
    loans->scans.size += sizeof loan;
    return PM_OK;
}

struct pm_loans pm_loans_new(const struct pm_connection *connection)
{
    struct pm_buffer empty = {.host = &connection->host};
    return (struct pm_loans){{lend}, connection->cache, empty, empty};
}

static void give_back(struct pm_loans *loans)
{
    const struct loan *lent = (const struct loan *)loans->scans.bytes;
    for (size_t i = 0; i < loans->scans.size / sizeof *lent; i++) {
        pm_cached_return_scan(lent[i].entry, lent[i].scan);
        pm_cached_release(lent[i].entry);
    }
    loans->scans.size = loans->purpose.size = 0;
}

void pm_loans_free(struct pm_loans *loans)
{
    give_back(loans);
    pm_buffer_free(&loans->scans);
    pm_buffer_free(&loans->purpose);
}

uint64_t pm_loans_time(const struct pm_loans *loans, size_t letters)
{
    const struct loan *lent = (const struct loan *)loans->scans.bytes;
    double time = 0;
    for (size_t i = 0; i < loans->scans.size / sizeof *lent; i++)
        time += pm_scan_estimate(lent[i].scan, letters, false).time;
    return (uint64_t)time;
}

bool pm_loans_serve(const struct pm_loans *loans, const struct pm_value *arguments, size_t count)
{
    const uint8_t *at = loans->purpose.bytes;
    for (size_t i = 0, size; i < count && loans->purpose.size > 0; i++, at += sizeof size + size) {
        memcpy(&size, at, sizeof size);
        if (!pm_bytes_equal((pm_bytes){at + sizeof size, size}, arguments[i].bytes))
            return false;
    }
    return loans->purpose.size > 0;
}

pm_status pm_loans_renew(struct pm_loans *loans, const struct pm_value *arguments, size_t count)
{
    give_back(loans);
    for (size_t i = 0; i < count; i++) {
        const pm_bytes *bytes = &arguments[i].bytes;
        PM_TRY(pm_buffer_append(&loans->purpose, &bytes->size, sizeof bytes->size));
        PM_TRY(pm_buffer_append(&loans->purpose, bytes->data, bytes->size));
    }
    return PM_OK;
}
