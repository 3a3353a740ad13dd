// Resolves names, infers types, and turns the syntax tree into the typed tree.
//
// The checker walks the syntax once from the top, passing down a *hint*: the type that the place wants, if it is known.
// Each check_… function returns a finished typed node, with its sugar removed and its conversions written out. After a
// mistake it returns a node of TYPE_INVALID, which fits everywhere, so one mistake gives one error.
//
// There are no type variables to unify. Where a later use decides a type, as in
//
//     var xs = []
//     push(xs, 1)
//
// the checker notes what it has learnt, throws the attempt away, and checks the function again. A generic function is
// also simply checked again, once for each list of type arguments, when mono/ asks for its body.
//
// names/        scopes, declarations, written types, the prelude
// inference/    which types fit which, what later uses decide, narrowing
// expressions/, patterns/, calls/, functions/, statements/     one file for each form
// features/     queries, rules, data files, agents, models and other languages, each reduced to the core
#ifndef MOCHI_CHECK_H
#define MOCHI_CHECK_H

#include "syntax/loader.h"
#include "typed/mentions.h"
#include "typed/typed.h"

// Errors go to diag.h; after one, the tree must not be used.
Program *check_program(const AstProgram *ast);

// Sets program->exports, for a library that has this name unless its package has one.
void check_exports(Program *program, Name name);

// Instantiations and library functions have no body until this is called. It may report errors, does nothing the
// second time, and leaves a primitive alone. The types in a body still need type_erased, after which a conversion
// may be from a type to itself.
void check_body(Function *function);

// For editors: start before check_program, and finish after the last stage that is run, errors or not. The placeholder
// may be null; it is a name that stands in the text where the user wants to know what could.
void start_name_index(Name placeholder);
NameIndex finish_name_index(void);

#endif
