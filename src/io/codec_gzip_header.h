/* Checks and passes over the header of a gzip member (RFC 1952), in whatever parts it arrives.
 * ISA-L's own reader loses its place between parts. */
#ifndef PM_IO_CODEC_GZIP_HEADER_H
#define PM_IO_CODEC_GZIP_HEADER_H

#include "io/codec.h"

/* Cleared before each member. */
struct pm_gzip_header {
    size_t field;       /* the one being read */
    size_t field_taken; /* its bytes so far */
    uint8_t flags;
    uint16_t extra_size;
    uint32_t checksum; /* of the bytes so far, up to the header's own */
};

/* Takes bytes from the start of the flow's input, and moves that on. PM_DONE once the header has
 * ended; PM_OK if it needs more; PM_INVALID if it is corrupt. Only in a build with ISA-L. */
pm_status pm_gzip_header_skip(struct pm_gzip_header *header, struct pm_flow *flow);

#endif
