// Calls of the runtime, and the statements that raise errors.
#ifndef MOCHI_LOWER_RUNTIME_CALL_H
#define MOCHI_LOWER_RUNTIME_CALL_H

#include "lower/lowering.h"

Value *site_here(void);
Site *trace_here(void);
Value *call_runtime(const char *symbol, Type *result, Operands arguments);
Value *call_failing(const char *symbol, Type *result, Operands arguments);
Value *call_filling(const char *symbol, Type *result, Operands arguments); // can fail; gives its result by address
void update_list(const char *symbol, Value *list, Operands arguments);
Value *call_primitive(const Function *primitive, Values arguments);
Value *checked(ValueKind kind, Type *type, Value *left, Value *right);
void raise_if(Value *test, const char *symbol, Operands arguments);
void raise_message_if(Value *test, int code, const char *message);
#define DESCRIPTOR(type) READ(value_descriptor(type))

#endif
