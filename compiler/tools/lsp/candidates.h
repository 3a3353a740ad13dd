// What could be written at a place in a text, for the language server and the REPL.
#ifndef MOCHI_TOOLS_LSP_CANDIDATES_H
#define MOCHI_TOOLS_LSP_CANDIDATES_H

#include "tools/reference/declarations.h"

// Stands for the word at the cursor while the text is checked.
#define PLACEHOLDER_NAME "mochi_cursor__"

// One of `meaning` and `builtin` is set, unless it is a keyword or a builtin type.
typedef struct {
    const char *name;
    const Meaning *meaning;
    const Declaration *builtin;
    bool is_type;
} Candidate;

typedef VEC(Candidate) Candidates;

bool is_name_byte(char byte);

// The nearest first, and each name once.
Candidates candidates_of(Offers offers, Declarations builtins);

#endif
