/* The features of all sequences lie in one array, sorted by where they start. A segment tree of
 * where they end leads from each overlap to the next in logarithmic time, however they are nested.
 * A place is a sequence's number and a position in one word. */
#include "io/feature_index.h"
#include "base/entries.h"
#include "base/message.h"
#include "base/varint.h"

enum { POSITION_BITS = 36, MOST_FEATURES = 50000000, TEXT_BLOCK = 1 << 16 };

#define FAR (INT64_C(1) << POSITION_BITS) /* beyond any position, also after a turn of a circle */

struct stored {
    int64_t start, end;
    const uint8_t *texts; /* the strand; then a size and bytes for each wanted text after the id */
    size_t id;
};

struct pm_feature_index pm_feature_index_new(const pm_host *host)
{
    struct pm_buffer empty = {.host = host};
    return (struct pm_feature_index){pm_names_new(host), empty, empty, empty, empty,
                                     .arena.host = host};
}

void pm_feature_index_free(struct pm_feature_index *index)
{
    pm_names_free(&index->ids);
    pm_buffer_free(&index->circles);
    pm_buffer_free(&index->features);
    pm_buffer_free(&index->sorted);
    pm_buffer_free(&index->spare);
    pm_arena_free(&index->arena);
}

size_t pm_feature_index_footprint(const struct pm_feature_index *index)
{
    return index->arena.footprint + index->features.capacity + index->sorted.capacity +
           index->ids.bytes.capacity + index->ids.capacity * 2 * sizeof(size_t);
}

/* All negative positions share the place before that of 0, which no feature covers. */
static uint64_t place_of(size_t id, int64_t position)
{
    uint64_t offset = position < 0 ? 0 : (uint64_t)(position < FAR - 1 ? position + 1 : FAR - 1);
    return (uint64_t)id << POSITION_BITS | offset;
}

/* The letters that a feature covers. A site between two letters covers both, as in bedtools, and a
 * feature with one unknown end covers its other. */
static struct pm_feature_span covered_by(const struct stored *feature)
{
    int64_t start = feature->start == PM_UNKNOWN_POSITION ? feature->end : feature->start;
    int64_t end = feature->end == PM_UNKNOWN_POSITION ? start : feature->end;
    return start <= end ? (struct pm_feature_span){start, end, 0}
                        : (struct pm_feature_span){end, start, 0};
}

static const struct stored *stored_at(const struct pm_feature_index *index, size_t number)
{
    return (const struct stored *)index->features.bytes + number;
}

/* ---- Building ---- */

static pm_status store_texts(struct pm_feature_index *index, const struct pm_feature *feature,
                             unsigned wanted, const uint8_t **stored)
{
    size_t most = 1;
    for (size_t i = PM_FEATURE_ID + 1; i < PM_FEATURE_TEXTS; i++)
        most += PM_LONGEST_VARINT + (wanted >> i & 1 ? feature->texts[i].size : 0);
    if (most > index->room_size) {
        index->room_size = pm_max(most, TEXT_BLOCK);
        if (!(index->room = pm_arena_reserve(&index->arena, index->room_size, 1)))
            return PM_NO_MEMORY;
    }
    uint8_t *out = index->room;
    *stored = out;
    *out++ = (uint8_t)feature->span.strand;
    for (size_t i = PM_FEATURE_ID + 1; i < PM_FEATURE_TEXTS; i++) {
        size_t size = feature->texts[i].size;
        if (!(wanted >> i & 1))
            continue;
        out = pm_varint_put(out, size);
        if (size > 0)
            memcpy(out, feature->texts[i].data, size);
        out += size;
    }
    index->room_size -= (size_t)(out - index->room);
    index->room = out;
    return PM_OK;
}

pm_status pm_feature_index_add(struct pm_feature_index *index, const struct pm_feature *feature,
                               bool is_kept, unsigned wanted, pm_error *error)
{
    struct stored stored = {feature->span.start, feature->span.end, NULL, 0};
    size_t number = index->features.size / sizeof stored;
    is_kept &= covered_by(&stored).start != PM_UNKNOWN_POSITION;
    if (!is_kept && !feature->circle)
        return PM_OK;
    if (pm_max(number, index->ids.count) == MOST_FEATURES)
        return PM_REFUSE(error, "there are more than the limit of %d features; give a type",
                         MOST_FEATURES);
    PM_TRY(pm_names_add(&index->ids, feature->texts[PM_FEATURE_ID], &stored.id));
    if (stored.id == index->circles.size / sizeof(int64_t))
        PM_TRY(pm_buffer_append(&index->circles, &(int64_t){0}, sizeof(int64_t)));
    if (feature->circle)
        ((int64_t *)index->circles.bytes)[stored.id] = feature->circle;
    if (!is_kept)
        return PM_OK;
    index->wanted = wanted;
    PM_TRY(store_texts(index, feature, wanted, &stored.texts));
    PM_TRY(pm_buffer_append(&index->features, &stored, sizeof stored));
    return pm_entries_add(&index->sorted, place_of(stored.id, covered_by(&stored).start), number);
}

