// core/ is what every program needs, whatever it computes: a heap, errors, type descriptors, a start and an end.
//
// mochi_main moves to a large stack and runs the top-level statements. If they reach their end, the finish actions
// run, which are Mochi code and may raise. Then, and also after `exit` or an uncaught error, output is flushed and the
// exit actions run. Each test does the same in a copy of the process.
#ifndef MOCHI_CORE_PROCESS_H
#define MOCHI_CORE_PROCESS_H

#include "mochi/mochi.h"

enum { MOCHI_STATUS_FAILED = 1, MOCHI_STATUS_EXHAUSTED = 70, MOCHI_STATUS_TEST_PASSED = 123, MOCHI_STATUS_MOST = 125 };

void mochi_run_on_large_stack(void (*run)(void));
void mochi_print_call_chain(void);

void mochi_finish(void);                              // what follows the last statement, or a test
__attribute__((noreturn)) void mochi_end(int status); // flushes, and runs the exit actions
// Once the reason has been reported. mochi-gdb.py stops here.
__attribute__((noreturn, noinline)) void mochi_fail(int status);
void mochi_forget_exit_actions(void); // in a test's process, since they are its parent's

// Runs when the program ends, however it does, short of a signal. The latest comes first.
void mochi_at_exit(void (*action)(void));
// Runs after the last statement, or after each test, and may raise. The latest comes first.
void mochi_at_finish(void (*action)(void));

#endif
