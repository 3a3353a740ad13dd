// Functions. Each local function is lifted to the top level, taking what it captures as leading parameters.
#ifndef MOCHI_LOWER_FUNCTIONS_FUNCTION_H
#define MOCHI_LOWER_FUNCTIONS_FUNCTION_H

#include "lower/lowering.h"

IrFunction *declare_function(Function *function); // its body is lowered in its turn
void lower_function(Function *function);
Local *add_ir_parameter(LocalKind kind, Name name, Type *type);
Value *add_site_parameter(void);

// For a function that lowering makes: begin, add its parameters and statements, then end.
typedef struct {
    Builder builder;
    Frame frame;
} Interrupted;
Interrupted begin_function(const char *stem, Type *result);
IrFunction *end_function(Interrupted interrupted);

// A key for Lowering.generated, so that each such function is made once.
Name generated_key(const char *purpose, const void *a, const void *b, int number);

#endif
