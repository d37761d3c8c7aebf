/* One record of FASTA or FASTQ as text, without its last newline. What would not be read back as it
 * was given is refused, so no value can start a record of its own. */
#ifndef PM_IO_WRITER_H
#define PM_IO_WRITER_H

#include "base/buffer.h"

enum { PM_USUAL_FASTA_WIDTH = 60 };

/* Both replace the contents of `out`. A `width` of 0 puts the sequence on one line. */
pm_status pm_write_fasta(pm_bytes header, pm_bytes seq, size_t width, struct pm_buffer *out,
                         pm_error *error);
pm_status pm_write_fastq(pm_bytes header, pm_bytes seq, pm_bytes qual, struct pm_buffer *out,
                         pm_error *error);

/* The size of pm_write_fasta's text, without any bytes added to keep it from being misread. */
size_t pm_fasta_size(size_t header, size_t seq, size_t width);

#endif
