/* Small helpers that every part of the core uses. */
#ifndef PM_BASE_COMMON_H
#define PM_BASE_COMMON_H

#include "pm.h"

#include <string.h>

/* States an invariant. Only the builds for tests check it, since a failure ends the process. */
#if defined(PM_ASSERTIONS)
#include <assert.h>
#define PM_ASSERT(condition) assert(condition)
#else
#define PM_ASSERT(condition) ((void)(0 && (condition)))
#endif

#define PM_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For functions that are specialised by inlining them with constant arguments. */
#define PM_ALWAYS_INLINE static inline __attribute__((always_inline))

/* Keeps a rare path out of its caller, whose common path then needs fewer registers. */
#define PM_NOINLINE static __attribute__((noinline))

#if defined(__MINGW32__) && !defined(__clang__)
/* To this compiler `printf` means Microsoft's old one, which is not the one that is called. */
#define PM_PRINTF(index) __attribute__((format(gnu_printf, index, (index) + 1)))

/* It also spills wide vectors with aligned moves to a stack that it has not aligned (GCC bug
 * 54412). So have the assembler write unaligned ones, which are as fast. */
__asm__(".ifndef .Lpm_moves_are_unaligned\n"
        ".set .Lpm_moves_are_unaligned, 1\n"
        ".irp kind, ps, pd\n"
        ".macro vmova\\kind operands:vararg\n vmovu\\kind \\operands\n .endm\n"
        ".endr\n"
        ".irp bits, , 32, 64\n"
        ".macro vmovdqa\\bits operands:vararg\n vmovdqu\\bits \\operands\n .endm\n"
        ".endr\n"
        ".endif");
#else
#define PM_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))
#endif

/* Returns from the calling function unless `call` gives PM_OK. */
#define PM_TRY(call)                                                                               \
    do {                                                                                           \
        pm_status tried = (call);                                                                  \
        if (tried != PM_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

static inline size_t pm_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t pm_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* a - b, or 0 if b is the larger. */
static inline size_t pm_sub_sat(size_t a, size_t b)
{
    return a > b ? a - b : 0;
}

/* -1, 0 or 1, as a comparison function for qsort returns. */
static inline int pm_compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static inline size_t pm_round_up(size_t number, size_t unit)
{
    return (number + unit - 1) / unit * unit;
}

/* The index of the lowest set bit; there must be one. */
static inline size_t pm_lowest_bit(uint64_t bits)
{
    PM_ASSERT(bits != 0);
    return (size_t)__builtin_ctzll(bits);
}

/* The index of the highest set bit; there must be one. */
static inline unsigned pm_top_bit(uint64_t bits)
{
    return 63 - (unsigned)__builtin_clzll(bits);
}

/* A word whose lowest `count` bits are set. */
static inline uint64_t pm_low_bits(size_t count)
{
    return count >= 64 ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

/* Eight bytes at any alignment, the first in the lowest bits on every CPU. */
static inline uint64_t pm_load64(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static inline void pm_store64(uint8_t *bytes, uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(bytes, &word, sizeof word);
}

static inline void pm_reverse_bytes(uint8_t *start, uint8_t *end)
{
    for (; end - start >= 16; start += 8, end -= 8) {
        uint64_t first = pm_load64(start), last = pm_load64(end - 8);
        pm_store64(start, __builtin_bswap64(last));
        pm_store64(end - 8, __builtin_bswap64(first));
    }
    while (end - start > 1) {
        uint8_t first = *start;
        *start++ = *--end;
        *end = first;
    }
}

static inline uint64_t pm_repeat_byte(uint8_t byte)
{
    return byte * UINT64_C(0x0101010101010101);
}

/* Prefetches the text 2 kB ahead, since the CPU's own prefetcher stops at every page. This is only
 * a hint: it reads nothing and cannot fault. */
static inline void pm_prefetch_ahead(const uint8_t *text)
{
    __builtin_prefetch((const void *)((uintptr_t)text + 2048));
}

/* Fibonacci hashing: the high bits of the result depend on all of `word`. */
static inline uint64_t pm_scramble(uint64_t word)
{
    return word * UINT64_C(0x9e3779b97f4a7c15);
}

/* How many leading bytes of `a` and `b` agree, at most `size`. */
static inline size_t pm_common_prefix(const uint8_t *a, const uint8_t *b, size_t size)
{
    size_t agreed = 0;
    for (; agreed + 8 <= size; agreed += 8) {
        uint64_t difference = pm_load64(a + agreed) ^ pm_load64(b + agreed);
        if (difference)
            return agreed + pm_lowest_bit(difference) / 8;
    }
    while (agreed < size && a[agreed] == b[agreed])
        agreed++;
    return agreed;
}

static inline pm_bytes pm_string_bytes(const char *string)
{
    return (pm_bytes){string, strlen(string)};
}

static inline bool pm_bytes_equal(pm_bytes a, pm_bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

/* <ctype.h> follows the host's locale; these know ASCII alone. */

static inline bool pm_is_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool pm_is_digit(uint8_t byte)
{
    return byte >= '0' && byte <= '9';
}

static inline uint8_t pm_to_lower(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte + ('a' - 'A')) : byte;
}

static inline uint8_t pm_to_upper(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z' ? (uint8_t)(byte - ('a' - 'A')) : byte;
}

static inline bool pm_is_letter(uint8_t byte)
{
    return pm_to_lower(byte) >= 'a' && pm_to_lower(byte) <= 'z';
}

static inline bool pm_is_among(uint8_t byte, const char *choices)
{
    return byte && strchr(choices, byte);
}

static inline pm_bytes pm_without_spaces(pm_bytes text)
{
    const uint8_t *bytes = text.data;
    size_t size = text.size;
    for (; size > 0 && pm_is_space(*bytes); size--)
        bytes++;
    while (size > 0 && pm_is_space(bytes[size - 1]))
        size--;
    return (pm_bytes){bytes, size};
}

/* 0 to 3 for A, C, G and T or U in either case; anything for other bytes. */
static inline uint8_t pm_base_code(uint8_t byte)
{
    return (byte >> 1 ^ byte >> 2) & 3;
}

#endif
