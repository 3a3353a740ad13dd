// Expressions: the dispatch on their kind, and where their values go.
#ifndef MOCHI_LOWER_EXPR_H
#define MOCHI_LOWER_EXPR_H

#include "lower/lowering.h"

// Where an expression's value goes. Each branch of an `if` or `match` delivers its own value there.
typedef struct {
    Local *local; // takes the value,
    bool returns; // or the function returns it; with neither, it is discarded
} Sink;
#define DISCARD ((Sink){0})
Value *lower_value(const Expr *expr);
void lower_into(const Expr *expr, Sink sink);
void deliver(Value *value, Sink sink);

#endif
