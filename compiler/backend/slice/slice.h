// The part of the runtime's embedded source that a generated program reaches, found by following names.
// It is what a C compiler has to parse, what portable C holds, and what decides which libraries are linked.
#ifndef MOCHI_BACKEND_SLICE_SLICE_H
#define MOCHI_BACKEND_SLICE_SLICE_H

#include "backend/slice/facility.h"
#include "support/name.h"

typedef enum {
    SLICE_PROTOTYPES,  // the public headers without their inline functions, for tcc
    SLICE_INTERFACE,   // the public headers
    SLICE_DEFINITIONS, // the C files too, a declaration at a time

    SLICE_FILES, // the C files too, each whole or not at all, as a linker takes them
} SliceDepth;

typedef struct Slice Slice;

Slice *slice_runtime(const char *program, SliceDepth depth); // for this machine
// SLICE_DEFINITIONS for a build that lacks some libraries. The headers in runtime/stand_ins take the place of some, and
// the optional functions of others become 0.
Slice *slice_runtime_without(const char *program, Facilities absent);

Needs slice_needs(const Slice *slice);

// The embedded paths of the C files that it reaches.
Names slice_sources(const Slice *slice);

// Leaves out a facility's headers, for a caller that defines its functions.
void slice_omit(Slice *slice, Facility facility);

// One translation unit: the headers, the program, `extra`, and then what it reaches of the C files.
const char *slice_text(Slice *slice, const char *extra);

#endif
