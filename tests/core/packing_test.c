/* The packer, fed in random parts, against itself fed at once and against the letters. */
#include "packed/packing.h"
#include "support/check.h"

enum { MOST_LETTERS = 400, CASES = 3000 };

/* Runs of all kinds, so that parts end within them. */
static size_t draw_letters(uint8_t *letters)
{
    static const char *const alphabets[] = {"ACGT", "ACGT", "acgt", "N", "n", "ACGU", "Ry*\xff"};
    size_t size = 0, wanted = 1 + random_below(MOST_LETTERS);
    while (size < wanted) {
        const char *alphabet = alphabets[random_below(PM_COUNT_OF(alphabets))];
        for (size_t run = 1 + random_below(60); run > 0 && size < wanted; run--)
            letters[size++] = (uint8_t)alphabet[random_below(strlen(alphabet))];
    }
    return size;
}

static pm_bytes pack_more(struct pm_packer *packer, const uint8_t *letters, size_t size)
{
    pm_bytes stored = {NULL, 0};
    require(pm_buffer_append(&packer->letters, letters, size) == PM_OK &&
                pm_packer_finish(packer, &stored) == PM_OK,
            "packing");
    return stored;
}

static bool parts_agree(struct pm_packer *in_parts, struct pm_packer *at_once)
{
    uint8_t letters[MOST_LETTERS], unpacked[MOST_LETTERS];
    size_t size = draw_letters(letters);
    pm_packer_clear(in_parts);
    for (size_t done = 0, part; done < size; done += part) {
        part = 1 + random_below(pm_min(size - done, 50));
        pm_bytes stored = pack_more(in_parts, letters + done, part);
        struct pm_packed packed;
        pm_packer_clear(at_once);
        if (!pm_bytes_equal(stored, pack_more(at_once, letters, done + part)) ||
            !pm_packed_open(stored, &packed) || packed.count != done + part)
            return false;
        pm_unpack(&packed, 0, packed.count, unpacked);
        if (memcmp(unpacked, letters, packed.count) != 0)
            return false;
    }
    return true;
}

int main(void)
{
    pm_host host;
    pm_error error;
    require(pm_host_init(&host, &error) == PM_OK, "making a host");
    struct pm_packer in_parts = pm_packer_new(&host, true), at_once = pm_packer_new(&host, true);
    size_t agreed = 0;
    while (agreed < CASES && parts_agree(&in_parts, &at_once))
        agreed++;
    check(agreed == CASES, "packing in parts, case %zu", agreed);
    pm_packer_free(&in_parts);
    pm_packer_free(&at_once);
    return finish_checks();
}
