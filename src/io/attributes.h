/* Texts with names, such as a feature's qualifiers or the cells of a row, and their JSON. */
#ifndef PM_IO_ATTRIBUTES_H
#define PM_IO_ATTRIBUTES_H

#include "base/names.h"

struct pm_attributes {
    struct pm_buffer text;  /* each key, and then its value; append here to extend the last value */
    struct pm_buffer pairs; /* where they start */
    struct pm_names keys;   /* these three are scratch for grouping by key */
    struct pm_buffer order, spare;
};

struct pm_attributes pm_attributes_new(const pm_host *host);
void pm_attributes_clear(struct pm_attributes *attributes);
void pm_attributes_free(struct pm_attributes *attributes);

/* A key may come more than once. */
pm_status pm_attributes_add(struct pm_attributes *attributes, pm_bytes key, pm_bytes value);

size_t pm_attributes_count(const struct pm_attributes *attributes);
pm_bytes pm_attribute_key(const struct pm_attributes *attributes, size_t number);
pm_bytes pm_attribute_value(const struct pm_attributes *attributes, size_t number);

/* Replaces `json` with an object, in which a key that came more than once has an array. */
pm_status pm_attributes_write_object(struct pm_attributes *attributes, struct pm_buffer *json);

/* Replaces `json` with an array of the values. */
pm_status pm_attributes_write_array(const struct pm_attributes *attributes, struct pm_buffer *json);

#endif
