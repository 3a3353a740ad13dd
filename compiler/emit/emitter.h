// The state of the C printer.
#ifndef MOCHI_EMIT_EMITTER_H
#define MOCHI_EMIT_EMITTER_H

#include "emit/emit.h"
#include "ir/build.h"
#include "support/buffer.h"
#include "support/table.h"

// The parts of the C file, in their order.
typedef enum { PART_TYPES, PART_PROTOTYPES, PART_DATA, PART_HELPERS, PART_FUNCTIONS, PART_COUNT } Part;

// Something to write once the functions are done; see `defer`.
typedef struct {
    void (*write)(void *subject, int detail);
    void *subject;
    int detail;
} Job;

// The names that C code may not use again. Each table maps a name to how many have wanted it.
typedef struct {
    Table reserved, globals, locals;
} TakenNames;

// The program's table of the places where errors are reported.
typedef struct {
    Buffer lines;
    int count;
    Names names;
    Table positions; // Name -> its position among the names
} Sites;

// The blocks that C's `break` and `continue` leave.
typedef struct {
    const Instr *exit, *turn;
} LoopTargets;

typedef struct Emitter {
    EmitOptions options;
    IrProgram *program;
    Buffer parts[PART_COUNT];
    Buffer *out;
    Buffer body;                // of the function at hand
    struct LocalsState *locals; // likewise
    Span quoted;                // the line of Mochi that stands above the C at hand
    VEC(Buffer *) spare_buffers;
    int depth;
    Span span;                 // for #line; its source is null outside the user's functions
    const Source *line_source; // that the last #line named
    VEC(Job) jobs;
    VEC(struct CType *) described;
    Table c_types, constants, environments;
    Table declarations; // TypeDeclaration -> its number in descriptors
    TakenNames taken;
    struct Interface *interface; // of a library
    Sites sites;
    Buffer patches;   // see MOCHI_PATCHES_STRINGS
    LoopTargets loop; // the innermost
    bool runs_once;   // the statement at hand, which is then better short than fast
    int labels;       // so far in the function at hand
} Emitter;

// Exists from the start of emit_c on.
static inline Emitter *emitter(void) { return current_compilation->emitter; }

#endif
