/* Gathers each file's text into blocks for the spool, and remembers where it stood at savepoints.
 *
 * A statement may open a savepoint, so that must cost next to nothing. A file therefore marks its
 * position only when it is first changed afterwards, and a mark may lie within the unwritten block.
 * Before that block is written it is cut at the mark, so going back only ever lowers two sizes. */
#include "io/output.h"
#include "base/hash.h"
#include "base/names.h"
#include "base/slices.h"
#include "io/paths.h"
#include "io/spool.h"
#include "io/system.h"

#include <stdio.h>

enum {
    FILE_BLOCK = 1 << 17,
    PIPE_BLOCK = 1 << 14, /* small, so that the reader soon has something to do */
    MOST_HELD = 64 << 20, /* bytes in the blocks of all files */
    MOST_FILES = 1000000,
};

/* What a rollback restores, besides the two sizes. */
struct stage {
    bool is_begun, replaces;
    enum pm_entry_kind kind;
};

struct mark {
    uint64_t savepoint; /* its serial number; the mark is stale if that savepoint has closed */
    uint64_t written;
    size_t held;
    struct stage stage;
};

struct file {
    struct pm_spooled spooled;
    struct stage stage;
    bool is_sealed;
    struct pm_buffer block;
    size_t block_size;
    struct pm_buffer marks; /* one for each depth of savepoints */
};

struct pm_output {
    struct pm_arena arena; /* holds this struct, the files and their names */
    struct pm_spool spool;
    uint64_t token;
    pm_bytes inputs;

    struct pm_names full_paths, spellings;
    struct pm_buffer files, files_by_spelling; /* pointers, in the order of those names */
    struct pm_buffer given, full;              /* scratch for paths */
    size_t held;                               /* the capacity of all blocks */

    struct pm_buffer savepoints; /* their serial numbers */
    uint64_t last_serial;
    bool is_broken;
    pm_error cause;
};

static size_t file_count(const struct pm_output *output)
{
    return output->full_paths.count;
}

static struct file *file_in(const struct pm_buffer *list, size_t number)
{
    return ((struct file **)list->bytes)[number];
}

struct pm_output *pm_output_new(const pm_host *host, const void *owner, pm_bytes inputs)
{
    struct pm_arena arena = {.host = host};
    struct pm_output *output = PM_NEW(&arena, struct pm_output, 1);
    if (!output)
        return NULL;
    output->arena = arena;
    output->inputs = inputs;
    output->spool.meter.host = host;
    output->token = pm_draft_token(owner);
    output->full_paths = output->spellings = pm_names_new(host);
    output->files = output->files_by_spelling = output->given = output->full = output->savepoints =
        (struct pm_buffer){.host = host};
    return output;
}

/* ---- Failures ---- */

bool pm_output_is_broken(const struct pm_output *output)
{
    return output->is_broken;
}

static pm_status break_on_failure(struct pm_output *output, pm_status status, const pm_error *error)
{
    output->is_broken = status != PM_OK;
    if (status == PM_INVALID || status == PM_TOO_BIG)
        output->cause = *error;
    else if (status != PM_OK)
        pm_error_set(&output->cause, status == PM_NO_MEMORY ? "out of memory" : "interrupted");
    return status;
}

static pm_status refuse_if_broken(const struct pm_output *output, pm_error *error)
{
    return output->is_broken
               ? PM_FAIL(error, "roll back, since a write has failed: %s", output->cause.message)
               : PM_OK;
}

static pm_status blame(const char *path, pm_status status, pm_error *error)
{
    return status == PM_OK ? PM_OK : pm_blame(status, error, "%s", pm_show_path(path).text);
}

static pm_status report_older_file(const struct file *file, pm_error *error)
{
    pm_error_set(error, "%s: the file exists; write INSERT OR REPLACE to replace it",
                 pm_show_path(file->spooled.name).text);
    return PM_DONE;
}

/* ---- Finding a path's file ---- */

static const char *keep_text(struct pm_output *output, const struct pm_buffer *text)
{
    return pm_arena_copy(&output->arena, text->bytes, text->size + 1);
}

