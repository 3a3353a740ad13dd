// Checks the IR's types, scopes and jumps, so that a fault of ours is caught before it becomes wrong C.
#ifndef MOCHI_IR_VERIFY_H
#define MOCHI_IR_VERIFY_H

struct IrProgram;

// Calls internal_error, naming the pass that ran last, on the first fault.
void ir_verify(struct IrProgram *program, const char *after_pass);

#endif
