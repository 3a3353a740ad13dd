// Resolves names, infers types and turns the syntax tree into the typed tree.
#ifndef MOCHI_CHECK_CHECK_H
#define MOCHI_CHECK_CHECK_H

#include "syntax/loader.h"
#include "typed/typed.h"

// Errors go to diag.h; after one, the tree must not be used.
Program *check_program(const AstProgram *ast);

// Instantiations and library functions have no body until this is called. It may report errors, does nothing the
// second time, and leaves a primitive alone. The types in a body still need type_erased, after which a conversion
// may be from a type to itself.
void check_body(Function *function);

#endif
