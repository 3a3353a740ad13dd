// Whole-program facts about variables, in-out parameters and effects, and the warnings that follow from them.
// Errors and warnings go to diag.h.
#ifndef MOCHI_FLOW_FLOW_H
#define MOCHI_FLOW_FLOW_H

#include "typed/typed.h"

// Checks effects, unused variables and control flow. It comes before mono/, while queries are still as written.
void review_program(Program *program);

// Fills in what typed.h and type.h mark as found by flow/.
void analyse_flow(Program *program);

#endif
