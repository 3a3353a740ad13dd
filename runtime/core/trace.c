// Prints the chain of calls; mochi/trace.h says how it is found. It may run in a fault handler, so it allocates
// nothing.
#include "mochi/trace.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "mochi/limits.h"
#include "state.h"

#if MOCHI_CAN_TRACE

#include <stdint.h>
#include <string.h>

typedef struct TraceFrame {
    const struct TraceFrame *caller;
    uintptr_t return_address;
} TraceFrame;

typedef struct {
    const char *site;
    size_t times;
} TraceRun;

typedef struct {
    TraceRun first[MOCHI_LIMIT_SHOWN_CALLS], last[MOCHI_LIMIT_SHOWN_CALLS]; // `last` is a ring
    size_t runs, omitted_calls;
} TraceChain;

extern const char __start_mochi_calls[] __attribute__((weak));
extern const char __stop_mochi_calls[] __attribute__((weak));

static const char *trace_notes_start(void) {
    return mochi_process.trace_notes.start ? mochi_process.trace_notes.start : __start_mochi_calls;
}

static const char *trace_notes_end(void) {
    return mochi_process.trace_notes.start ? mochi_process.trace_notes.end : __stop_mochi_calls;
}

void mochi_trace_use_notes(const char *start, const char *end) {
    mochi_process.trace_notes.start = start;
    mochi_process.trace_notes.end = end;
}

// The text of the last note before the address; empty outside a traced call.
static const char *trace_search(uintptr_t return_address) {
    const char *site = "";
    uintptr_t nearest = 0;
    for (const char *note = trace_notes_start(), *end = trace_notes_end(); note < end;) {
        uintptr_t address;
        memcpy(&address, note, sizeof address);
        const char *text = note + sizeof address;
        if (address < return_address && (address > nearest || (address == nearest && *text))) {
            nearest = address;
            site = text;
        }
        note = text + strlen(text) + 1;
    }
    return site;
}

// An overflowed stack holds millions of frames, but few different addresses.
static const char *trace_site(uintptr_t return_address) {
    size_t slot = return_address % MOCHI_TRACE_CACHE_SIZE;
    if (mochi_task.trace_cache[slot].return_address != return_address || !mochi_task.trace_cache[slot].site) {
        mochi_task.trace_cache[slot].return_address = return_address;
        mochi_task.trace_cache[slot].site = trace_search(return_address);
    }
    return mochi_task.trace_cache[slot].site;
}

static TraceRun *trace_run(TraceChain *chain, size_t index) {
    return index < MOCHI_LIMIT_SHOWN_CALLS ? &chain->first[index] : &chain->last[index % MOCHI_LIMIT_SHOWN_CALLS];
}

static void trace_add(TraceChain *chain, const char *site) {
    TraceRun *latest = chain->runs ? trace_run(chain, chain->runs - 1) : NULL;
    if (latest && (latest->site == site || strcmp(latest->site, site) == 0)) {
        latest->times++;
        return;
    }
    TraceRun *run = trace_run(chain, chain->runs++);
    chain->omitted_calls += run->times;
    *run = (TraceRun){site, 1};
}

static void trace_write_bytes(const char *bytes, size_t size) { mochi_os_write_all(MOCHI_OS_STDERR, bytes, size); }

static void trace_write_count(const char *before, size_t count, const char *after) {
    char digits[24];
    size_t start = sizeof digits;
    for (; count; count /= 10) digits[--start] = (char)('0' + count % 10);
    mochi_write_error(before);
    trace_write_bytes(digits + start, sizeof digits - start);
    mochi_write_error(after);
}

static void trace_write_run(const TraceRun *run) {
    for (const char *line = run->site; *line;) {
        size_t size = strcspn(line, "\n");
        mochi_write_error("  in ");
        trace_write_bytes(line, size);
        if (run->times > 1) trace_write_count(" (", run->times, " times)");
        mochi_write_error("\n");
        line += size + (line[size] == '\n');
    }
}

// A C library without frame pointers may leave anything in the chain, so each link is checked before it is read.
__attribute__((no_sanitize("address"))) static void trace_gather(TraceChain *chain, const TraceFrame *frame,
                                                                 uintptr_t low, uintptr_t high) {
    for (;;) {
        uintptr_t at = (uintptr_t)frame;
        if (at < low || at > high - sizeof *frame || at % sizeof(void *)) return;
        const char *site = trace_site(frame->return_address);
        if (*site) trace_add(chain, site);
        low = at + sizeof *frame;
        frame = frame->caller;
    }
}

void mochi_trace_print(const void *frame, const void *stack_low, const void *stack_high) {
    if (trace_notes_start() == trace_notes_end()) return;
    TraceChain chain = {0};
    trace_gather(&chain, frame ? frame : __builtin_frame_address(0), (uintptr_t)stack_low, (uintptr_t)stack_high);
    for (size_t index = 0; index < chain.runs; index++) {
        if (index == MOCHI_LIMIT_SHOWN_CALLS && chain.omitted_calls) {
            trace_write_count("  ... ", chain.omitted_calls,
                              chain.omitted_calls == 1 ? " more call\n" : " more calls\n");
            index = chain.runs - MOCHI_LIMIT_SHOWN_CALLS;
        }
        trace_write_run(trace_run(&chain, index));
    }
}

#else

void mochi_trace_use_notes(const char *start, const char *end) { (void)start, (void)end; }

void mochi_trace_print(const void *frame, const void *stack_low, const void *stack_high) {
    (void)frame, (void)stack_low, (void)stack_high;
}

#endif
