// A temporary folder, and the tools that run in it. Both go when the work ends, however it ends.
#ifndef MOCHI_BACKEND_NATIVE_WORKSHOP_H
#define MOCHI_BACKEND_NATIVE_WORKSHOP_H

#include <stdbool.h>

#include "support/name.h"

// Returns false after reporting why it cannot.
bool workshop_open(void);

// If a signal interrupted the work, this is where it ends the process.
void workshop_close(void);

const char *workshop_path(const char *name);

// Makes the folders in `name` as well. Returns false after reporting a failure.
bool workshop_write(const char *name, const char *bytes, size_t size);

typedef struct {
    Names command;     // given to no shell
    const char *input; // the name of a file in the workshop, or null

    // Set when it has run.
    int start_error;    // an errno, when it could not be started
    int status;         // as from waitpid
    const char *output; // both its streams
} Tool;

// Runs them, as many at a time as there are processors. Returns the first that failed, or null.
const Tool *workshop_run(Tool *tools, int count);

#endif
