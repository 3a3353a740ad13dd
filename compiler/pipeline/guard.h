// Runs the compiler on a stack that is deep enough for it, and reports a crash as our own fault.
#ifndef MOCHI_PIPELINE_GUARD_H
#define MOCHI_PIPELINE_GUARD_H

// Returns the work's result. Signals are as they were afterwards, so that a program can run next.
int run_guarded(int (*work)(void *context), void *context);

#endif
