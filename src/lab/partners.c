/* See partners.h. */
#include "lab/partners.h"

void pm_partners_start(struct pm_partners *partners, pm_scan *scan, size_t width, size_t circle)
{
    partners->scan = scan;
    partners->width = width;
    partners->circle = circle;
    partners->sites.size = partners->passed = partners->early.size = partners->repeated = 0;
    partners->is_scanned = false;
}

static pm_status next_site(struct pm_partners *partners, pm_hit *site)
{
    pm_status status = partners->is_scanned ? PM_DONE : pm_scan_next(partners->scan, site);
    if (status == PM_OK && partners->circle && site->start < partners->width)
        return pm_buffer_append(&partners->early, site, sizeof *site);
    if (status != PM_DONE)
        return status;
    partners->is_scanned = true;
    if (partners->repeated == partners->early.size / sizeof *site)
        return PM_DONE;
    *site = ((const pm_hit *)partners->early.bytes)[partners->repeated++];
    site->start += partners->circle;
    site->end += partners->circle;
    return PM_OK;
}

/* The sites are moved only once half of them are passed, so that moving takes linear time. */
static void forget_before(struct pm_partners *partners, size_t from)
{
    pm_hit *sites = (pm_hit *)partners->sites.bytes;
    size_t count = partners->sites.size / sizeof *sites;
    while (partners->passed < count && sites[partners->passed].start < from)
        partners->passed++;
    if (2 * partners->passed <= count)
        return;
    partners->sites.size -= partners->passed * sizeof *sites;
    memmove(sites, sites + partners->passed, partners->sites.size);
    partners->passed = 0;
}

static bool reaches(const struct pm_buffer *sites, size_t position)
{
    return sites->size > 0 && ((const pm_hit *)(sites->bytes + sites->size))[-1].start >= position;
}

pm_status pm_partners_from(struct pm_partners *partners, size_t from, const pm_hit **sites,
                           size_t *count)
{
    forget_before(partners, from);
    while (!reaches(&partners->sites, from + partners->width)) {
        pm_hit site;
        pm_status status = next_site(partners, &site);
        if (status == PM_DONE)
            break;
        PM_TRY(status);
        if (site.start >= from)
            PM_TRY(pm_buffer_append(&partners->sites, &site, sizeof site));
    }
    *count = partners->sites.size / sizeof **sites - partners->passed;
    *sites = *count ? (const pm_hit *)partners->sites.bytes + partners->passed : NULL;
    return PM_OK;
}
