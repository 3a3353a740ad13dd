// A match becomes a decision tree, which asks each question at most once on any way through. Each arm starts as a row
// of tests. The tree asks the first test of the first row, and goes on, for each answer, with the rows that are still
// possible. An arm that several leaves reach is lowered once, and they jump to it.
#ifndef MOCHI_LOWER_CONTROL_MATCH_H
#define MOCHI_LOWER_CONTROL_MATCH_H

#include "lower/expr.h"
#include "lower/lowering.h"

void lower_match(const Expr *expr, Sink sink);
Value *made_variant(Value *variant); // in the box of a subject, if one can be spared

#endif
