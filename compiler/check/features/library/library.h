// The parts of the standard library that need the compiler: what can be known of a call from its literals or its type.
#ifndef MOCHI_CHECK_FEATURES_LIBRARY_H
#define MOCHI_CHECK_FEATURES_LIBRARY_H

#include "check/calls/calls.h"

Expr *check_format(Call *call);
void check_literal_arguments(const Expr *call); // such as a pattern of std/regex
// For the library alone, with a record as their type argument.
Expr *check_default_value(Call *call);
Expr *check_describe_fields(Call *call);

#endif
