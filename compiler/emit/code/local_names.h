// A variable keeps the user's name where C allows, and a temporary is named after what it holds.
#ifndef MOCHI_EMIT_CODE_LOCAL_NAMES_H
#define MOCHI_EMIT_CODE_LOCAL_NAMES_H

#include "emit/emitter.h"

// From its declaration to the end of its braces.
typedef struct {
    Local *local;
    size_t start, end;
} Lifetime;
typedef VEC(Lifetime) Lifetimes;

// Sets each c_name. They come in order of their starts. A local may hide a global that the function does not use.
void choose_names(Lifetimes lifetimes, const Table *used_globals);

#endif
