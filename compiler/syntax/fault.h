// Words for a place where the recognizer could not go on.
#ifndef MOCHI_SYNTAX_FAULT_H
#define MOCHI_SYNTAX_FAULT_H

#include "syntax/automaton.h"

typedef struct {
    Span open, close;
} BracketPair;

typedef struct {
    Token found, previous;
    Names expected;         // names of the tokens that could have come
    Span open_bracket;      // the innermost; without a source when there is none
    bool has_left_bracket;  // `found` starts a line that is indented no further than the bracket's
    BracketPair misaligned; // the first pair of braces whose indentation disagrees
} Fault;

// For a token that the grammar does not allow.
void report_fault(const Fault *fault);

// For a name that stands alone with more on its line, which the grammar allows but nobody means.
void report_lone_name(const Fault *fault);

// Likewise for `let name` with more on its line.
void report_bare_declaration(const Fault *fault);

bool fault_expects(const Fault *fault, const char *token);

// Each of these returns whether it recognised the mistake, and has then reported it.
bool report_bad_text(Token token);
bool report_habit(const Fault *fault);

#endif
