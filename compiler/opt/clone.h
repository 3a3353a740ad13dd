// Copies statements, for inlining and for versions of a loop.
#ifndef MOCHI_OPT_CLONE_H
#define MOCHI_OPT_CLONE_H

#include "ir/build.h"

// How a callee's body joins its caller. Without an exit, returns and sites stay as they are.
typedef struct {
    Instr *exit;   // the block that a return leaves
    Local *result; // which takes what is returned
    Site *site;
} CallSite;

// Adds the copy at the builder. Each local that has a replacement is replaced.
void clone_block(Block block, CallSite call);

// Makes a like local in the builder's function, as the replacement.
Local *clone_local(Local *local);

#endif
