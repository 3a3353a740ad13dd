// Which functions each value may hold, anywhere inside it. The order of statements is ignored, and so is which field or
// element holds the function; but values that never meet are kept apart, whatever their types.
#ifndef MOCHI_FLOW_FUNCTION_VALUES_H
#define MOCHI_FLOW_FUNCTION_VALUES_H

#include "support/table.h"
#include "typed/typed.h"

// Each set is of the EXPR_FUNCTION nodes that made the values.
typedef struct {
    Table sets, holding_types;

    Function *function;
    bool has_grown;
} FunctionValues;

FunctionValues *find_function_values(const Program *program);

Exprs functions_in_variable(FunctionValues *values, const Variable *variable);
Exprs functions_in_result(FunctionValues *values, const Function *function);
Exprs functions_bound_by(FunctionValues *values, const Expr *closure); // in a partial call's arguments
Exprs functions_sent(FunctionValues *values);                          // through any channel or stream

#endif
