// Whole-program facts about variables, in-out parameters and effects, and the warnings that follow from them.
#ifndef MOCHI_FLOW_FLOW_H
#define MOCHI_FLOW_FLOW_H

#include "check/typed.h"

// Fills in what typed.h and type.h mark as found by flow/. Errors and warnings go to diag.h.
void analyse_flow(Program *program);

#endif
