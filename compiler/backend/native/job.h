// One build by the system's C compiler, as the files of this folder share it.
#ifndef MOCHI_BACKEND_NATIVE_JOB_H
#define MOCHI_BACKEND_NATIVE_JOB_H

#include "backend/native/native.h"
#include "backend/native/workshop.h"
#include "backend/slice/facility.h"

typedef struct {
    const char *program;
    NativeOptions options;
    Names compiler; // its command, with the options for compiling and then CFLAGS
    Facilities facilities;
} Job;

// The command that compiles C from standard input and links it with `inputs`, to the workshop's file `output`.
Names link_command(const Job *job, Names inputs, const char *output);

// Adds an object for each of the runtime's `sources`, compiled as the job asks. They are kept in the user's cache.
bool add_runtime_objects(const Job *job, Names sources, Names *objects);

// Finds out why a tool failed, and reports it. If the machine is not to blame, we are.
bool explain_failure(const Job *job, const Tool *failed);

#endif
