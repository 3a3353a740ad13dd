// What an expression uses and what it may do, which decides where the plan of a query may run it.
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

// The variables that it uses and does not declare, each once. Those that its lambdas use are among them.
Variables free_variables(Expr *expr);

bool has_variable(Variables variables, const Variable *variable);
bool shares_variable(Variables some, Variables others);

// Changes its uses, those in lambdas too, and its EXPR_LET.
void rename_variable(Expr *tree, Variable *from, Variable *to);

#endif
