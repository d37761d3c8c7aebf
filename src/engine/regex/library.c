/* The only file that compiles and matches with PCRE2, with stubs for builds without it. PCRE2 gets
 * its memory from the host, except for the JIT's code and stack, which it maps itself. */
#include "engine/regex/internal.h"

#if defined(PM_HAVE_PCRE2)

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

struct pm_runner {
    struct pm_meter *meter;
    pcre2_general_context *memory;
    pcre2_match_context *context;
    size_t last_start; /* this and `steps` are the limits now set in `context` */
    uint32_t steps;
    pcre2_match_data *result;
    const PCRE2_SIZE *bounds; /* the ovector of `result` */
    pcre2_jit_stack *stack;   /* NULL until a match outgrows PCRE2's default stack */
    size_t stack_size;
    bool has_interpreted;
    struct progress {
        size_t start, position, steps;
    } progress; /* of the present attempt, in a program with callouts */
};

static void *allocate(PCRE2_SIZE size, void *host)
{
    return pm_reallocate(host, NULL, size, 1);
}

static void release(void *block, void *host)
{
    pm_free(host, block);
}

/* ---- Compiling ---- */

static void free_code(void *code)
{
    pcre2_code_free(code);
}

static pm_status fail_to_compile(int code, pm_bytes pattern, size_t offset, pm_error *error)
{
    PCRE2_UCHAR reason[200];
    if (code == PCRE2_ERROR_HEAP_FAILED)
        return PM_NO_MEMORY;
    if (code == PCRE2_ERROR_PATTERN_TOO_LARGE)
        return PM_REFUSE(
            error, "the regular expression is beyond PCRE2's limit of 64 kB of code; lower the "
                   "count of a repeated group, or put alternatives into a pm_patterns table");
    (void)pcre2_get_error_message(code, reason, sizeof reason);
    return PM_FAIL(error, "regular expression at position %zu%s: %s",
                   pm_position_of(pattern, pm_min(offset, pattern.size)),
                   offset >= pattern.size ? ", the end" : "", (const char *)reason);
}

static size_t size_of(const pcre2_code *code, uint32_t what)
{
    size_t size = 0;
    (void)pcre2_pattern_info(code, what, &size);
    return size;
}

pm_status pm_program_compile(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                             const struct pm_program **program, pm_error *error)
{
    uint32_t options = PCRE2_NEVER_BACKSLASH_C |
                       (flags & PM_PROGRAM_ANCHORED ? PCRE2_ANCHORED : PCRE2_USE_OFFSET_LIMIT) |
                       (flags & PM_PROGRAM_UTF8 ? PCRE2_UTF : PCRE2_NEVER_UTF) |
                       (flags & PM_PROGRAM_ANY_CASE ? PCRE2_CASELESS : 0) |
                       (flags & PM_PROGRAM_NO_START_OPT ? PCRE2_NO_START_OPTIMIZE : 0) |
                       (flags & PM_PROGRAM_EXTENDED ? PCRE2_EXTENDED : 0) |
                       (flags & PM_PROGRAM_CALLOUTS ? PCRE2_AUTO_CALLOUT : 0);
    struct pm_program *made = PM_NEW(arena, struct pm_program, 1);
    if (!made)
        return PM_NO_MEMORY;
    pcre2_general_context *memory =
        pcre2_general_context_create(allocate, release, (void *)arena->host);
    pcre2_compile_context *context = memory ? pcre2_compile_context_create(memory) : NULL;
    int failure = PCRE2_ERROR_HEAP_FAILED;
    PCRE2_SIZE offset = 0;
    if (context)
        made->code = pcre2_compile(pattern.data, pattern.size, options, &failure, &offset, context);
    pcre2_compile_context_free(context);
    pcre2_general_context_free(memory);
    if (!made->code)
        return fail_to_compile(failure, pattern, offset, error);
    PM_TRY(pm_arena_adopt(arena, made->code, free_code));

    /* Where the system allows no new machine code, the interpreter gives the same answers. */
    made->has_jit =
        flags & PM_PROGRAM_JIT &&
        pcre2_jit_compile(made->code, PCRE2_JIT_COMPLETE | PCRE2_JIT_PARTIAL_HARD) == 0 &&
        size_of(made->code, PCRE2_INFO_JITSIZE) > 0;
    arena->footprint +=
        size_of(made->code, PCRE2_INFO_SIZE) + size_of(made->code, PCRE2_INFO_JITSIZE);
    (void)pcre2_pattern_info(made->code, PCRE2_INFO_MAXLOOKBEHIND, &made->look_behind);
    made->is_anchored = flags & PM_PROGRAM_ANCHORED;
    made->may_reset = memchr(pattern.data, 'K', pattern.size);
    *program = made;
    return PM_OK;
}

static int note_item(pcre2_callout_enumerate_block *item, void *sizes)
{
    enum { AUTOMATIC = 255 };
    if (item->next_item_length > 0)
        ((uint32_t *)sizes)[item->pattern_position] = (uint32_t)item->next_item_length;
    return item->callout_number != AUTOMATIC;
}

