// Optimisations that a C compiler cannot make for us, because they rest on what Mochi's values mean, and the plain ones
// that tcc does not make at all. They run before own/, while every value is still an independent copy, so no pass has
// counts to keep right.
//
// Functions are taken callees first, so that what is inlined has been optimised already. Each is simplified in one
// forward walk, loses its dead code, and has its tail calls turned into a loop. Last, innermost loops get their fast
// versions.
#ifndef MOCHI_OPT_OPT_H
#define MOCHI_OPT_OPT_H

struct IrProgram;

void optimise(struct IrProgram *program);

#endif
