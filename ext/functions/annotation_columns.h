/* The columns of a feature, which pm_annotations and pm_annotations_at share. */
#ifndef PM_EXT_FUNCTIONS_ANNOTATION_COLUMNS_H
#define PM_EXT_FUNCTIONS_ANNOTATION_COLUMNS_H

#include "glue/values.h"
#include "io/annotations.h"

/* clang-format off */
#define PM_FEATURE_COLUMNS \
    {"id", "TEXT"}, {"type", "TEXT"}, {"start", "INTEGER"}, {"end", "INTEGER"}, {"strand", "TEXT"}, \
    {"name", "TEXT"}, {"attributes", "TEXT"}, {"parts", "TEXT"}
#define PM_HIDDEN_FEATURE_COLUMNS \
    {"pm_source", "TEXT"}, {"pm_score", "REAL"}, {"pm_phase", "INTEGER"}, {"pm_location", "TEXT"}
/* clang-format on */

enum { PM_FEATURE_COLUMN_COUNT = 8 };

/* In both functions, `first_hidden` is where the table has PM_HIDDEN_FEATURE_COLUMNS. */

/* From a plan's bits for columns to the bits for the feature's texts. */
unsigned pm_feature_texts_read(unsigned columns, int first_hidden);

void pm_result_feature(sqlite3_context *context, const struct pm_feature *feature, int column,
                       int first_hidden);

#endif
