/* The features of a GFF3, GTF, BED, GenBank, EMBL, UniProt or SnapGene file. */
#ifndef PM_IO_ANNOTATIONS_H
#define PM_IO_ANNOTATIONS_H

#include "base/common.h"

enum pm_feature_text {
    PM_FEATURE_ID, /* of its sequence */
    PM_FEATURE_TYPE,
    PM_FEATURE_NAME,
    PM_FEATURE_ATTRIBUTES, /* these two are JSON */
    PM_FEATURE_PARTS,
    PM_FEATURE_SOURCE, /* these three are columns of GFF, and BED has a score too */
    PM_FEATURE_SCORE,
    PM_FEATURE_PHASE,
    PM_FEATURE_LOCATION, /* as a flat file writes it */
    PM_FEATURE_TEXTS
};

#define PM_UNKNOWN_POSITION INT64_C(-1)
#define PM_LAST_FEATURE_POSITION                                                                   \
    (SIZE_MAX > UINT32_MAX ? INT64_C(10000000000) : INT64_C(4000000000))

/* Positions count from 1 and include both ends, so a site between two letters ends just before it
 * starts. */
struct pm_feature_span {
    int64_t start, end;
    char strand; /* '+', '-' or 0 */
};

struct pm_feature {
    struct pm_feature_span span;
    int64_t circle; /* the sequence's length if this shows it to be circular, or 0 */
    pm_bytes texts[PM_FEATURE_TEXTS]; /* valid UTF-8; empty if absent */
};

/* Reads the next feature, which lasts until the next call. The reader must give nothing else.
 * `wanted` has a bit for each text that is needed; the id and the type always come. */
pm_status pm_next_feature(pm_fastx *reader, unsigned wanted, struct pm_feature *feature,
                          pm_error *error);

#endif