uint64_t pm_draft_token(const void *owner)
{
    return (uint32_t)pm_hash_word(pm_process_number(), (uintptr_t)owner) | pm_process_number()
                                                                               << 32;
}

/* The draft has the file's own name in it, so that where two names are one to the file system,
 * their drafts clash too. */
pm_status pm_name_draft(struct pm_buffer *path, uint64_t token, size_t number)
{
    enum { LONGEST_NAME = 200 }; /* leaves room for the rest, within the usual limit of 255 */
    char ending[64];
    size_t start = path->size;
    while (start > 0 && !pm_is_separator((char)path->bytes[start - 1]))
        start--;
    size_t size = path->size - start <= LONGEST_NAME ? path->size - start : 0;
    (void)snprintf(ending, sizeof ending, ".%08lx%08lx.part", (unsigned long)(token >> 32),
                   (unsigned long)(uint32_t)(token + (size ? 0 : number)));
    PM_TRY(pm_buffer_reserve(path, 1));
    memmove(path->bytes + start + 1, path->bytes + start, size);
    path->bytes[start] = '.';
    path->size = start + 1 + size;
    PM_TRY(pm_buffer_append(path, ending, strlen(ending)));
    return pm_buffer_terminate(path);
}

/* Describes the file that `given` and `full` name. */
static pm_status new_file(struct pm_output *output, bool is_pipe, struct file **made,
                          pm_error *error)
{
    bool is_standard_output = pm_is_text(pm_buffer_contents(&output->full), "-");
    const struct pm_compressor *packer = pm_compressor_for(pm_buffer_contents(&output->given));
    if (packer && !packer->pack)
        return PM_FAIL(error, "this build cannot write %s; install %s and build again",
                       packer->ending, packer->library);
    if (file_count(output) == MOST_FILES)
        return PM_FAIL(error, "a transaction can write at most %d files", MOST_FILES);
    struct file *file = *made = PM_NEW(&output->arena, struct file, 1);
    const char *name = keep_text(output, &output->given), *path = keep_text(output, &output->full);
    if (!file || !name || !path)
        return PM_NO_MEMORY;
    file->spooled = (struct pm_spooled){.name = is_standard_output ? "standard output" : name,
                                        .path = is_standard_output ? NULL : path,
                                        .packer = packer};
    file->block.host = file->marks.host = output->arena.host;
    file->block_size = is_pipe ? PIPE_BLOCK : packer ? packer->block_size : FILE_BLOCK;
    if (!is_pipe) {
        PM_TRY(pm_name_draft(&output->full, output->token, file_count(output)));
        if (!(file->spooled.draft = keep_text(output, &output->full)))
            return PM_NO_MEMORY;
    }
    return PM_OK;
}

static pm_status list_file(struct pm_names *names, pm_bytes name, struct pm_buffer *list,
                           struct file *file)
{
    size_t number;
    PM_TRY(pm_buffer_reserve(list, sizeof(struct file *)));
    PM_TRY(pm_names_add(names, name, &number));
    return pm_buffer_append(list, &file, sizeof(struct file *));
}

static pm_status find_by_full_path(struct pm_output *output, struct file **file, pm_error *error)
{
    const char *given = (const char *)output->given.bytes;
    enum pm_target_kind target = PM_PIPE;
    size_t number;
    PM_TRY(strcmp(given, "-") == 0 ? pm_buffer_assign(&output->full, pm_string_bytes(given))
                                   : pm_resolve_target(given, &output->full, &target, error));
    PM_TRY(pm_buffer_terminate(&output->full));
    if (pm_names_find(&output->full_paths, pm_buffer_contents(&output->full), &number)) {
        *file = file_in(&output->files, number);
        return PM_OK;
    }
    if (target == PM_OLDER_FILE && pm_is_one_of_files(given, output->inputs))
        return PM_FAIL(error, PM_IS_AN_INPUT);
    PM_TRY(new_file(output, target == PM_PIPE, file, error));
    const char *path = (*file)->spooled.path;
    return list_file(&output->full_paths, pm_string_bytes(path ? path : "-"), &output->files,
                     *file);
}

