// The machines that `mochi build` can build for, and the C compiler for each.
#ifndef MOCHI_BACKEND_NATIVE_TARGET_H
#define MOCHI_BACKEND_NATIVE_TARGET_H

#include <stdbool.h>

#include "backend/slice/facility.h"
#include "support/name.h"

typedef struct {
    const char *name;         // null for this machine
    const char *compiler;     // when CC does not name one for it
    const char *packages;     // of its toolchain, as Debian names them
    const char *architecture; // Debian's, for the packages of libraries; null when it has none
    const char *link_options;
    const char *extension; // of its executables
    bool is_posix;         // it can start processes and load libraries
} Target;

// Null names this machine. Returns null for an unknown name.
const Target *target_named(const char *name);

// The known names, as "a|b".
const char *target_choices(void);

// The compiler's command, from CC where that suits the target.
Names target_compiler(const Target *target);

// Splits a text into words as a shell would, with quotes and backslashes but no expansion. The text may be null.
void add_words(Names *words, const char *text);

// The libraries that portable C for it must do without.
Facilities target_absences(const Target *target);

#endif
