/* The stream that decompresses an archive, one member after another. */
#include "base/workers.h"
#include "io/codec.h"
#include "io/stream.h"

extern const struct pm_codec pm_gzip_codec, pm_zstd_codec, pm_xz_codec, pm_bzip2_codec;

static const struct archive {
    const char *name;
    pm_bytes magic;
    const struct pm_codec *codec;
    const char *library, *macro;
} archives[] = {
    {"gzip", PM_MAGIC("\x1f\x8b"), &pm_gzip_codec, "ISA-L or zlib (libisal-dev or zlib1g-dev)",
     "PM_HAVE_ZLIB"},
    {"zstd", PM_MAGIC("\x28\xb5\x2f\xfd"), &pm_zstd_codec, "libzstd (libzstd-dev)", "PM_HAVE_ZSTD"},
    {"xz", PM_MAGIC("\3757zXZ"), &pm_xz_codec, "liblzma (liblzma-dev)", "PM_HAVE_XZ"},
    {"bzip2", PM_MAGIC("BZh"), &pm_bzip2_codec, "libbz2 (libbz2-dev)", "PM_HAVE_BZIP2"},
};

enum {
    BGZF_FIELD_OFFSET = 10,
    BYTES_TO_TELL_TEXT = 32, /* also covers BGZF's extra field */
    WORK_PER_MEMBER = 1 << 12,
    WORK_PER_BYTE = 32,
};

struct decompressor {
    struct pm_stream stream;
    const struct archive *archive;
    const pm_host *allocator; /* for the codec */
    bool in_member;
    bool in_bgzf;       /* the latest member is a block of BGZF */
    size_t member_size; /* so far */
    pm_status failure;  /* held back until what came before it has been read */
    pm_error error;
    uint64_t state[]; /* the codec's */
};

static pm_status fail_truncated(const struct decompressor *self, pm_error *error)
{
    return PM_FAIL(error, "the %s archive ends too soon; is the file truncated?",
                   self->in_bgzf ? "BGZF" : self->archive->name);
}

/* zstd may open with a frame to skip, as pzstd's files do. It has sixteen magic numbers. */
static bool shows_skippable_frame(const struct pm_stream *stream)
{
    static const pm_bytes after_first_byte = PM_MAGIC("\x2a\x4d\x18");
    return pm_stream_shows(stream, 1, after_first_byte) && (*stream->at & 0xf0) == 0x50;
}

/* The kind of archive that starts here, or NULL. */
static const struct archive *shown_archive(const struct pm_stream *stream)
{
    for (const struct archive *archive = archives; archive < archives + PM_COUNT_OF(archives);
         archive++)
        if (pm_stream_shows(stream, 0, archive->magic) ||
            (archive->codec == &pm_zstd_codec && shows_skippable_frame(stream)))
            return archive;
    return NULL;
}

/* Fails if another format or plain text follows a member. Damage is left to the codec. */
static pm_status check_trailing_data(const struct decompressor *self, pm_error *error)
{
    const struct pm_stream *below = self->stream.below;
    const struct archive *own = self->archive, *next = shown_archive(below);
    size_t size = pm_min(pm_stream_ready(below), BYTES_TO_TELL_TEXT);
    if (next == own || memcmp(below->at, own->magic.data, pm_min(size, own->magic.size)) == 0)
        return PM_OK;
    if (next)
        return PM_FAIL(error, "%s data follows the %s archive; unpack the two apart", next->name,
                       own->name);
    for (size_t i = 0; i < size; i++)
        if (below->at[i] < ' ' && !pm_is_space(below->at[i]))
            return PM_OK;
    return PM_FAIL(error, "text follows the %s archive: '%s'; remove it, or fetch the file again",
                   own->name, pm_show(below->at, size).text);
}

static bool shows_padding(const struct pm_stream *stream)
{
    return stream->at < stream->end && (*stream->at == 0 || pm_is_space(*stream->at));
}