/* PCRE2 10.45 and 10.46 put the tables of large Unicode classes between the names and the code,
 * and pcre2_callout_enumerate reads those as code. It then misses all items, or crashes. The code
 * of those versions ends with the distance back to its start, and one more byte. */
static bool can_list_items(const struct pm_program *program)
{
    char version[64] = "";
    (void)pcre2_config(PCRE2_CONFIG_VERSION, version);
    if (strncmp(version, "10.45", 5) != 0 && strncmp(version, "10.46", 5) != 0)
        return true;
    const uint8_t *names = NULL;
    uint32_t name_count = 0, name_size = 0, link_size = 0;
    (void)pcre2_pattern_info(program->code, PCRE2_INFO_NAMETABLE, &names);
    (void)pcre2_pattern_info(program->code, PCRE2_INFO_NAMECOUNT, &name_count);
    (void)pcre2_pattern_info(program->code, PCRE2_INFO_NAMEENTRYSIZE, &name_size);
    (void)pcre2_config(PCRE2_CONFIG_LINKSIZE, &link_size);
    const uint8_t *closing =
        (const uint8_t *)program->code + size_of(program->code, PCRE2_INFO_SIZE) - link_size - 2;
    size_t distance = 0;
    for (size_t i = 1; i <= link_size; i++)
        distance = distance << 8 | closing[i];
    return (size_t)(closing - names) == distance + (size_t)name_count * name_size;
}

pm_status pm_program_list_items(const struct pm_program *program, uint32_t *sizes)
{
    if (!can_list_items(program))
        return PM_DONE;
    return pcre2_callout_enumerate(program->code, note_item, sizes) == 0 ? PM_OK : PM_INVALID;
}

/* ---- Running ---- */

/* The callout: it enforces the step limit and polls the host. A failed comparison may have read any
 * number of letters without moving, so the meter is charged by the text's size. */
static int count_step(pcre2_callout_block *step, void *context)
{
    enum { STEPS_OF_AN_ITEM = 2, LETTERS_IN_A_STEP = 16 };
    struct pm_runner *runner = context;
    if (runner->progress.start != step->start_match)
        runner->progress = (struct progress){step->start_match, step->start_match, 0};
    runner->progress.steps +=
        STEPS_OF_AN_ITEM +
        pm_sub_sat(step->current_position, runner->progress.position) / LETTERS_IN_A_STEP;
    runner->progress.position = step->current_position;
    if (runner->progress.steps > runner->steps)
        return PCRE2_ERROR_MATCHLIMIT;
    return pm_meter_spend(runner->meter, 64 + step->subject_length / 64) == PM_OK
               ? 0
               : PCRE2_ERROR_CALLOUT;
}

struct pm_runner *pm_runner_new(struct pm_meter *meter)
{
    struct pm_runner *runner = pm_allocate(meter->host, 1, sizeof *runner);
    if (!runner)
        return NULL;
    runner->meter = meter;
    runner->last_start = PCRE2_UNSET;
    runner->memory = pcre2_general_context_create(allocate, release, (void *)meter->host);
    runner->context = runner->memory ? pcre2_match_context_create(runner->memory) : NULL;
    if (!runner->context) {
        pm_runner_free(runner);
        return NULL;
    }
    (void)pcre2_set_callout(runner->context, count_step, runner);
    (void)pcre2_set_heap_limit(runner->context, PM_LARGEST_REGEX_STACK / 1024);
    (void)pcre2_set_depth_limit(runner->context, UINT32_MAX);
    return runner;
}

static void replace_stack(struct pm_runner *runner, size_t size)
{
    enum { FIRST_SIZE = 1 << 15 };
    pcre2_jit_stack_free(runner->stack);
    runner->stack = size ? pcre2_jit_stack_create(FIRST_SIZE, size, runner->memory) : NULL;
    runner->stack_size = runner->stack ? size : 0;
    pcre2_jit_stack_assign(runner->context, NULL, runner->stack);
}

void pm_runner_shrink(struct pm_runner *runner)
{
    if (runner->stack)
        replace_stack(runner, 0);
    if (runner->has_interpreted) { /* the interpreter keeps its stack with the result */
        pcre2_match_data_free(runner->result);
        runner->result = NULL;
        runner->has_interpreted = false;
    }
}

void pm_runner_free(struct pm_runner *runner)
{
    if (!runner)
        return;
    pcre2_jit_stack_free(runner->stack);
    pcre2_match_data_free(runner->result);
    pcre2_match_context_free(runner->context);
    pcre2_general_context_free(runner->memory);
    pm_free(runner->meter->host, runner);
}

