// Keeps what is sound of a text that is being typed.
//
// Each top-level statement is mended by itself, so a bracket left open costs nothing beyond it. Where the recognizer
// stops, the mender inserts what lets it go on (a name, a closing bracket, `select 0`), or else blanks a token. The
// result is a valid program, so the stages after the parser need to know nothing of broken code.
#ifndef MOCHI_SYNTAX_MEND_H
#define MOCHI_SYNTAX_MEND_H

#include "syntax/ast.h"
#include "syntax/recognizer.h"

// What is inserted where a name, a value or a type is missing.
#define MISSING_NAME "__"

typedef struct {
    uint32_t at; // in the original
    const char *text;
} Insertion;

typedef struct {
    Source *original;
    AstFile *file; // its source is the original, when that needed no mending
    VEC(Insertion) insertions;
} Mended;

// Reports the original's syntax errors, and always gives a file.
Mended parse_and_mend(Source *source);

// Offsets from one text to the other. All of an insertion maps to the place where it was made.
uint32_t offset_in_mended(const Mended *mended, uint32_t original);
uint32_t offset_in_original(const Mended *mended, uint32_t offset);

// Where top-level statements begin, by indentation and matching brackets alone; then the end of the text. The code has
// been through blank_comments_and_strings.
Offsets top_level_starts(const char *code);

#endif
