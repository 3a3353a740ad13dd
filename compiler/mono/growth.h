// Keeps the copies of generic functions and types finite, and within the compiler's limits.
#ifndef MOCHI_MONO_GROWTH_H
#define MOCHI_MONO_GROWTH_H

#include "typed/typed.h"

// A function or a named type, and the way by which the program reached it.
typedef struct Instance {
    Function *function; // one of these two
    Type *type;
    Span span;             // of the call or declaration that needs it
    const void *cause;     // what repeats in a recursion: the generic function or the type's declaration
    struct Instance *user; // null unless generic code needs it
} Instance;

// Counts it in *count. Reports an error and returns false when it is one too many or part of an endless series.
bool admit_instance(const Instance *instance, int *count);

// Likewise for a type that is too large to write out.
bool admit_type(const Type *type, Span span);

// Likewise for an erased type whose values are too large.
bool admit_value_size(Type *type, Span span);

#endif
