// Which nodes of the typed tree can raise an error by themselves.
#ifndef MOCHI_TYPED_FAILURE_H
#define MOCHI_TYPED_FAILURE_H

#include "typed/typed.h"

// Apart from its operands, the functions that it calls, and overflow.
bool step_may_fail(Expr *expr);

#endif
