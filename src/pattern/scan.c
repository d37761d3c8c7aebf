/* The functions of pm.h that work on any scan, under both of their names. */
#include "pattern/scan.h"

void pm_scan_start(pm_scan *scan, pm_bytes text)
{
    pm_text_set(&scan->text, text);
    scan->methods->start(scan, false);
}

void pm_scan_start_stored(pm_scan *scan, struct pm_store store, size_t size)
{
    pm_text_set(&scan->text, (pm_bytes){NULL, size});
    scan->text.store = store;
    scan->methods->start(scan, true);
}

void pm_scan_move(pm_scan *scan, const void *copy)
{
    scan->methods->move(scan, copy);
    scan->text.bytes.data = copy;
}

pm_status pm_scan_next(pm_scan *scan, pm_hit *hit)
{
    return scan->methods->next(scan, hit);
}

pm_status pm_scan_letters(pm_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    return pm_text_excerpt(&scan->text, scan->options, hit, part, letters);
}

pm_status pm_scan_rate(pm_scan *scan, pm_rating rating, double *value)
{
    pm_scan *rater = pm_innermost(scan);
    return scan->options->has[PM_OPTION_MATRIX]
               ? rater->methods->rate(rater, scan->member, scan->deficit, rating, value)
               : PM_DONE;
}

void pm_scan_stop(pm_scan *scan)
{
    scan->methods->stop(scan, false);
}

void pm_scan_free(pm_scan *scan)
{
    if (scan)
        scan->methods->free(scan);
}

const pm_error *pm_scan_error(const pm_scan *scan)
{
    return &scan->error;
}

void pm_set_scan_start(pm_set_scan *scan, pm_bytes text)
{
    pm_scan_start((pm_scan *)scan, text);
}

void pm_set_scan_move(pm_set_scan *scan, const void *copy)
{
    pm_scan_move((pm_scan *)scan, copy);
}

pm_status pm_set_scan_next(pm_set_scan *scan, pm_hit *hit, size_t *member)
{
    PM_TRY(pm_scan_next((pm_scan *)scan, hit));
    *member = ((pm_scan *)scan)->member;
    return PM_OK;
}

pm_status pm_set_scan_letters(pm_set_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    return pm_scan_letters((pm_scan *)scan, hit, part, letters);
}

pm_status pm_set_scan_rate(pm_set_scan *scan, pm_rating rating, double *value)
{
    return pm_scan_rate((pm_scan *)scan, rating, value);
}

void pm_set_scan_stop(pm_set_scan *scan)
{
    pm_scan_stop((pm_scan *)scan);
}

void pm_set_scan_free(pm_set_scan *scan)
{
    pm_scan_free((pm_scan *)scan);
}

const pm_error *pm_set_scan_error(const pm_set_scan *scan)
{
    return pm_scan_error((const pm_scan *)scan);
}
