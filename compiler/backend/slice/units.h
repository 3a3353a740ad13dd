// Cuts generated C into translation units that compile side by side, and of which an edit changes few.
//
// Each large function, and each piece of data, is defined in one unit and declared in those that use it. Types, macros
// and small functions are repeated wherever they are used, so that the C compiler can still inline them.
#ifndef MOCHI_BACKEND_SLICE_UNITS_H
#define MOCHI_BACKEND_SLICE_UNITS_H

#include "support/name.h"

// Each starts with the program's own includes. A small program is its only unit.
Names split_into_units(const char *program);

#endif
