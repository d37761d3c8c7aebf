/* See check.h. */
#include "support/check.h"
#include "simd/kernels.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

extern const struct pm_kernels emulated_avx512;

static int passes, failures;

void check(bool passed, const char *name_format, ...)
{
    passes += passed;
    if (passed)
        return;
    failures++;
    va_list arguments;
    va_start(arguments, name_format);
    printf("FAILED ");
    vprintf(name_format, arguments);
    printf("\n");
    va_end(arguments);
}

int finish_checks(void)
{
    printf("%d passed, %d failed\n", passes, failures);
    return failures > 0;
}

void give_up(const char *what)
{
    printf("cannot go on: %s\n", what);
    exit(2);
}

size_t hosts_to_test(pm_host hosts[MOST_HOSTS])
{
    static const char *const names[MOST_HOSTS] = {"avx512", "avx2",    "sse2",
                                                  "neon",   "simd128", "portable"};
    size_t count = 0;
    for (size_t i = 0; i < MOST_HOSTS; i++) {
        pm_error error;
        require(pm_host_init(&hosts[count], &error) == PM_OK &&
                    pm_kernels_choose(names[i], &hosts[count].kernels, &error) == PM_OK,
                "choosing an instruction set");
#if !defined(__wasm__)
        if (i == 0 && strcmp(hosts[0].kernels->name, names[0]) != 0)
            hosts[0].kernels = &emulated_avx512;
#endif
        count += strcmp(hosts[count].kernels->name, names[i]) == 0;
    }
    return count;
}

size_t random_below(size_t limit)
{
    static uint64_t state = 20240229;
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(state >> 33) % limit;
}

size_t random_between(size_t least, size_t most)
{
    return least + random_below(most - least + 1);
}

void fill_random(uint8_t *text, size_t size, const char *alphabet)
{
    size_t letters = strlen(alphabet);
    for (size_t i = 0; i < size; i++)
        text[i] = letters ? (uint8_t)alphabet[random_below(letters)] : (uint8_t)random_below(256);
}

void fill_periodic(uint8_t *text, size_t size, const char *alphabet, size_t period, size_t flaws)
{
    fill_random(text, pm_min(period, size), alphabet);
    for (size_t i = period; i < size; i++)
        text[i] = text[i - period];
    for (size_t i = 0; i < flaws && size > 0; i++)
        fill_random(text + random_below(size), 1, alphabet);
}

void draw_pattern(uint8_t *pattern, size_t length, pm_bytes text, const char *alphabet)
{
    fill_random(pattern, length, alphabet);
    if (length <= text.size && random_below(8)) {
        size_t last = text.size - length;
        memcpy(pattern,
               (const uint8_t *)text.data + (random_below(4) ? random_below(last + 1) : last),
               length);
    }
    if (random_below(3) == 0)
        fill_random(pattern + random_below(length), 1, alphabet);
}

pm_bytes guarded_copy(pm_bytes text)
{
    static uint8_t *mapping;
    static size_t mapped;
    if (mapping)
        munmap(mapping, mapped);
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (text.size / page + 1) * page;
    mapped = room + 2 * page;
    mapping = mmap(NULL, mapped, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(mapping != MAP_FAILED && mprotect(mapping + page, room, PROT_READ | PROT_WRITE) == 0,
            "mapping pages");
    uint8_t *copy = mapping + page + (random_below(4) ? room - text.size : 0);
    memcpy(copy, text.data, text.size);
    require(mprotect(mapping + page, room, PROT_READ) == 0, "protecting pages");
    return (pm_bytes){copy, text.size};
}
