// The machines that `mochi build` can build for, and the C compiler for each.
#ifndef MOCHI_BACKEND_NATIVE_TARGET_H
#define MOCHI_BACKEND_NATIVE_TARGET_H

#include <stdbool.h>

#include "backend/slice/facility.h"
#include "support/name.h"

typedef enum { SYSTEM_LINUX, SYSTEM_WINDOWS, SYSTEM_MACOS, SYSTEM_WASI } System;

typedef struct {
    const char *name; // null for this machine
    System system;
    const char *compiler;     // its own; null when only zig serves
    const char *other_tool;   // that the compiler cannot do without; or null
    const char *marks;        // words, of which a CC that suits the target holds one
    const char *packages;     // of its toolchain, as Debian names them
    const char *architecture; // Debian's, for the packages of libraries; null when it has none
    const char *link_options;
    const char *extension; // of its executables
    Facilities lacks;      // parts of the system
    bool is_static;        // always
} Target;

// Null names this machine. Returns null for an unknown name.
const Target *target_named(const char *name);

// The known names, as "a|b".
const char *target_choices(void);

// The compiler's command: CC where that suits the target, else the target's own, else zig if that is installed.
Names target_compiler(const Target *target);
bool is_zig(Names compiler);

// Where the program is found, or null.
const char *program_on_path(const char *name);

// Splits a text into words as a shell would, with quotes and backslashes but no expansion. The text may be null.
void add_words(Names *words, const char *text);

// What portable C for it must do without.
Facilities target_absences(const Target *target);

#endif
