// The way into a library and out again, and its life from start to stop.
#include "../core/errors.h"
#include "../core/memory.h"
#include "../core/process.h"
#include "../core/state.h"
#include "../host/streams.h"
#include "../text/strings.h"
#include "../text/utf8.h"
#include "guest.h"

#if MOCHI_TASKS
#include "../tasks/scheduler.h"
#endif

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static struct {
    bool has_started;
    int32_t end_code; // with which every call fails from now on, or 0
    char end_message[MOCHI_LIMIT_GUEST_MESSAGE];
} calls_library;

static MOCHI_PER_THREAD mochi_guest_call *calls_innermost;

// At the highest address, the next check asks the system.
MOCHI_PER_THREAD uintptr_t mochi_guest_stack_limit = UINTPTR_MAX;

MOCHI_COMMON(mochi_this_host_thread) mochi_host_thread *mochi_this_host_thread(void) {
    static mochi_guests all = {.take_turn = mochi_os_take_turn, .end_turn = mochi_os_end_turn};
    static _Thread_local mochi_host_thread thread;
    thread.all = &all;
    return &thread;
}

int32_t mochi_guest_error_code(void) { return mochi_this_host_thread()->code; }
const char *mochi_guest_error_message(void) { return mochi_this_host_thread()->message; }
const char *mochi_guest_error_place(void) { return mochi_this_host_thread()->place; }

void mochi_guest_enter(mochi_guest_call *call) {
    mochi_host_thread *thread = mochi_this_host_thread();
    if (!thread->depth++) thread->all->take_turn();
    call->outer = calls_innermost;
    call->saved = mochi_try_begin();
    call->raised = NULL;
    call->runs_code = call->is_in_host = call->is_abandoned = false;
    calls_innermost = call;
    mochi_guest_stack_limit = UINTPTR_MAX;
}

static void calls_report(mochi_host_thread *thread, const mochi_error *error) {
    thread->code = error->code ? error->code : MOCHI_STATUS_FAILED;
    mochi_guest_copy_text(error->message, thread->message, sizeof thread->message);
    mochi_place place = mochi_place_of(error->site);
    *thread->place = 0;
    if (place.file) snprintf(thread->place, sizeof thread->place, "%s:%lu", place.file, place.line);
}

bool mochi_guest_leave(mochi_guest_call *call, bool reports) {
    mochi_host_thread *thread = mochi_this_host_thread();
    if (call->runs_code) mochi_output_flush_all();
    mochi_error *error = mochi_error_suspend();
    mochi_try_end(call->saved);
    bool has_failed = error || call->is_abandoned;
    if (error) calls_report(thread, error);
    if (has_failed && call->runs_code && MOCHI_PEEK(calls_library.end_code) == MOCHI_ERR_STOPPED) {
        thread->code = MOCHI_ERR_STOPPED;
        memcpy(thread->message, calls_library.end_message, sizeof thread->message);
        *thread->place = 0;
    }
    if (!has_failed && reports) thread->code = 0, *thread->message = *thread->place = 0;
    MOCHI_ERROR_RELEASE(error);
    calls_innermost = call->outer;
    mochi_guest_stack_limit = UINTPTR_MAX;
    if (!--thread->depth) thread->all->end_turn();
    return !has_failed;
}

static void calls_end(int32_t code) { __atomic_store_n(&calls_library.end_code, code, __ATOMIC_RELEASE); }
static int32_t calls_end_code(void) { return __atomic_load_n(&calls_library.end_code, __ATOMIC_ACQUIRE); }

static __attribute__((noreturn)) void calls_escape(void) {
#if MOCHI_TASKS
    // A task has nowhere to jump to. Whoever waits for it is told of a deadlock, in place of which the reason is given.
    while (!calls_innermost) {
        mochi_prepare_to_wait();
        mochi_wait((mochi_waiting){.what = "for ever"});
    }
#endif
    calls_innermost->is_abandoned = true;
    MOCHI_JUMP(calls_innermost->escape, 1);
}

void mochi_guest_abandon(const char *format, ...) {
    mochi_host_thread *thread = mochi_this_host_thread();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(thread->message, sizeof thread->message, format, arguments);
    va_end(arguments);
    thread->code = MOCHI_ERR_STOPPED;
    *thread->place = 0;
    if (!calls_innermost || calls_innermost->runs_code) {
        memcpy(calls_library.end_message, thread->message, sizeof thread->message);
        calls_end(MOCHI_ERR_STOPPED);
    }
    calls_escape();
}