static pm_status find_file(struct pm_output *output, pm_bytes spelling, struct file **file,
                           pm_error *error)
{
    size_t number = 0;
    /* Most statements write one file, which needs no hashing. */
    if (output->spellings.count == 1 ? pm_bytes_equal(spelling, pm_names_at(&output->spellings, 0))
                                     : pm_names_find(&output->spellings, spelling, &number)) {
        *file = file_in(&output->files_by_spelling, number);
        return PM_OK;
    }
    if (spelling.size == 0 || pm_has_byte(spelling, '\0'))
        return PM_FAIL(error, "'%s' is not a path", pm_show(spelling.data, spelling.size).text);
    PM_TRY(pm_buffer_assign(&output->full, spelling));
    PM_TRY(pm_buffer_terminate(&output->full));
    PM_TRY(pm_expand_home((const char *)output->full.bytes, &output->given, error));
    PM_TRY(blame((const char *)output->given.bytes, find_by_full_path(output, file, error), error));
    return list_file(&output->spellings, spelling, &output->files_by_spelling, *file);
}

/* ---- Marks ---- */

size_t pm_output_savepoint_count(const struct pm_output *output)
{
    return output->savepoints.size / sizeof(uint64_t);
}

/* The file's mark for a savepoint, or NULL if it has not changed since that was opened. */
static struct mark *mark_at(const struct pm_output *output, const struct file *file, size_t depth)
{
    struct mark *marks = (struct mark *)file->marks.bytes;
    return depth < file->marks.size / sizeof *marks &&
                   marks[depth].savepoint == ((const uint64_t *)output->savepoints.bytes)[depth]
               ? &marks[depth]
               : NULL;
}

/* Must come before any change of the file. */
static pm_status mark_position(struct pm_output *output, struct file *file)
{
    size_t count = pm_output_savepoint_count(output), depth = count;
    file->is_sealed = false;
    while (depth > 0 && !mark_at(output, file, depth - 1))
        depth--;
    for (file->marks.size = depth * sizeof(struct mark); depth < count; depth++) {
        struct mark mark = {((const uint64_t *)output->savepoints.bytes)[depth], file->spooled.size,
                            file->block.size, file->stage};
        PM_TRY(pm_buffer_append(&file->marks, &mark, sizeof mark));
    }
    return PM_OK;
}

/* ---- Blocks ---- */

/* Writes the part of the block that came before the mark at `depth`. A failure leaves the marks as
 * they were, and so nothing before them is lost. */
static pm_status write_up_to_mark(struct pm_output *output, struct file *file, size_t depth,
                                  pm_error *error)
{
    struct mark *marks = (struct mark *)file->marks.bytes;
    size_t size = marks[depth].held;
    PM_TRY(
        pm_spool_add(&output->spool, &file->spooled, (pm_bytes){file->block.bytes, size}, error));
    PM_TRY(pm_spool_drain(&output->spool, error));
    memmove(file->block.bytes, file->block.bytes + size, file->block.size -= size);
    for (; depth < pm_output_savepoint_count(output); depth++) {
        marks[depth].held -= size;
        marks[depth].written = file->spooled.size;
    }
    return PM_OK;
}

static pm_status write_block(struct pm_output *output, struct file *file, pm_error *error)
{
    if (file->block.size == 0)
        return PM_OK;
    PM_TRY(mark_position(output, file));
    for (size_t depth = 0; depth < pm_output_savepoint_count(output); depth++)
        if (((const struct mark *)file->marks.bytes)[depth].held > 0)
            PM_TRY(write_up_to_mark(output, file, depth, error));
    pm_bytes rest = pm_buffer_contents(&file->block);
    file->block.size = 0;
    return rest.size ? pm_spool_add(&output->spool, &file->spooled, rest, error) : PM_OK;
}

