#include "support/compilation.h"

Compilation *current_compilation;

Compilation *compilation_begin(void) {
    Arena arena = {0};
    Compilation *compilation = arena_alloc_in(&arena, sizeof *compilation);
    *compilation = (Compilation){.arena = arena, .outer = current_compilation};
    return current_compilation = compilation;
}

void compilation_end(Compilation *compilation) {
    if (compilation == current_compilation) current_compilation = compilation->outer;
    arena_free(compilation->arena);
}

Compilation *compilation_switch(Compilation *compilation) {
    Compilation *before = current_compilation;
    current_compilation = compilation;
    return before;
}
