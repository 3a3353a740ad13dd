// Optimisations that a C compiler cannot make for us, and the plain ones that tcc does not make at all.
#ifndef MOCHI_OPT_OPT_H
#define MOCHI_OPT_OPT_H

struct IrProgram;

void optimise(struct IrProgram *program);

#endif
