// Decides whether text is a program before libtree-sitter sees it. The library's own recovery cannot say what was
// expected, takes quadratic time on rubbish, and crashes on enough open brackets; this is linear and knows the state.
#ifndef MOCHI_SYNTAX_RECOGNIZER_H
#define MOCHI_SYNTAX_RECOGNIZER_H

#include "support/source.h"
#include "support/vec.h"
#include "syntax/fault.h"

// `code` is the text without its comments. Returns false after reporting the syntax errors, or a limit that it exceeds.
// `cuts` gets the start, the end, and between them the starts of top-level statements some kilobytes apart.
typedef VEC(uint32_t) Offsets;
bool recognize(Span text, const char *code, Offsets *cuts);

// Reports nothing. Returns false with the first place where the text stops being a program.
bool probe_syntax(Span text, const char *code, Fault *fault);

#endif