// The compiler has allowed for anything to happen in a function value, but not in a function of `import c`.
static bool calls_begin_code(void) {
    mochi_guest_call *call = calls_innermost;
    int32_t end_code = calls_end_code();
    if (end_code)
        mochi_raise_format(0, end_code, "%s", calls_library.end_message);
    else if (call->outer && call->outer->runs_code && !call->outer->is_in_host)
        mochi_raise_format(0, MOCHI_ERR_FFI, "the library was called by C code that it had called itself");
    return call->runs_code = !mochi_pending;
}

bool mochi_guest_start(const mochi_program *program) {
    if (!calls_begin_code()) return false;
    if (calls_library.has_started) return true;
    calls_library.has_started = true;
    mochi_process.program = program;
    program->start();
    if (!mochi_pending || calls_end_code()) return !mochi_pending;
    mochi_guest_copy_text(mochi_pending->message, calls_library.end_message, sizeof calls_library.end_message);
    calls_end(mochi_pending->code ? mochi_pending->code : MOCHI_STATUS_FAILED);
    return false;
}

void mochi_guest_stop(void) {
    if (calls_innermost->outer) {
        mochi_raise_format(0, MOCHI_ERR_FFI, "the library cannot stop while one of its functions is running");
        return;
    }
    if (calls_end_code()) return;
    if (calls_library.has_started && calls_begin_code()) mochi_finish();
    if (calls_end_code()) return;
    calls_innermost->runs_code = false; // so that an error of its last actions is not taken for this
    strcpy(calls_library.end_message, "the library has been stopped"); // NOLINT: it fits
    calls_end(MOCHI_ERR_STOPPED);
}

bool mochi_guest_is_given(bool is_given, const char *name) {
    if (!is_given) mochi_raise_format(0, MOCHI_ERR_TYPE, "%s is null, or is what a failed call gave", name);
    return is_given;
}

// The margin is for the runtime's own functions, and for the host's.
static bool calls_stack_is_within(unsigned share_of_margin) {
    mochi_os_stack stack = mochi_os_thread_stack();
    uintptr_t here = (uintptr_t)__builtin_frame_address(0), low = (uintptr_t)stack.low, high = (uintptr_t)stack.high;
    uintptr_t margin = mochi_smaller((high - low) / 4, MOCHI_LIMIT_GUEST_STACK_MARGIN);
    bool is_known = here > low && here < high; // else the host has made a stack of its own
    mochi_guest_stack_limit = is_known ? low + margin : 0;
    return is_known && here < low + margin / share_of_margin;
}

void mochi_guest_check_stack(mochi_site site) {
    if (calls_stack_is_within(1))
        mochi_raise_format(site, MOCHI_ERR_STACK,
                           "out of stack: the recursion is endless, or too deep for this thread");
}

void mochi_guest_guard_stack(void) {
    if (calls_stack_is_within(2)) mochi_guest_abandon("out of stack: a value is nested too deeply for this thread");
}

static void calls_destroy_closure(void *object) {
    mochi_guest_env *env = object;
    mochi_error *passing = mochi_error_suspend();
    if (env->destroy) env->destroy(env->context);
    mochi_pending = passing;
    MOCHI_DELETE(env);
}

mochi_closure mochi_guest_closure(void (*adapter)(void), void (*code)(void), void *context, void (*destroy)(void *)) {
    mochi_guest_env *env;
    MOCHI_NEW(env);
    *env = (mochi_guest_env){{.count = 1, .destroy = calls_destroy_closure}, code, context, destroy};
    return (mochi_closure){adapter, &env->header};
}

bool mochi_guest_visit_host(void) {
#if MOCHI_TASKS
    if (mochi_task.future) {
        mochi_raise_format(0, MOCHI_ERR_FFI, "a function from C cannot run in a task");
        return false;
    }
#endif
    mochi_output_flush_all();
    MOCHI_GUEST_CHECK_STACK(0);
    return calls_innermost->is_in_host = !mochi_pending;
}

void mochi_guest_raise(int32_t code, const char *message) {
    mochi_guest_call *waiting = calls_innermost->outer;
    mochi_str text = mochi_str_from_text(message ? message : "");
    mochi_raise(code, text, 0);
    mochi_str_release(text);
    if (waiting && waiting->is_in_host && !waiting->raised) waiting->raised = mochi_error_suspend();
}

bool mochi_guest_come_back(void) {
    mochi_guest_call *call = calls_innermost;
    call->is_in_host = false;
    mochi_pending = call->raised;
    call->raised = NULL;
    if (calls_end_code()) calls_escape();
    return !mochi_pending;
}
