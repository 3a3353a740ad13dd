// What an expression may do, which decides where the plan of a query may run it.
#ifndef MOCHI_CHECK_QUERY_SURVEY_H
#define MOCHI_CHECK_QUERY_SURVEY_H

#include "typed/typed.h"

// Overflow does not count as failure: no condition guards against it in practice, and it would pin every sum.
typedef enum {
    HAZARD_NONE,
    HAZARD_FAILS, // it may raise an error, or never end
    HAZARD_ACTS,  // it may have an effect, or change a variable
} Hazard;

Hazard hazard_of(Expr *expr);

#endif
