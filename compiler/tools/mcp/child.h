// Runs a function in a child process, with a time limit, and keeps what it writes.
#ifndef MOCHI_TOOLS_MCP_CHILD_H
#define MOCHI_TOOLS_MCP_CHILD_H

#include "tools/rpc/rpc.h"

typedef struct {
    int (*work)(void *context); // gives the exit status
    void *context;
    const char *input;
    int milliseconds;
    Connection *client; // which may cancel the call of this id
    const char *id;
} Errand;

typedef enum { CHILD_ENDED, CHILD_TIMED_OUT, CHILD_CANCELLED, CHILD_NOT_STARTED } ChildEnding;

typedef struct {
    Buffer text;     // at most LIMIT_SERVED_OUTPUT bytes
    size_t left_out; // how many more there were
} Captured;

typedef struct {
    ChildEnding ending;
    int status; // 128 and the number of a signal that ended it
    Captured output, errors;
} ChildResult;

// What the child has started ends with it.
ChildResult run_in_child(Errand errand);

#endif
