// What each name in a program's text means, for editors. The checker records this only when a tool asks it to.
#ifndef MOCHI_TYPED_MENTIONS_H
#define MOCHI_TYPED_MENTIONS_H

#include "syntax/loader.h"
#include "typed/typed.h"

typedef enum {
    MEANING_VARIABLE,
    MEANING_FUNCTION,
    MEANING_METHOD,
    MEANING_BUILTIN, // a function that has no declaration which the checker knows of
    MEANING_FIELD,
    MEANING_VARIANT,
    MEANING_TYPE,
    MEANING_PACKAGE,
} MeaningKind;

typedef struct {
    MeaningKind kind;
    Name name;
    Span declaration; // of its name, which tells one meaning from another; without a source when there is none
    Type *type;       // of a variable or a field; the type itself; or the sum that a variant belongs to
    Type *owner;      // of a field
    const Variable *variable;
    const Function *function; // over its own type parameters, with `syntax`
    const AstFunction *syntax;
    const AstPackage *package;
} Meaning;

typedef VEC(Meaning) Meanings;

typedef struct {
    Span span;
    Meaning meaning;
} Mention;

// In a pattern such as `Point { x }`, one span is both a field and a variable.
typedef VEC(Mention) Mentions;

// What could stand in place of the placeholder.
typedef struct {
    Meanings meanings;
    bool takes_expression; // so the builtins and keywords could too
    bool takes_type;       // so the builtin types could
    Type *receiver;        // of `value.…`, so the builtins that take it could
} Offers;

typedef struct {
    Mentions mentions;
    Offers offers;
    const Program *program; // after an error, only fit for reading
} NameIndex;

#endif