/* Gives PM_DONE if no member follows. */
static pm_status begin_member(struct decompressor *self, pm_error *error)
{
    static const pm_bytes bgzf_field = PM_MAGIC("\6\0BC\2\0");
    struct pm_stream *below = self->stream.below;
    do {
        while (shows_padding(below))
            below->at++;
        PM_TRY(pm_stream_fill(below, BYTES_TO_TELL_TEXT, error));
    } while (shows_padding(below));
    if (below->at == below->end) {
        /* Any block of BGZF could be the last, so the format ends in an empty one. */
        self->stream.lacks_eof_marker = self->in_bgzf && self->member_size > 0;
        return PM_DONE;
    }
    PM_TRY(check_trailing_data(self, error));

    self->in_member = true;
    self->in_bgzf = self->archive->codec == &pm_gzip_codec &&
                    pm_stream_shows(below, BGZF_FIELD_OFFSET, bgzf_field);
    self->member_size = 0;
    PM_TRY(pm_meter_spend(&self->stream.meter, WORK_PER_MEMBER));
    return self->archive->codec->begin(self->state, self->allocator);
}

static pm_status decode_some(struct decompressor *self, uint8_t *out, size_t room, size_t *written,
                             pm_error *error)
{
    struct pm_stream *below = self->stream.below;
    if (!self->in_member)
        PM_TRY(begin_member(self, error));
    PM_TRY(pm_stream_fill(below, 1, error));
    size_t ready = pm_stream_ready(below);
    struct pm_flow flow = {(uint8_t *)below->at, ready, out, room};
    pm_status status = self->archive->codec->decode(self->state, &flow);
    /* After a failure, ISA-L's sizes may be anything. */
    if (flow.in_size > ready || flow.out_size > room)
        status = PM_INVALID;
    if (status != PM_OK && status != PM_DONE)
        flow = (struct pm_flow){.in_size = ready, .out_size = room};
    below->at += ready - flow.in_size;
    self->member_size += *written = room - flow.out_size;
    self->in_member = status != PM_DONE;

    if (status == PM_INVALID)
        return PM_FAIL(error, "the %s archive is corrupt; fetch the file again",
                       self->archive->name);
    if (status == PM_TOO_BIG)
        return PM_REFUSE(error,
                         "the %s archive needs a window of more than %d GiB; unpack it first",
                         self->archive->name, SIZE_MAX > UINT32_MAX ? 2 : 1);
    if (status == PM_OK && ready == 0 && *written == 0)
        return fail_truncated(self, error);
    return status == PM_NO_MEMORY ? status
                                  : pm_meter_spend(&self->stream.meter, *written * WORK_PER_BYTE);
}

static pm_status read_contents(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                               pm_error *error)
{
    struct decompressor *self = (struct decompressor *)stream;
    while (*written == 0 && self->failure == PM_OK)
        self->failure = decode_some(self, out, room, written, &self->error);
    if (*written > 0 || self->failure == PM_DONE)
        return PM_OK;
    *error = self->error;
    return self->failure;
}

static void close_codec(struct pm_stream *stream)
{
    struct decompressor *self = (struct decompressor *)stream;
    if (self->archive->codec->end)
        self->archive->codec->end(self->state);
}

pm_status pm_push_decompressor(struct pm_arena *arena, struct pm_stream **top, pm_error *error)
{
    const struct archive *archive = shown_archive(*top);
    if (!archive)
        return PM_DONE;
    if (archive->codec->state_size == 0)
        return PM_FAIL(error,
                       "this build cannot read %s; install %s and build again (sqlite-pm.c "
                       "also needs -D%s), or unpack the file",
                       archive->name, archive->library, archive->macro);
    struct decompressor *self =
        pm_stream_push(arena, sizeof *self + archive->codec->state_size, top);
    if (!self)
        return PM_NO_MEMORY;
    self->stream.read = read_contents;
    self->stream.close = close_codec;
    self->archive = archive;
    /* A worker must not call the host's allocator. */
    static const pm_host c_library = {.resize = pm_resize_with_libc};
    self->stream.suits_workers = pm_workers_start(arena->host->workers) > 0;
    self->allocator = self->stream.suits_workers ? &c_library : arena->host;
    return PM_OK;
}
