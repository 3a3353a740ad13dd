// Appends statements to a block. The builder is a cursor: a function, a block in it, and the source span that new
// statements get. What follows a jump is dropped, so a caller need not ask whether its code can be reached.
#ifndef MOCHI_IR_BUILD_H
#define MOCHI_IR_BUILD_H

#include "ir/ir.h"
#include "support/compilation.h"

typedef struct Builder {
    IrProgram *program;
    IrFunction *function;
    Block *block;
    Span span;
} Builder;

// Exists from ir_start_program on.
static inline Builder *builder(void) { return current_compilation->builder; }

#define READ(value) ((Operand){USE_READ, (value)})
#define ADDRESS(value) ((Operand){USE_ADDRESS, (value)})
#define CONSUME(value) ((Operand){USE_CONSUME, (value)})
#define CHANGE(value) ((Operand){USE_CHANGE, (value)})
#define OPERANDS(...) VEC_OF(Operands, __VA_ARGS__)

// Runs the next statement with the builder pointing at another block. Do not jump out of it.
#define WITHIN(inner) for (Block *outer_ = ir_enter(inner); outer_; builder()->block = outer_, outer_ = NULL)
Block *ir_enter(Block *block);

// Both forget where the builder was.
void ir_start_program(IrProgram *program);
void ir_start_function(IrFunction *function);

Local *ir_local(LocalKind kind, Name name, Type *type);
Local *ir_temporary(Type *type);

// Whether control never reaches the end of it.
bool block_diverges(Block block);
static inline bool ir_is_dead(void) { return block_diverges(*builder()->block); }

Instr *ir_append(Instr *instr);
Instr *ir_add(InstrKind kind, Local *result, Operands operands);
void ir_splice(Block block);

void ir_set(Local *local, Value *value);
void ir_assign(Value *path, Value *value);
Value *ir_copy(Value *value); // into a new temporary
Value *ir_atom(Value *value); // the same, unless it is an atom
void ir_unshare(Value *path);

// These return the statement, whose blocks the caller fills.
Instr *ir_if(Value *test);
Instr *ir_loop(void);
Instr *ir_for(Local *counter, Value *from, Value *to);

// A block is filled first and added afterwards, when it is known whether anything breaks from it.
Instr *ir_new_block(void);
void ir_break(Instr *block);
void ir_finish_block(Instr *block);

#endif
