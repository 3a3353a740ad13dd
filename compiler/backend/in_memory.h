// Compiles generated C with libtcc, against the runtime inside this executable. No file is opened: the C gets the
// prototypes that it needs from slice/, and libtcc gets the address of each of the runtime's functions from a table.
#ifndef MOCHI_BACKEND_IN_MEMORY_H
#define MOCHI_BACKEND_IN_MEMORY_H

#include "support/c_files.h"

typedef int ProgramMain(int argc, char **argv);

// Machine code and its static data. It is not in the arena, and so outlives the compilation that made it.
typedef struct {
    struct TCCState *state;
    ProgramMain *main;
    const struct RuntimeSymbol *runtime;
} LoadedProgram;

// The user's own C files need the system's compiler and headers. After a failure there, which it reports, `main` is
// null.
LoadedProgram compile_in_memory(const char *program, CFiles c_files);

// Returns the program's exit status, unless the program ends the process itself.
int loaded_program_run(LoadedProgram program, int argc, char **argv);

// Once a program has run, the runtime may point into its data until the process exits. The commands therefore leave
// the program that they ran to the exit.
void loaded_program_free(LoadedProgram program);

// What each copy of the runtime defines, up to a null name. mk/symbols.sh generates both.
typedef struct RuntimeSymbol {
    const char *name;
    const void *address;
} RuntimeSymbol;

extern const RuntimeSymbol runtime_symbols[], runtime_symbols_with_tasks[];

void *runtime_address(const RuntimeSymbol *symbols, const char *name);

// A function of the runtime with tasks, which the linker knows by another name.
#define WITH_TASKS(function) ((__typeof__(function) *)runtime_address(runtime_symbols_with_tasks, #function))

#endif
