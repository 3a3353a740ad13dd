// Compiles generated C with libtcc, against the runtime inside this executable. No file is opened.
#ifndef MOCHI_DRIVER_IN_MEMORY_H
#define MOCHI_DRIVER_IN_MEMORY_H

#include "emit/emit.h"

typedef int ProgramMain(int argc, char **argv);

// Returns null after reporting a C library or function that is not there. The code does not live in the arena.
ProgramMain *compile_in_memory(CProgram program);

// What the runtime defines. mk/symbols.sh generates both.
typedef struct {
    const char *name;
    const void *address;
} RuntimeSymbol;

extern const RuntimeSymbol runtime_symbols[];
extern const int runtime_symbol_count;

#endif
