// A compilation owns all that the compiler knows about one program: its memory, names, types and diagnostics, and the
// working state of each stage. Ending it frees the lot, so one process can compile again and again, and can keep
// several compilations alive at once.
//
// Nearly every function allocates or interns, so the compilation at work is reached through one pointer instead of a
// parameter of them all. Nothing that one compilation made may be used while another is at work.
#ifndef MOCHI_SUPPORT_COMPILATION_H
#define MOCHI_SUPPORT_COMPILATION_H

#include "support/arena.h"

typedef struct Compilation {
    Arena arena;
    struct Compilation *outer; // which was at work when this one began

    // Each part is private to one stage, which makes it on first use with COMPILATION_PART.
    struct NameTable *names;
    struct DiagList *diagnostics;
    struct SyntaxTables *syntax;
    struct TypeStore *types;
    struct TypeFacts *type_facts;
    struct Footprints *footprints;
    struct Checker *checker;
    struct Indexer *indexer;
    struct Builder *builder;
    struct Lowering *lowering;
    struct Emitter *emitter;
} Compilation;

extern Compilation *current_compilation;

// Makes an empty compilation and sets it to work.
Compilation *compilation_begin(void);

// Frees it. If it was at work, the one that it interrupted is at work again, and must still be alive.
void compilation_end(Compilation *compilation);

// Sets a live compilation to work, and returns the one that was.
Compilation *compilation_switch(Compilation *compilation);

// A part of the compilation at work, zeroed at first.
#define COMPILATION_PART(part)                                                                                         \
    (current_compilation->part ? current_compilation->part                                                             \
                               : (current_compilation->part = arena_alloc(sizeof *current_compilation->part)))

#endif
