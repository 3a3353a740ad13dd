// The IR as text, for --emit=ir.
#ifndef MOCHI_IR_PRINT_H
#define MOCHI_IR_PRINT_H

struct IrProgram;

const char *ir_print(struct IrProgram *program);

#endif
