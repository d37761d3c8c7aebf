/* The annotation of a GenBank, EMBL or UniProt entry; the last two share a layout. The id and
 * description are composed as in Biopython. */
#ifndef PM_IO_ENTRY_H
#define PM_IO_ENTRY_H

#include "base/buffer.h"

struct pm_flat_entry {
    bool is_genbank, is_protein;
    struct pm_buffer name, accession, version, description;
    pm_topology topology;
    size_t length;          /* as it is declared; SIZE_MAX if it is not */
    bool has_sequence_line; /* ORIGIN or SQ, or a line such as CONTIG that refers elsewhere */
    bool in_definition;     /* an indented line continues the description */
    bool in_features;       /* of GenBank */
};

struct pm_flat_entry pm_flat_entry_new(const pm_host *host);
void pm_flat_entry_free(struct pm_flat_entry *entry);

/* Takes the first word off `text`, and any white space and semicolons around it. */
pm_bytes pm_take_word(pm_bytes *text);

bool pm_is_number(pm_bytes word);

/* Lines must be trimmed of white space. */
bool pm_starts_entry(pm_bytes line);
pm_status pm_flat_entry_begin(struct pm_flat_entry *entry, pm_bytes line);
pm_status pm_flat_entry_add_line(struct pm_flat_entry *entry, pm_bytes line, bool is_indented);

/* Writes the id, a line feed and the description. */
pm_status pm_flat_entry_header(const struct pm_flat_entry *entry, struct pm_buffer *header);

#endif
