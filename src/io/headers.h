/* Turns headers into UTF-8, from the encoding that the user names or from a guess. */
#ifndef PM_IO_HEADERS_H
#define PM_IO_HEADERS_H

#include "base/buffer.h"
#include "base/message.h"

struct pm_header_decoder {
    void *converter; /* NULL if no encoding is named */
    struct pm_shown encoding;
    struct pm_buffer converted, repaired;

    /* Where the latest header, in UTF-8, may be garbled. It is sound if `until` is 0. */
    struct {
        size_t from, until;
    } garbled;
};

struct pm_header_decoder pm_header_decoder_new(const pm_host *host);
void pm_header_decoder_free(struct pm_header_decoder *decoder);

/* Selects an encoding by name. With NULL or "", it is guessed. */
pm_status pm_header_decoder_use(struct pm_header_decoder *decoder, const char *encoding,
                                pm_error *error);

/* Fails for an encoding such as UTF-16, in which lines cannot be told apart byte by byte. */
pm_status pm_header_decoder_check(struct pm_header_decoder *decoder, pm_error *error);

/* Replaces `*header` with its UTF-8, which may lie in the decoder. */
pm_status pm_header_decode(struct pm_header_decoder *decoder, pm_bytes *header);

/* Sets the error for a garbled header, or for other text. */
pm_status pm_fail_garbled(const struct pm_header_decoder *decoder, bool is_header, pm_error *error);

#endif
