// Takes the types that only the checker tells apart out of the tree, so that equal types are one pointer.
#ifndef MOCHI_MONO_ERASE_H
#define MOCHI_MONO_ERASE_H

#include "typed/typed.h"

// Changes the functions and the named types that they use, so no body may be checked afterwards.
// Generic types count towards the limit, after the instantiations counted so far.
void erase_types(Functions functions, int instantiations);

#endif