static pm_status write_all_blocks(struct pm_output *output, pm_error *error)
{
    for (size_t i = 0; i < file_count(output); i++) {
        struct file *file = file_in(&output->files, i);
        PM_TRY(write_block(output, file, error));
        output->held -= file->block.capacity;
        pm_buffer_free(&file->block);
    }
    return PM_OK;
}

static pm_status append(struct pm_output *output, struct file *file, pm_bytes text, pm_error *error)
{
    /* What a pipe has got stays after a failure, so it should end with a whole row. */
    bool goes_alone = !file->spooled.draft && text.size > file->block_size - file->block.size;
    if (goes_alone)
        PM_TRY(write_block(output, file, error));
    while (text.size > 0) {
        pm_bytes part = pm_take_bytes(&text, file->block_size - file->block.size);
        size_t capacity = file->block.capacity;
        PM_TRY(pm_buffer_append(&file->block, part.data, part.size));
        output->held += file->block.capacity - capacity;
        if (file->block.size == file->block_size || goes_alone)
            PM_TRY(write_block(output, file, error));
    }
    return output->held > MOST_HELD ? write_all_blocks(output, error) : PM_OK;
}

/* ---- Adding ---- */

static pm_status begin(struct pm_output *output, struct file *file, bool may_replace,
                       pm_error *error)
{
    struct pm_spooled *spooled = &file->spooled;
    bool has_older = spooled->draft && pm_path_is_there(spooled->path);
    if (has_older && !may_replace)
        return report_older_file(file, error);
    pm_status status = pm_spool_create(&output->spool, spooled, has_older, error);
    if (status == PM_DONE)
        return PM_FAIL(error,
                       "%s: another path names the same file, perhaps in another case, or the "
                       "extension was loaded again in this transaction",
                       pm_show_path(spooled->name).text);
    file->stage = (struct stage){.is_begun = status == PM_OK, .replaces = may_replace};
    return status;
}

static void abandon(struct pm_output *output, struct file *file)
{
    pm_spool_close(&output->spool, &file->spooled);
    if (file->stage.is_begun && file->spooled.draft)
        pm_remove_draft(file->spooled.draft);
    file->stage = (struct stage){0};
}

static pm_status admit(struct pm_output *output, struct file *file, enum pm_entry_kind kind,
                       bool may_replace, pm_error *error)
{
    if (!file->stage.is_begun)
        PM_TRY(begin(output, file, may_replace, error));
    if (kind != PM_NO_RECORD && file->stage.kind != PM_NO_RECORD && kind != file->stage.kind)
        return PM_FAIL(error, "%s: FASTA and FASTQ cannot be mixed; is `qual` NULL in some rows?",
                       pm_show_path(file->spooled.name).text);
    file->stage.kind = kind == PM_NO_RECORD ? file->stage.kind : kind;
    return PM_OK;
}

pm_status pm_output_add(struct pm_output *output, const struct pm_output_entry *entries,
                        size_t count, bool may_replace, pm_error *error)
{
    struct file *files[PM_MOST_ENTRIES];
    struct stage before[PM_MOST_ENTRIES];
    PM_ASSERT(count <= PM_MOST_ENTRIES);
    PM_TRY(refuse_if_broken(output, error));
    for (size_t i = 0; i < count; i++) {
        PM_TRY(find_file(output, entries[i].path, &files[i], error));
        PM_TRY(mark_position(output, files[i]));
        before[i] = files[i]->stage;
    }
    pm_status status = PM_OK;
    for (size_t i = 0; i < count && status == PM_OK; i++)
        status = admit(output, files[i], entries[i].kind, may_replace, error);
    for (size_t i = 0; i < count && status != PM_OK; i++) {
        if (!before[i].is_begun)
            abandon(output, files[i]);
        files[i]->stage = before[i];
    }
    for (size_t i = 0; i < count && status == PM_OK; i++)
        status = break_on_failure(output, append(output, files[i], entries[i].text, error), error);
    return status;
}

/* ---- The transaction ---- */

