// The passes of review/, one a file. `written` is what written_functions gives.
#ifndef MOCHI_REVIEW_PASSES_H
#define MOCHI_REVIEW_PASSES_H

#include "typed/typed.h"

void check_effects(Functions written);
void warn_of_unused_variables(Functions written);
void warn_of_control_flow(const Function *function);

#endif
