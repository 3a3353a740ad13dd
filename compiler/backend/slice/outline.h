// Splits C text into its top-level declarations and directives, without preprocessing it.
// It needs no more of the text than that a top-level conditional holds whole declarations.
#ifndef MOCHI_BACKEND_SLICE_OUTLINE_H
#define MOCHI_BACKEND_SLICE_OUTLINE_H

#include <stdbool.h>

#include "support/name.h"

typedef enum {
    ITEM_DECLARATION,
    ITEM_MACRO,   // #define or #undef
    ITEM_INCLUDE, // its one name is the header's path
    ITEM_IF,      // #ifdef and #ifndef too
    ITEM_ELSE,    // #elif too
    ITEM_ENDIF,
    ITEM_OTHER_DIRECTIVE,
} ItemKind;

typedef struct {
    const char *start, *end;
} CText;

typedef struct {
    ItemKind kind;
    CText text;
    Names names;   // that it declares
    bool is_local; // no other translation unit can refer to them
} Item;

typedef VEC(Item) Items;

// An include guard is left out.
Items outline_c(const char *text);

// Takes the next identifier off the front of the text, passing over members. Returns null at the end.
Name next_identifier(CText *text);

#endif
