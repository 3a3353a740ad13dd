// How code in another language is reached. emit/glue/ writes what each of these describes.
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
    C_VALUE_CALLBACK,
} CValueKind;

typedef struct {
    CValueKind kind;
    const char *c_type;     // as the library has it
    const char *mochi_type; // as the wrapper has it
    int64_t least, most;
    // C has a pointer to it. A wrapper is given a list of one value, which it overwrites; a callback reads through it.
    bool is_indirect;
    Type *type;               // as the program has it
    struct Foreign *callback; // its parameters and result
} CValue;

typedef struct {
    Name module, member;
} GoMember;

typedef enum {
    FOREIGN_C,      // a function or variable of a C library
    FOREIGN_BRIDGE, // the source text of the program that answers calls into `library`, which is a language
} ForeignKind;

typedef struct Foreign {
    ForeignKind kind;
    VEC(GoMember) go_members; // Go's program must name every one that is used
    Name library, symbol;
    bool is_variable;
    bool is_linked; // `library` is a C file, which is compiled with the program
    VEC(CValue) parameters;
    CValue result;
} Foreign;

#endif
