// Turns generated C into an executable or a library with the system's C compiler.
//
// A build takes place in a temporary folder (workshop.h). The program is compiled in units, through a cache (cache.h),
// and linked with the runtime in one of three forms: the archive inside this executable; for --sanitize, objects
// compiled on demand; or, for a library or another target, source text placed in the same file. When the C compiler
// fails, failure.c finds out whether the machine lacks something or the fault is ours.
#ifndef MOCHI_BACKEND_NATIVE_NATIVE_H
#define MOCHI_BACKEND_NATIVE_NATIVE_H

#include "backend/native/target.h"
#include "support/buffer.h"
#include "support/c_files.h"
#include "typed/typed.h"

typedef enum { PRODUCT_EXECUTABLE, PRODUCT_ARCHIVE, PRODUCT_SHARED } Product;

typedef struct {
    const Target *target;
    Product product;
    const char *file_name; // by which programs will look for a shared library
    bool optimises, traces_calls, has_debug_info, sanitizes, is_static;
    CFiles c_files;
    const Program *program; // that the C was made of
} NativeOptions;

// Returns false after reporting what the machine or the target lacks, which may be a diagnostic. It leaves no file
// behind.
bool compile_native(const char *program, NativeOptions options, Buffer *executable);

// The user's C files alone, as a shared library for this machine.
bool compile_c_files(CFiles files, Buffer *library);

#endif
