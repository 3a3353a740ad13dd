// Writes the IR as one C file, which includes only <mochi/mochi.h> and defines `main`.
#ifndef MOCHI_EMIT_EMIT_H
#define MOCHI_EMIT_EMIT_H

#include <stdbool.h>

struct IrProgram;

typedef struct {
    bool traces_calls;    // wrap calls in MOCHI_TRACED, so that an error can show its chain
    bool line_directives; // for a debugger
    bool portable_paths;  // name sources from the entry file's folder
} EmitOptions;

const char *emit_c(struct IrProgram *program, EmitOptions options);

#endif
