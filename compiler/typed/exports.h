// What a program that is built as a library offers to C.
#ifndef MOCHI_TYPED_EXPORTS_H
#define MOCHI_TYPED_EXPORTS_H

#include "typed/typed.h"

typedef struct {
    Name name;
    Span span;          // of the name
    Function *function; // a method has its receiver; a variable has one that reads it
} Export;

typedef struct Exports {
    Name name, package; // of the library, and of its entry package
    Source *source;     // its first file
    VEC(Export) functions;
    VEC(Field) aliases;
    Types types; // those that are exported; from flow/ on, also all that they and the functions use
} Exports;

// The names after the library's own that are not the user's to export.
#define EXPORTS_RESERVED "start", "stop", "raise", "error_code", "error_message", "error_place"

#endif
