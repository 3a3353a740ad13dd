// The chain of Mochi calls that follows a run-time error. It costs no instruction: the assembler notes where each
// call lies in the code, and an error looks up the return addresses on the stack in those notes.
#ifndef MOCHI_TRACE_H
#define MOCHI_TRACE_H

#include "mochi/platform.h"

#if MOCHI_CAN_TRACE

// A note is the address of the code that follows, then text ended by NUL.
#define MOCHI_TRACE_NOTE(quoted)                                                                                       \
    __asm__("7:\n.pushsection mochi_calls,\"aw\"\n.quad 7b\n.asciz " quoted "\n.popsection")

// `site` is one string literal, such as "area, called at shapes.mochi:7:3". Where calls were inlined, it has a line
// for each, the innermost first. Its only escapes are \n, \", \\ and three octal digits.
#define MOCHI_TRACED(site, ...)                                                                                        \
    do {                                                                                                               \
        MOCHI_TRACE_NOTE(#site);                                                                                       \
        __VA_ARGS__;                                                                                                   \
        MOCHI_TRACE_NOTE("\"\"");                                                                                      \
    } while (0)

// Marks each function of a traced program, since an inlined call leaves no return address.
#define MOCHI_TRACEABLE __attribute__((noinline))
#else
#define MOCHI_TRACED(site, ...)                                                                                        \
    do {                                                                                                               \
        __VA_ARGS__;                                                                                                   \
    } while (0)
#define MOCHI_TRACEABLE
#endif

// Prints the calls that lead to `frame`, or to the caller if it is null, on standard error. It reads no memory
// outside the stack, which lies between the two addresses, and is safe in a signal handler.
void mochi_trace_print(const void *frame, const void *stack_low, const void *stack_high);

// Tells where the notes are, for code that was compiled in memory.
void mochi_trace_use_notes(const char *start, const char *end);

#endif