pm_status pm_output_open_savepoint(struct pm_output *output, pm_error *error)
{
    PM_TRY(refuse_if_broken(output, error));
    PM_TRY(break_on_failure(output, pm_spool_drain(&output->spool, error), error));
    output->last_serial++;
    return pm_buffer_append(&output->savepoints, &output->last_serial, sizeof(uint64_t));
}

void pm_output_release(struct pm_output *output, size_t savepoint)
{
    output->savepoints.size = pm_min(output->savepoints.size, savepoint * sizeof(uint64_t));
}

/* The spool was empty when the savepoint opened, so all that it holds now is to be taken back. */
void pm_output_roll_back(struct pm_output *output, size_t savepoint)
{
    PM_ASSERT(savepoint < pm_output_savepoint_count(output));
    pm_spool_cancel(&output->spool);
    pm_output_release(output, savepoint + 1);
    output->is_broken = false;
    for (size_t i = 0; i < file_count(output); i++) {
        struct file *file = file_in(&output->files, i);
        const struct mark *mark = mark_at(output, file, savepoint);
        if (!mark)
            continue;
        if (!mark->stage.is_begun)
            abandon(output, file);
        file->stage = mark->stage;
        file->spooled.size = mark->written;
        file->block.size = mark->held;
        file->is_sealed = false;
    }
}

static pm_status seal_all(struct pm_output *output, pm_error *error)
{
    PM_TRY(write_all_blocks(output, error));
    PM_TRY(pm_spool_drain(&output->spool, error));
    for (size_t i = 0; i < file_count(output); i++) {
        struct file *file = file_in(&output->files, i);
        if (!file->stage.is_begun || file->is_sealed)
            continue;
        PM_TRY(mark_position(output, file));
        PM_TRY(pm_spool_seal(&output->spool, &file->spooled, error));
        file->is_sealed = true;
    }
    return pm_spool_empty_pipes(&output->spool, error);
}

pm_status pm_output_prepare(struct pm_output *output, pm_error *error)
{
    PM_TRY(refuse_if_broken(output, error));
    PM_TRY(break_on_failure(output, seal_all(output, error), error));
    for (size_t i = 0; i < file_count(output); i++) {
        const struct file *file = file_in(&output->files, i);
        const struct pm_spooled *spooled = &file->spooled;
        if (!file->stage.is_begun || !spooled->draft)
            continue;
        if (!pm_path_is_there(spooled->draft))
            return PM_FAIL(error, "%s: its draft has been removed",
                           pm_show_path(spooled->name).text);
        if (file->stage.replaces)
            PM_TRY(blame(spooled->name, pm_check_replaceable(spooled->path, error), error));
        else if (pm_path_is_there(spooled->path))
            return report_older_file(file, error);
    }
    return PM_OK;
}

pm_status pm_output_commit(struct pm_output *output, pm_error *error)
{
    pm_status outcome = PM_OK;
    for (size_t i = 0; i < file_count(output); i++) {
        struct file *file = file_in(&output->files, i);
        const struct pm_spooled *spooled = &file->spooled;
        PM_ASSERT(!file->stage.is_begun || file->is_sealed);
        pm_status status =
            file->stage.is_begun && spooled->draft
                ? pm_publish_draft(spooled->draft, spooled->path, file->stage.replaces, error)
                : PM_OK;
        if (status != PM_OK)
            outcome = pm_blame(PM_INVALID, error, "%s keeps its hidden name",
                               pm_show_path(spooled->draft).text);
        file->stage.is_begun = false;
    }
    return outcome;
}

void pm_output_free(struct pm_output *output)
{
    pm_spool_free(&output->spool);
    for (size_t i = 0; i < file_count(output); i++) {
        struct file *file = file_in(&output->files, i);
        abandon(output, file);
        pm_buffer_free(&file->block);
        pm_buffer_free(&file->marks);
    }
    pm_names_free(&output->full_paths);
    pm_names_free(&output->spellings);
    pm_buffer_free(&output->files);
    pm_buffer_free(&output->files_by_spelling);
    pm_buffer_free(&output->given);
    pm_buffer_free(&output->full);
    pm_buffer_free(&output->savepoints);
    pm_arena_free(&output->arena);
}
