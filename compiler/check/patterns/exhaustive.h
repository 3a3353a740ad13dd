// Finds the cases that a match leaves out, and the arms that it can never take.
#ifndef MOCHI_CHECK_EXHAUSTIVE_H
#define MOCHI_CHECK_EXHAUSTIVE_H

#include "typed/typed.h"

// Takes an EXPR_MATCH whose patterns fit its subject, and reports a missing variant and each unreachable arm.
// Returns whether some arm takes every value: a match over literals need not, and fails at run time instead.
bool check_exhaustive(const Expr *match);

#endif
