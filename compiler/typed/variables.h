// The variables that an expression uses.
#ifndef MOCHI_TYPED_VARIABLES_H
#define MOCHI_TYPED_VARIABLES_H

#include "support/diag.h"
#include "typed/typed.h"

// The variables that it uses and does not declare, each once. Those that its lambdas use are among them.
Variables free_variables(Expr *expr);

bool has_variable(Variables variables, const Variable *variable);
bool shares_variable(Variables some, Variables others);

// Changes its uses, those in lambdas too, and its EXPR_LET.
void rename_variable(Expr *tree, Variable *from, Variable *to);

// Offers `var` in place of the `let` before its name.
void fix_with_var(Diag *report, const Variable *variable);

#endif
