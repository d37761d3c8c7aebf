/* The compression libraries as packers. They allocate with the C library's malloc, since a worker
 * must not call the host. */
#include "io/packers.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "io/stream.h"

/* ---- gzip, as BGZF: members of under 64 kB, which samtools and tabix can index ---- */

#define BGZF_HEADER "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
#define BGZF_LAST_BLOCK BGZF_HEADER "\x1b\0\x03\0\0\0\0\0\0\0\0\0"

enum { BGZF_TEXT = 0xff00, BGZF_BLOCK = 1 << 16, BGZF_HEADER_SIZE = 18 };

/* deflate_block writes deflated text, its CRC and its size. It gives their bytes, or 0. */
#if defined(PM_HAVE_ISAL)
#include <isa-l/igzip_lib.h>

struct deflater {
    struct isal_zstream stream;
    uint8_t tables[ISAL_DEF_LVL1_DEFAULT];
};

static size_t deflate_block(pm_bytes text, struct deflater *deflater, uint8_t *out, size_t room)
{
    struct isal_zstream *stream = &deflater->stream;
    /* What an earlier block has left would change the bytes, though not what they unpack to. */
    memset(stream, 0, sizeof *stream);
    isal_deflate_stateless_init(stream);
    stream->level = 1;
    stream->level_buf = deflater->tables;
    stream->level_buf_size = sizeof deflater->tables;
    stream->gzip_flag = IGZIP_GZIP_NO_HDR;
    stream->end_of_stream = 1;
    stream->next_in = (uint8_t *)text.data;
    stream->avail_in = (uint32_t)text.size;
    stream->next_out = out;
    stream->avail_out = (uint32_t)room;
    return isal_deflate_stateless(stream) == COMP_OK ? stream->total_out : 0;
}

#elif defined(PM_HAVE_ZLIB)
#include <zlib.h>

struct deflater {
    z_stream stream;
};

static size_t deflate_block(pm_bytes text, struct deflater *deflater, uint8_t *out, size_t room)
{
    enum { USUAL_MEMORY = 8, TRAILER_SIZE = 8 };
    z_stream *stream = &deflater->stream;
    *stream = (z_stream){.next_in = (uint8_t *)text.data,
                         .avail_in = (uInt)text.size,
                         .next_out = out,
                         .avail_out = (uInt)(room - TRAILER_SIZE)};
    if (deflateInit2(stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, USUAL_MEMORY,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return 0;
    size_t size = deflate(stream, Z_FINISH) == Z_STREAM_END ? stream->total_out : 0;
    (void)deflateEnd(stream);
    pm_store64(out + size, (uint64_t)text.size << 32 | crc32(0, text.data, (uInt)text.size));
    return size ? size + TRAILER_SIZE : 0;
}
#endif

#if defined(PM_HAVE_ISAL) || defined(PM_HAVE_ZLIB)
static pm_status pack_gzip(pm_bytes text, void *scratch, struct pm_buffer *packed)
{
    for (packed->size = 0; text.size > 0;) {
        uint8_t *block = packed->bytes + packed->size;
        size_t room = pm_min(packed->capacity - packed->size, BGZF_BLOCK) - BGZF_HEADER_SIZE;
        size_t size =
            deflate_block(pm_take_bytes(&text, BGZF_TEXT), scratch, block + BGZF_HEADER_SIZE, room);
        if (size == 0)
            return PM_NO_MEMORY;
        size += BGZF_HEADER_SIZE;
        memcpy(block, BGZF_HEADER, sizeof BGZF_HEADER);
        block[BGZF_HEADER_SIZE - 2] = (uint8_t)(size - 1);
        block[BGZF_HEADER_SIZE - 1] = (uint8_t)((size - 1) >> 8);
        packed->size += size;
    }
    return PM_OK;
}
#define PACK_GZIP sizeof(struct deflater), PM_MAGIC(BGZF_LAST_BLOCK), pack_gzip
#else
#define PACK_GZIP .pack = NULL
#endif

/* ---- The others ---- */

#if defined(PM_HAVE_ZSTD)
#include <zstd.h>

static pm_status pack_zstd(pm_bytes text, void *scratch, struct pm_buffer *packed)
{
    (void)scratch;
    ZSTD_CCtx *context = ZSTD_createCCtx();
    if (!context)
        return PM_NO_MEMORY;
    (void)ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    size_t size = ZSTD_compress2(context, packed->bytes, packed->capacity, text.data, text.size);
    (void)ZSTD_freeCCtx(context);
    packed->size = ZSTD_isError(size) ? 0 : size;
    return packed->size ? PM_OK : PM_NO_MEMORY;
}
#define PACK_ZSTD .pack = pack_zstd
#else
#define PACK_ZSTD .pack = NULL
#endif

#if defined(PM_HAVE_XZ)
#include <lzma.h>

static pm_status pack_xz(pm_bytes text, void *scratch, struct pm_buffer *packed)
{
    (void)scratch;
    lzma_options_lzma options;
    (void)lzma_lzma_preset(&options, LZMA_PRESET_DEFAULT);
    /* A dictionary that is larger than the block would only take memory. */
    options.dict_size = (uint32_t)pm_max(text.size, LZMA_DICT_SIZE_MIN);
    lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    packed->size = 0;
    return lzma_stream_buffer_encode(filters, LZMA_CHECK_CRC64, NULL, text.data, text.size,
                                     packed->bytes, &packed->size, packed->capacity) == LZMA_OK
               ? PM_OK
               : PM_NO_MEMORY;
}
#define PACK_XZ .pack = pack_xz
#else
#define PACK_XZ .pack = NULL
#endif

enum { BZIP2_UNIT = 100000 }; /* of its block sizes */

#if defined(PM_HAVE_BZIP2)
#include <bzlib.h>

static pm_status pack_bzip2(pm_bytes text, void *scratch, struct pm_buffer *packed)
{
    (void)scratch;
    unsigned size = (unsigned)packed->capacity;
    int outcome = BZ2_bzBuffToBuffCompress((char *)packed->bytes, &size,
                                           text.size ? (char *)text.data : "", (unsigned)text.size,
                                           (int)pm_min(text.size / BZIP2_UNIT + 1, 9), 0, 0);
    packed->size = size;
    return outcome == BZ_OK ? PM_OK : PM_NO_MEMORY;
}
#define PACK_BZIP2 .pack = pack_bzip2
#else
#define PACK_BZIP2 .pack = NULL
#endif

static const struct pm_compressor packers[] = {
    {".gz", "ISA-L or zlib (libisal-dev or zlib1g-dev)", (size_t)2 * BGZF_TEXT, 4, PACK_GZIP},
    {".bgz", "ISA-L or zlib (libisal-dev or zlib1g-dev)", (size_t)2 * BGZF_TEXT, 4, PACK_GZIP},
    {".zst", "libzstd (libzstd-dev)", 1 << 20, 8, PACK_ZSTD},
    {".xz", "liblzma (liblzma-dev)", 1 << 20, 600, PACK_XZ},
    {".bz2", "libbz2 (libbz2-dev)", (size_t)8 * BZIP2_UNIT, 100, PACK_BZIP2},
};

const struct pm_compressor *pm_compressor_for(pm_bytes path)
{
    for (size_t i = 0; i < PM_COUNT_OF(packers); i++)
        if (pm_spells(pm_tail(path, strlen(packers[i].ending)), packers[i].ending))
            return &packers[i];
    return NULL;
}