pm_status pm_feature_index_finish(struct pm_feature_index *index)
{
    size_t count;
    PM_TRY(pm_entries_sort(&index->sorted, &index->spare));
    pm_buffer_free(&index->spare);
    const struct pm_entry *sorted = pm_entries_of(&index->sorted, &count);
    for (index->leaves = 1; index->leaves <= count;)
        index->leaves *= 2;
    uint64_t *reach = index->reach = PM_NEW(&index->arena, uint64_t, 2 * index->leaves);
    if (!reach)
        return PM_NO_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const struct stored *feature = stored_at(index, sorted[i].value);
        reach[index->leaves + i] = place_of(feature->id, covered_by(feature).end);
    }
    for (size_t node = index->leaves - 1; node > 0; node--)
        reach[node] = reach[2 * node] > reach[2 * node + 1] ? reach[2 * node] : reach[2 * node + 1];
    return PM_OK;
}

void pm_feature_index_get(const struct pm_feature_index *index, size_t number,
                          struct pm_feature *feature)
{
    const struct stored *stored = stored_at(index, number);
    const uint8_t *at = stored->texts + 1;
    feature->span = (struct pm_feature_span){stored->start, stored->end, (char)*stored->texts};
    feature->texts[PM_FEATURE_ID] = pm_names_at(&index->ids, stored->id);
    for (size_t i = PM_FEATURE_ID + 1; i < PM_FEATURE_TEXTS; i++) {
        if (!(index->wanted >> i & 1))
            continue;
        struct pm_reader reader = pm_reader_of((pm_bytes){at, PM_LONGEST_VARINT});
        size_t size = (size_t)pm_read_varint(&reader);
        feature->texts[i] = (pm_bytes){reader.at, size};
        at = reader.at + size;
    }
}

/* ---- Searching ---- */

/* How many features start at or before the place. Stretches often come in order, so it first
 * looks near the last answer. */
static size_t count_up_to(struct pm_feature_index *index, uint64_t place)
{
    enum { NEAR = 8 };
    size_t low = 0, high, last = index->last_count;
    const struct pm_entry *sorted = pm_entries_of(&index->sorted, &high);
    if (last >= NEAR && last + NEAR < high && sorted[last - NEAR].key <= place &&
        sorted[last + NEAR].key > place) {
        low = last - NEAR;
        high = last + NEAR;
    }
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        bool is_before = sorted[middle].key <= place;
        low = is_before ? middle + 1 : low;
        high = is_before ? high : middle;
    }
    return index->last_count = low;
}

/* Moves `*leaf` to the last one before it that reaches the place. Returns whether there is one. */
static bool step_to_reaching(const struct pm_feature_index *index, uint64_t place, size_t *leaf)
{
    size_t node = index->leaves + *leaf;
    while (node > 1 && !(node % 2 && index->reach[node - 1] >= place))
        node /= 2;
    if (node == 1)
        return false;
    for (node--; node < index->leaves;)
        node = 2 * node + (index->reach[2 * node + 1] >= place);
    *leaf = node - index->leaves;
    return true;
}

static pm_status add_overlapping(struct pm_feature_index *index, size_t id, int64_t start,
                                 int64_t end, struct pm_buffer *found)
{
    size_t count, leaf = count_up_to(index, place_of(id, end));
    const struct pm_entry *sorted = pm_entries_of(&index->sorted, &count);
    while (step_to_reaching(index, place_of(id, start), &leaf))
        PM_TRY(pm_entries_add(found, sorted[leaf].value, 0));
    return PM_OK;
}

/* For a stretch that overlaps nothing. FAR if the sequence has no feature. */
static int64_t distance_to_nearest(struct pm_feature_index *index, size_t id, int64_t start,
                                   int64_t end)
{
    size_t count, leaf = count_up_to(index, place_of(id, end));
    const struct pm_entry *sorted = pm_entries_of(&index->sorted, &count);
    uint64_t origin = place_of(id, 0), reach = 0;
    for (size_t node = index->leaves + leaf; node > 1; node /= 2)
        if (node % 2 && index->reach[node - 1] > reach)
            reach = index->reach[node - 1];
    int64_t left = reach >= origin ? start - (int64_t)(reach - origin) : FAR;
    int64_t right = leaf < count && sorted[leaf].key >> POSITION_BITS == id
                        ? (int64_t)(sorted[leaf].key - origin) - end
                        : FAR;
    return left < right ? left : right;
}

/* On a circle, the stretch is also looked for a turn earlier and a turn later. The nearest features
 * are those that overlap it once it is widened by their distance. */
pm_status pm_feature_index_find(struct pm_feature_index *index, pm_bytes id, int64_t start,
                                int64_t end, bool takes_nearest, struct pm_buffer *found,
                                int64_t *distance)
{
    size_t number;
    found->size = 0;
    *distance = 0;
    if (!pm_names_find(&index->ids, id, &number))
        return PM_OK;
    int64_t circle = ((const int64_t *)index->circles.bytes)[number], turn = circle ? circle : 1;
    if (circle) {
        int64_t turns = (start - 1) / circle - (start < 1);
        start -= turns * circle;
        end -= turns * circle;
    }
    for (int64_t shift = -circle; shift <= circle; shift += turn)
        PM_TRY(add_overlapping(index, number, start + shift, end + shift, found));
    if (found->size == 0 && takes_nearest) {
        *distance = FAR;
        for (int64_t shift = -circle; shift <= circle; shift += turn) {
            int64_t nearest = distance_to_nearest(index, number, start + shift, end + shift);
            *distance = nearest < *distance ? nearest : *distance;
        }
        for (int64_t shift = -circle; shift <= circle && *distance < FAR; shift += turn)
            PM_TRY(add_overlapping(index, number, start + shift - *distance,
                                   end + shift + *distance, found));
    }
    return pm_entries_sort_unique(found, &index->spare);
}
