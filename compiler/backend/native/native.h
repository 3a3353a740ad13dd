// Turns generated C into an executable with the system's C compiler.
#ifndef MOCHI_BACKEND_NATIVE_NATIVE_H
#define MOCHI_BACKEND_NATIVE_NATIVE_H

#include "backend/native/target.h"
#include "support/buffer.h"

typedef struct {
    const Target *target;
    bool optimises, traces_calls, has_debug_info, sanitizes, is_static;
} NativeOptions;

// Returns false after reporting what the machine or the target lacks. It leaves no file behind.
bool compile_native(const char *program, NativeOptions options, Buffer *executable);

#endif
