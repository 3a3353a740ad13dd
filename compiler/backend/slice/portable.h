// A program as one C file, with the part of the runtime that it needs.
#ifndef MOCHI_BACKEND_SLICE_PORTABLE_H
#define MOCHI_BACKEND_SLICE_PORTABLE_H

#include "backend/slice/facility.h"
#include "support/name.h"

typedef struct {
    const char *text;
    Facilities facilities;
} PortableC;

// For another target it needs no GMP.
PortableC portable_c(const char *program, bool for_another_target);

// The -l options for a program.
Names library_options(Facilities facilities);

#endif
