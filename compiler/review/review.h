// Reads the program as it was written, and reports what is well typed and still wrong: an effect that an annotation
// or a query forbids, a variable that nothing reads, code that cannot run.
//
// It comes before mono/ because it must see each function once, whether or not anything calls it, and each query while
// its clauses are still apart. It changes nothing. Errors and warnings go to diag.h.
#ifndef MOCHI_REVIEW_H
#define MOCHI_REVIEW_H

#include "typed/typed.h"

void review_program(Program *program);

#endif
