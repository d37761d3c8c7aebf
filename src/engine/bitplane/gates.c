/* Which gates are chosen affects only speed. */
#include "engine/bitplane/internal.h"
#include "pattern/pigeonhole.h"

enum { LONGEST_END_GATE = 14 };

static const double rate_of_end_gate = 1.0 / 16;

static bool fits_band(const struct pm_target *target)
{
    return !target->gaps ||
           (target->gaps <= PM_WIDEST_BAND && target->errors >> PM_BAND_COUNTER_BITS == 0);
}

struct pm_gate pm_open_gate(const struct pm_target *target)
{
    bool at_start = target->gaps ? target->by_starts : target->exact_head >= target->exact_tail;
    size_t end = at_start ? 0 : target->length;
    return (struct pm_gate){end, end, 1};
}

struct pm_gate pm_end_gate(const struct pm_target *target)
{
    struct pm_gate open = pm_open_gate(target), gate = open;
    size_t exact = !target->errors ? target->length
                   : open.from     ? target->exact_tail
                                   : target->exact_head;
    while (gate.rate > rate_of_end_gate) {
        if (gate.until - gate.from == pm_min(exact, LONGEST_END_GATE) || !fits_band(target))
            return open;
        gate.rate *= pm_chance_of(target->bases[open.from ? --gate.from : gate.until++]);
    }
    return gate;
}

uint64_t pm_gate_key(const struct pm_target *target, struct pm_gate gate)
{
    uint64_t key = 1;
    for (size_t i = gate.from; i < gate.until; i++)
        key = key << PM_BASE_COUNT | target->bases[i];
    return key;
}

/* A code may match a letter that is no base, which can be in any bucket. So only bases count. */
static bool is_base(const void *bases, size_t position)
{
    return pm_is_definite(((const uint8_t *)bases)[position]);
}

static bool next_piece(const struct pm_target *target, size_t from, size_t until, size_t bases,
                       struct pm_gate *gate)
{
    struct pm_piece piece;
    if (!pm_next_piece((struct pm_piece_rule){is_base, target->bases, bases, PM_BUCKET_LETTERS},
                       from, until, &piece))
        return false;
    *gate = (struct pm_gate){piece.from, piece.until, 1.0 / (double)((size_t)1 << 2 * bases)};
    return true;
}

/* Cuts `count` pieces of so many bases, of which the first `longer` have one more. */
static bool cut(const struct pm_target *target, size_t count, size_t bases, size_t longer,
                struct pm_gate *pieces)
{
    for (size_t i = 0, from = 0; i < count; from = pieces[i++].until)
        if (!next_piece(target, from, target->length, bases + (i < longer), &pieces[i]))
            return false;
    return true;
}

size_t pm_piece_gates(const struct pm_target *target, struct pm_gate gates[PM_MOST_PIECES])
{
    size_t count = target->errors + 1, length = target->length;
    if (!fits_band(target))
        return 0;
    if (next_piece(target, 0, target->exact_head, PM_BUCKET_LETTERS, gates) ||
        next_piece(target, length - target->exact_tail, length, PM_BUCKET_LETTERS, gates))
        return 1;
    size_t bases = pm_min(length, count * PM_BUCKET_LETTERS); /* in all pieces */
    for (; bases >= 2 * count && count <= PM_MOST_PIECES; bases--)
        if (cut(target, count, bases / count, bases % count, gates))
            return count;
    return 0;
}

size_t pm_buckets_of(const struct pm_target *target, struct pm_gate piece,
                     uint8_t buckets[PM_BUCKETS])
{
    size_t count = 1;
    buckets[0] = 0;
    for (size_t i = 0, at = piece.from; i < PM_BUCKET_LETTERS; i++, at++) {
        if (at < piece.until && pm_is_definite(target->bases[at])) {
            for (size_t b = 0; b < count; b++)
                buckets[b] |= (uint8_t)(pm_lowest_bit(target->bases[at]) << 2 * i);
            continue;
        }
        for (size_t b = count; b < PM_BASE_COUNT * count; b++)
            buckets[b] = (uint8_t)(buckets[b % count] | b / count << 2 * i);
        count *= PM_BASE_COUNT;
    }
    return count;
}
