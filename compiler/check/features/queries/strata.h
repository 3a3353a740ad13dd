// Orders the relations so that each is complete before a rule asks what it lacks.
#ifndef MOCHI_CHECK_QUERIES_STRATA_H
#define MOCHI_CHECK_QUERIES_STRATA_H

#include "typed/rules.h"

// Sets each relation's stratum, or reports a cycle through a `not`.
void stratify(const Rules *rules);

#endif
