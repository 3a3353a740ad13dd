// A program as one C file, with the part of the runtime that it needs.
#ifndef MOCHI_BACKEND_SLICE_PORTABLE_H
#define MOCHI_BACKEND_SLICE_PORTABLE_H

#include "backend/slice/facility.h"
#include "support/c_files.h"
#include "support/name.h"

// How a library's C starts.
#define LIBRARY_C_MARK "// A Mochi library, with the part of the runtime that it needs."

typedef struct {
    const char *text;
    Needs needs;
} PortableC;

// It never needs cJSON, nor GMP unless the program has big numbers of its own, nor zlib unless it names such a file.
PortableC portable_c(const char *program, Facilities absent, CFiles c_files);

// The -l options for a program.
Names library_options(Facilities facilities);

#endif
