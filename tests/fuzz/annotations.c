/* Files of features: any bytes give well-formed features or a well-formed error, and the index
 * finds each feature where it lies. */
#include "base/entries.h"
#include "fuzz/fuzz.h"
#include "io/feature_index.h"

static void find_first_feature(struct pm_feature_index *index)
{
    struct pm_buffer found = {.host = fuzz_host()};
    struct pm_feature first;
    int64_t distance;
    size_t count;
    insist(pm_feature_index_finish(index) == PM_OK);
    if (index->features.size == 0)
        return;
    pm_feature_index_get(index, 0, &first);
    int64_t place = first.span.start == PM_UNKNOWN_POSITION ? first.span.end : first.span.start;
    insist(pm_feature_index_find(index, first.texts[PM_FEATURE_ID], place, place, true, &found,
                                 &distance) == PM_OK);
    insist(pm_entries_of(&found, &count) && count > 0);
    pm_buffer_free(&found);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pm_fastx_source source = {.contents = {data, size}, .longest_field = 100000};
    struct pm_feature_index index = pm_feature_index_new(fuzz_host());
    struct pm_feature feature;
    pm_fastx *reader;
    pm_error error;
    pm_status status = pm_fastx_open(fuzz_host(), &source, &reader, &error);
    while (status == PM_OK && (status = pm_next_feature(reader, ~0U, &feature, &error)) == PM_OK) {
        for (size_t i = 0; i < PM_FEATURE_TEXTS; i++)
            insist_on_utf8(feature.texts[i]);
        insist(feature.span.start >= 1 || feature.span.start == PM_UNKNOWN_POSITION);
        insist(pm_feature_index_add(&index, &feature, true, ~0U, &error) == PM_OK);
    }
    if (status != PM_DONE)
        insist_on_utf8(pm_string_bytes(error.message));
    find_first_feature(&index);
    pm_feature_index_free(&index);
    pm_fastx_close(reader);
    return 0;
}
