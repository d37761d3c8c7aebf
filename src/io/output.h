/* The files that one transaction writes. They appear together when it commits, and it can go back
 * to a savepoint. */
#ifndef PM_IO_OUTPUT_H
#define PM_IO_OUTPUT_H

#include "base/buffer.h"

/* What an entry is, since FASTA and FASTQ must not be mixed in a file. */
enum pm_entry_kind { PM_NO_RECORD, PM_FASTA_RECORD, PM_FASTQ_RECORD };

/* Text for the end of a file. */
struct pm_output_entry {
    pm_bytes path; /* "-" is standard output */
    pm_bytes text;
    enum pm_entry_kind kind;
};

enum { PM_MOST_ENTRIES = 2 };

/* The host must have its `workers`. Drafts are named after the process and the owner's address, so
 * that two outputs of one owner cannot write the same file unawares. It refuses to replace the
 * `inputs`, which are an array of pm_file_identity that must stay in place. */
struct pm_output *pm_output_new(const pm_host *host, const void *owner, pm_bytes inputs);

/* Turns a path into that of its draft, folder/.name.token.part. `number` tells apart the drafts of
 * names that are too long to be kept. */
uint64_t pm_draft_token(const void *owner);
pm_status pm_name_draft(struct pm_buffer *path, uint64_t token, size_t number);

/* Adds all the entries or none. PM_DONE, with an error, if a file exists and may not be replaced.
 * PM_TOO_BIG if the disk is full. */
pm_status pm_output_add(struct pm_output *output, const struct pm_output_entry *entries,
                        size_t count, bool may_replace, pm_error *error);

/* Whether a write has failed half-way. All but pm_output_roll_back and pm_output_free then fail. */
bool pm_output_is_broken(const struct pm_output *output);

/* Savepoints nest, and are numbered from 0. */
size_t pm_output_savepoint_count(const struct pm_output *output);
pm_status pm_output_open_savepoint(struct pm_output *output, pm_error *error);

/* Closes this savepoint and all later ones. */
void pm_output_release(struct pm_output *output, size_t savepoint);

/* Takes back all that was added since the savepoint, which stays open. */
void pm_output_roll_back(struct pm_output *output, size_t savepoint);

/* The first phase of a commit: finishes the drafts, and checks that they can take their places.
 * The transaction may still go on. */
pm_status pm_output_prepare(struct pm_output *output, pm_error *error);

/* The second phase: renames the drafts. One that cannot be renamed is kept, and named by `error`.
 */
pm_status pm_output_commit(struct pm_output *output, pm_error *error);

/* Removes the drafts, unless they are committed. */
void pm_output_free(struct pm_output *output);

#endif
