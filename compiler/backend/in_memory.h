// Compiles generated C with libtcc, against the runtime inside this executable. No file is opened.
#ifndef MOCHI_BACKEND_IN_MEMORY_H
#define MOCHI_BACKEND_IN_MEMORY_H

typedef int ProgramMain(int argc, char **argv);

// The code does not live in the arena.
ProgramMain *compile_in_memory(const char *program);

// What the runtime defines. mk/symbols.sh generates both.
typedef struct {
    const char *name;
    const void *address;
} RuntimeSymbol;

extern const RuntimeSymbol runtime_symbols[];
extern const int runtime_symbol_count;

#endif
