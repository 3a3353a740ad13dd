// What a program reports about its stack: that it has overflowed, and the calls that are on it.
#include "../host/streams.h"
#include "../os/os.h"
#include "memory.h"
#include "mochi/trace.h"
#include "process.h"

static void stack_print_calls(const void *frame) {
    mochi_os_stack stack = mochi_os_current_stack();
    if (stack.high) mochi_trace_print(frame, stack.low, stack.high);
}

void mochi_print_call_chain(void) { stack_print_calls(NULL); }

static void stack_report_fault(bool is_overflow, const void *frame) {
    mochi_output_flush();
    if (!is_overflow) return;
    mochi_write_error("error: out of stack: the recursion is endless, or too deep\n");
    stack_print_calls(frame);
    mochi_fail(MOCHI_STATUS_EXHAUSTED);
}

void mochi_run_on_large_stack(void (*run)(void)) {
    if (!mochi_os_run_on_large_stack(run, stack_report_fault)) mochi_out_of_memory();
}
