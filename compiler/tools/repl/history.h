// The entries that have run, and the packages that they imported, as they were then.
#ifndef MOCHI_TOOLS_REPL_HISTORY_H
#define MOCHI_TOOLS_REPL_HISTORY_H

#include "support/compilation.h"
#include "syntax/loader.h"

typedef struct {
    Compilation *home; // which holds it
    VEC(struct PastPackage *) packages;
    int source_count;
} History;

// The session so far and then this entry, in the compilation at work. Errors in loading it are reported.
AstProgram *continue_history(const History *history, AstPackage *entry);

// Takes in what is new in such a program.
void add_to_history(History *history, const AstProgram *session);

#endif
