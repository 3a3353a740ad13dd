// How a function or variable of a C library is reached.
#ifndef MOCHI_TYPED_FOREIGN_H
#define MOCHI_TYPED_FOREIGN_H

#include "typed/typed.h"

typedef enum {
    C_VALUE_VOID,
    C_VALUE_SCALAR,     // a pointer too, which the wrapper has as an int
    C_VALUE_NARROW_INT, // a scalar whose range is checked
    C_VALUE_STRING,
    C_VALUE_OPTIONAL_STRING,
    C_VALUE_ARRAY,
} CValueKind;

typedef struct {
    CValueKind kind;
    const char *c_type;     // as the library has it
    const char *mochi_type; // as the wrapper has it
    int64_t least, most;
} CValue;

typedef struct Foreign {
    Name library, symbol;
    bool is_variable;
    VEC(CValue) parameters;
    CValue result;
} Foreign;

#endif
