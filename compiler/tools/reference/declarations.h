// What a file declares, as a reader would be shown it.
#ifndef MOCHI_TOOLS_REFERENCE_DECLARATIONS_H
#define MOCHI_TOOLS_REFERENCE_DECLARATIONS_H

#include "typed/mentions.h"

typedef struct Declaration Declaration;
typedef VEC(const Declaration *) Declarations;

struct Declaration {
    MeaningKind kind;
    AstName name;
    Span whole;
    const char *signature; // one line, without a body
    const char *comment;
    const char *first_type; // of a function: that of its first parameter as written, or null
    bool is_exported, is_test;
    Declarations members; // fields, variants and methods
};

Declarations declarations_of(const AstFile *file);

// `fun name<T>(x: T = 1): T`. The function may be null; otherwise it gives the types that were not written.
const char *signature_text(Name name, const AstFunction *syntax, const Function *function);

#endif
