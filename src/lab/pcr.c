/* Pairs the primers' sites into products, by a sweep along the template. */
#include "lab/pcr.h"

#include <stdlib.h>

enum { WORK_PER_SITE = 32 };

/* ---- Minus-strand sites ---- */

static void start_minus_sites(struct pm_minus_sites *minus, pm_scan *scan, size_t width,
                              size_t circle)
{
    minus->scan = scan;
    minus->width = width;
    minus->circle = circle;
    minus->sites.size = minus->passed = minus->early.size = minus->repeated = 0;
    minus->is_scanned = false;
}

static pm_status next_site(struct pm_minus_sites *minus, pm_hit *site)
{
    pm_status status = minus->is_scanned ? PM_DONE : pm_scan_next(minus->scan, site);
    if (status == PM_OK && minus->circle && site->start < minus->width)
        return pm_buffer_append(&minus->early, site, sizeof *site);
    if (status != PM_DONE)
        return status;
    minus->is_scanned = true;
    if (minus->repeated == minus->early.size / sizeof *site)
        return PM_DONE;
    *site = ((const pm_hit *)minus->early.bytes)[minus->repeated++];
    site->start += minus->circle;
    site->end += minus->circle;
    return PM_OK;
}

/* The sites are moved only once half of them are passed, so that moving takes linear time. */
static void forget_before(struct pm_minus_sites *minus, size_t from)
{
    pm_hit *sites = (pm_hit *)minus->sites.bytes;
    size_t count = minus->sites.size / sizeof *sites;
    while (minus->passed < count && sites[minus->passed].start < from)
        minus->passed++;
    if (2 * minus->passed <= count)
        return;
    minus->sites.size -= minus->passed * sizeof *sites;
    memmove(sites, sites + minus->passed, minus->sites.size);
    minus->passed = 0;
}

static bool reaches(const struct pm_buffer *sites, size_t position)
{
    return sites->size > 0 && ((const pm_hit *)(sites->bytes + sites->size))[-1].start >= position;
}

/* Gives the sites that start at `from` or later, at least to the end of the range. */
static pm_status minus_sites_from(struct pm_minus_sites *minus, size_t from, const pm_hit **sites,
                                  size_t *count)
{
    forget_before(minus, from);
    while (!reaches(&minus->sites, from + minus->width)) {
        pm_hit site;
        pm_status status = next_site(minus, &site);
        if (status == PM_DONE)
            break;
        PM_TRY(status);
        if (site.start >= from)
            PM_TRY(pm_buffer_append(&minus->sites, &site, sizeof site));
    }
    *count = minus->sites.size / sizeof **sites - minus->passed;
    *sites = *count ? (const pm_hit *)minus->sites.bytes + minus->passed : NULL;
    return PM_OK;
}

/* ---- Products ---- */

struct pm_pcr pm_pcr_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    struct pm_pairing pairing = {.minus = {.sites = empty, .early = empty}};
    return (struct pm_pcr){.primers.letters = {empty, empty},
                           .dna.first_bytes = empty,
                           .pairings = {pairing, pairing},
                           .products = empty,
                           .meter.host = host};
}

void pm_pcr_free(struct pm_pcr *pcr)
{
    for (size_t i = 0; i < 2; i++) {
        pm_buffer_free(&pcr->primers.letters[i]);
        pm_buffer_free(&pcr->pairings[i].minus.sites);
        pm_buffer_free(&pcr->pairings[i].minus.early);
    }
    pm_buffer_free(&pcr->products);
    pm_buffer_free(&pcr->dna.first_bytes);
}

static pm_status advance_site(struct pm_pcr *pcr, size_t index)
{
    pm_hit *site = &pcr->pairings[index].site;
    pm_status status = pm_scan_next(pcr->primers.orientations[index].left, site);
    if (status != PM_DONE)
        return status;
    site->start = SIZE_MAX;
    return PM_OK;
}

