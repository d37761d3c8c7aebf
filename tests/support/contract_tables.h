/* The part of the contract that needs whole tables of edits: gaps, anchors and partial hits. */
#ifndef TESTS_SUPPORT_CONTRACT_TABLES_H
#define TESTS_SUPPORT_CONTRACT_TABLES_H

#include "support/contract.h"

/* Adds the rows of the plus strand, in any order. The search has no percentages. */
void find_by_tables(const struct search *search, struct text text, struct hits *hits);

#endif