PM_ALWAYS_INLINE int match(struct pm_runner *runner, const struct pm_program *program,
                           const struct pm_attempt *attempt)
{
    uint32_t options =
        PCRE2_NOTEMPTY | PCRE2_NO_UTF_CHECK | (attempt->is_cut ? PCRE2_PARTIAL_HARD : 0);
    runner->has_interpreted |= !program->has_jit;
    return (program->has_jit ? pcre2_jit_match : pcre2_match)(
        program->code, attempt->text.data, attempt->text.size, attempt->from,
        options | (program->has_jit ? 0 : PCRE2_NO_JIT), runner->result, runner->context);
}

PM_NOINLINE pm_status read_failure(int code, struct pm_attempt *attempt, pm_error *error)
{
    PCRE2_UCHAR reason[200];
    switch (code) {
    case PCRE2_ERROR_MATCHLIMIT:
        attempt->outcome = PM_NEEDS_MORE_STEPS;
        return PM_OK;
    case PCRE2_ERROR_JIT_STACKLIMIT:
    case PCRE2_ERROR_HEAPLIMIT:
        attempt->outcome = PM_NEEDS_MORE_STACK;
        return PM_OK;
    case PCRE2_ERROR_NOMEMORY:
        return PM_NO_MEMORY;
    case PCRE2_ERROR_CALLOUT:
        return PM_INTERRUPTED;
    default:
        (void)pcre2_get_error_message(code, reason, sizeof reason);
        return PM_FAIL(error, "the regular expression failed: %s", (const char *)reason);
    }
}

/* Sets only the limits that have changed, as the calls are costly beside a short match. */
static pm_status get_ready(struct pm_runner *runner, const struct pm_program *program,
                           const struct pm_attempt *attempt)
{
    size_t last_start = program->is_anchored ? PCRE2_UNSET : attempt->until - 1;
    if (runner->last_start != last_start)
        (void)pcre2_set_offset_limit(runner->context, runner->last_start = last_start);
    if (runner->steps != attempt->steps)
        (void)pcre2_set_match_limit(runner->context, runner->steps = attempt->steps);
    if (!runner->result && (runner->result = pcre2_match_data_create(1, runner->memory)))
        runner->bounds = pcre2_get_ovector_pointer(runner->result);
    return runner->result ? PM_OK : PM_NO_MEMORY;
}

PM_NOINLINE int match_with_more_stack(struct pm_runner *runner, const struct pm_program *program,
                                      const struct pm_attempt *attempt)
{
    enum { SMALL_STACK = 1 << 20, GROWTH = 32 };
    int code = PCRE2_ERROR_JIT_STACKLIMIT;
    while (code == PCRE2_ERROR_JIT_STACKLIMIT && runner->stack_size < PM_LARGEST_REGEX_STACK) {
        replace_stack(runner, pm_max(runner->stack_size * GROWTH, SMALL_STACK));
        code = runner->stack ? match(runner, program, attempt) : PCRE2_ERROR_NOMEMORY;
    }
    return code;
}

pm_status pm_runner_run(struct pm_runner *runner, const struct pm_program *program,
                        struct pm_attempt *attempt, pm_error *error)
{
    PM_ASSERT(attempt->from < attempt->until && attempt->until <= attempt->text.size);
    PM_TRY(get_ready(runner, program, attempt));
    runner->progress.start = SIZE_MAX;
    int code = match(runner, program, attempt);
    if (code == PCRE2_ERROR_JIT_STACKLIMIT)
        code = match_with_more_stack(runner, program, attempt);
    attempt->outcome = PM_NO_MATCH;
    if (code < 0 && code != PCRE2_ERROR_PARTIAL)
        return code == PCRE2_ERROR_NOMATCH ? PM_OK : read_failure(code, attempt, error);
    attempt->began = attempt->start = runner->bounds[0];
    attempt->end = runner->bounds[1];
    if (code >= 0 && program->may_reset)
        attempt->began = pcre2_get_startchar(runner->result);
    if (attempt->began < attempt->until)
        attempt->outcome = code < 0 ? PM_NEEDS_MORE_TEXT : PM_MATCH;
    return PM_OK;
}

#else

pm_status pm_program_compile(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                             const struct pm_program **program, pm_error *error)
{
    (void)arena, (void)pattern, (void)flags, (void)program;
    return PM_FAIL(error, "this build has no 'regex'; install libpcre2-dev, and build again "
                          "(sqlite-pm.c also needs -DPM_HAVE_PCRE2)");
}

/* Without a program, none of these is reached. */

pm_status pm_program_list_items(const struct pm_program *program, uint32_t *sizes)
{
    (void)program, (void)sizes;
    return PM_DONE;
}

struct pm_runner *pm_runner_new(struct pm_meter *meter)
{
    (void)meter;
    return NULL;
}

void pm_runner_free(struct pm_runner *runner)
{
    (void)runner;
}

void pm_runner_shrink(struct pm_runner *runner)
{
    (void)runner;
}

pm_status pm_runner_run(struct pm_runner *runner, const struct pm_program *program,
                        struct pm_attempt *attempt, pm_error *error)
{
    (void)runner, (void)program, (void)attempt, (void)error;
    return PM_NO_MEMORY;
}

#endif