pm_status pm_pcr_start(struct pm_pcr *pcr, pm_bytes text, pm_unit unit)
{
    const struct pm_primers *primers = &pcr->primers;
    PM_TRY(pm_template_set(&pcr->dna, text, unit, primers->is_circular));
    pcr->products.size = pcr->taken = 0;
    size_t length = pcr->dna.length;
    for (size_t i = 0; i < primers->orientation_count; i++) {
        const struct pm_orientation *orientation = &primers->orientations[i];
        pm_scan_start(orientation->left, pm_template_letters(&pcr->dna));
        pm_scan_start(orientation->right, pm_template_letters(&pcr->dna));
        start_minus_sites(&pcr->pairings[i].minus, orientation->right,
                          pm_min(primers->longest_span, length), primers->is_circular ? length : 0);
        PM_TRY(advance_site(pcr, i));
    }
    return PM_OK;
}

void pm_pcr_move(struct pm_pcr *pcr, const void *copy)
{
    pcr->dna.text.data = copy;
    for (size_t i = 0; i < pcr->primers.orientation_count; i++) {
        pm_scan_move(pcr->primers.orientations[i].left, pm_template_letters(&pcr->dna).data);
        pm_scan_move(pcr->primers.orientations[i].right, pm_template_letters(&pcr->dna).data);
    }
}

static pm_status pair_site(struct pm_pcr *pcr, size_t index)
{
    struct pm_pairing *pairing = &pcr->pairings[index];
    const pm_hit *site = &pairing->site, *ends;
    size_t count, last_end = site->start + pairing->minus.width;
    PM_TRY(minus_sites_from(&pairing->minus, site->start, &ends, &count));
    struct pm_product product = {site->start, .strand = pcr->primers.orientations[index].strand};
    size_t left = product.strand == '+' ? PM_FORWARD : PM_REVERSE;
    product.sites[left] = *site;
    for (size_t i = 0; i < count; i++) {
        product.end = ends[i].end;
        product.sites[1 - left] = ends[i];
        if (product.end >= site->end && product.end <= last_end)
            PM_TRY(pm_buffer_append(&pcr->products, &product, sizeof product));
    }
    return pm_meter_spend(&pcr->meter, (count + 1) * WORK_PER_SITE);
}

/* With gaps, several pairs of sites can make one product. The pair with the fewest errors is
 * first, and then that with the shorter sites. */
static int in_order(const void *left, const void *right)
{
    const struct pm_product *a = left, *b = right;
    int order = a->end != b->end ? pm_compare(a->end, b->end) : a->strand - b->strand;
    size_t forward_a = a->sites[PM_FORWARD].distance, forward_b = b->sites[PM_FORWARD].distance;
    if (order == 0)
        order = pm_compare(forward_a + a->sites[PM_REVERSE].distance,
                           forward_b + b->sites[PM_REVERSE].distance);
    order = order ? order : pm_compare(forward_a, forward_b);
    for (size_t i = 0; i < 2 && order == 0; i++)
        order =
            pm_compare(a->sites[i].end - a->sites[i].start, b->sites[i].end - b->sites[i].start);
    return order;
}

static pm_status pair_next_start(struct pm_pcr *pcr)
{
    size_t start = SIZE_MAX;
    for (size_t i = 0; i < pcr->primers.orientation_count; i++)
        start = pm_min(start, pcr->pairings[i].site.start);
    if (start == SIZE_MAX)
        return PM_DONE;
    pcr->products.size = pcr->taken = 0;
    for (size_t i = 0; i < pcr->primers.orientation_count; i++) {
        while (pcr->pairings[i].site.start == start) {
            PM_TRY(pair_site(pcr, i));
            PM_TRY(advance_site(pcr, i));
        }
    }
    if (pcr->products.size > 0)
        qsort(pcr->products.bytes, pcr->products.size / sizeof(struct pm_product),
              sizeof(struct pm_product), in_order);
    return PM_OK;
}

pm_status pm_pcr_next(struct pm_pcr *pcr, struct pm_product *product)
{
    while (pcr->taken == pcr->products.size / sizeof *product)
        PM_TRY(pair_next_start(pcr));
    const struct pm_product *products = (const struct pm_product *)pcr->products.bytes;
    size_t count = pcr->products.size / sizeof *product;
    *product = products[pcr->taken];
    while (pcr->taken < count && products[pcr->taken].end == product->end &&
           products[pcr->taken].strand == product->strand)
        pcr->taken++;
    return PM_OK;
}
