/* Random searches over all options, with texts in which they have hits. */
#ifndef TESTS_SUPPORT_RANDOM_SEARCH_H
#define TESTS_SUPPORT_RANDOM_SEARCH_H

#include "pattern/fast_paths.h"
#include "support/contract.h"

/* Draws the options, and with them fixed, a pattern of at most `longest` items. */
void draw_options(struct search *search, size_t most_errors);
void draw_items(struct search *search, size_t longest);

/* The length of a text, which is mostly one that can have a hit. */
size_t draw_length(const struct search *search, size_t least, size_t most);

/* Fills a text with letters that suit the search, and plants flawed copies of its pattern. */
void draw_text(const struct search *search, struct text text);
void plant(const struct search *search, struct text text);

/* Spell a search out. The results last until the next call. */
pm_bytes pattern_of(const struct search *search);
const char *options_of(const struct search *search);

bool is_handled_by(enum pm_path path, const struct search *search);

/* Writes the letters as UTF-8; `out` has room for 4 bytes each. */
pm_bytes encode(struct text text, uint8_t *out);

/* Overrules a pattern's own choice of whether to use bit planes, before its scan has built them.
 * They may get small batches, and seeds at no cost. */
void force_bitplanes(pm_pattern *pattern, bool by_bitplanes, size_t text_size);

/* Before its scan is made: gives lanes to a finished set that was too small for them, if they can
 * take all its members without seeds. Then has the set use its lanes on every text. */
void force_lanes(pm_set *set);

/* A store of a text in memory. */
struct pm_store store_of(pm_bytes text);

/* Whether the core gives the hits, letters and alignments of the contract. Prints the case if not.
 */
bool follows_contract(const pm_host *host, const struct search *search, struct text text,
                      size_t *hit_count);

#endif
