/* Holds a hit's CIGAR and its three lines to the text, the pattern and the limits. */
#ifndef TESTS_SUPPORT_REPLAY_H
#define TESTS_SUPPORT_REPLAY_H

#include "support/contract.h"

/* Writes the three lines that go with the CIGAR to `lines`, which has room. False if the CIGAR is
 * no alignment of the hit. */
bool replay_cigar(const struct search *search, struct text text, const pm_hit *hit, pm_bytes cigar,
                  struct text *lines);

#endif
