// Branches, loops, jumps and `try`.
#ifndef MOCHI_LOWER_CONTROL_CONTROL_H
#define MOCHI_LOWER_CONTROL_CONTROL_H

#include "lower/expr.h"
#include "lower/lowering.h"

void lower_if(const Expr *expr, Sink sink);
Value *lower_logic(const Expr *expr);
void lower_loop(const Expr *expr);
void lower_jump(const Expr *expr);
void lower_try(const Expr *expr);
void lower_return(Value *value);

// Statements that are added between these two run `tidy` when an error passes through them.
typedef struct {
    Instr *instr;
    Block *outer;
} Protection;
Protection begin_protection(void);
void end_protection(Protection protection, void (*tidy)(void *context), void *context);

#endif
