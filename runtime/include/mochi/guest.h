// For the C of `mochi build --library`, which is a guest in another program's process. To include this selects the
// runtime's MOCHI_GUEST variant, which:
// - leaves the host's signals, stack and allocator as they are, and never ends the process;
// - takes each object from malloc, so that any library of the process may free it.
//
// Each library holds a private copy of the runtime. All that they share are the weak functions: those of the types that
// mean the same in every library, and the one that gives the lock under which calls take turns.
#ifndef MOCHI_GUEST_H
#define MOCHI_GUEST_H

#include "mochi/errors.h"
#include "mochi/platform.h"
#include "mochi/program.h"
#include "mochi/type.h"

#include <setjmp.h>

#define MOCHI_NOINLINE __attribute__((noinline))
#ifdef MOCHI_DLL
#define MOCHI_COMMON(name) // which cannot export a weak function, and shares nothing anyway
#elif MOCHI_OS_WINDOWS && !defined(__clang__)
// There GNU's linker finds no weak function in another object, but it keeps one of each such section.
#define MOCHI_COMMON(name)                                                                                             \
    __asm__(".section .text$" #name ",\"x\"\n.linkonce discard\n.text");                                               \
    __attribute__((section(".text$" #name), noipa))
#else
#define MOCHI_COMMON(name) __attribute__((weak))
#endif

// Nothing is read after a jump but the call itself, which lies in memory.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wclobbered"
#endif
#if MOCHI_OS_WINDOWS
#define MOCHI_SET_JUMP setjmp
#define MOCHI_JUMP longjmp
#else
#define MOCHI_SET_JUMP _setjmp // which does not ask the system for the mask of signals
#define MOCHI_JUMP _longjmp
#endif

// One call from the host. The statement after MOCHI_GUEST_CALL runs as if in a `try`, and mochi_guest_leave must
// follow.
typedef struct mochi_guest_call {
    struct mochi_guest_call *outer;
    mochi_int saved;
    mochi_error *raised; // by the host's function that this call is waiting for
    bool runs_code, is_in_host, is_abandoned;
    jmp_buf escape;
} mochi_guest_call;

#define MOCHI_GUEST_CALL(call)                                                                                         \
    mochi_guest_enter(&(call));                                                                                        \
    if (!MOCHI_SET_JUMP((call).escape))
void mochi_guest_enter(mochi_guest_call *call);
// Is true on success, which `reports` says is news too. A failure is kept for the three functions below.
bool mochi_guest_leave(mochi_guest_call *call, bool reports);

int32_t mochi_guest_error_code(void);
const char *mochi_guest_error_message(void);
const char *mochi_guest_error_place(void);

// These raise an error when they are false. The first runs the top level, once.
bool mochi_guest_start(const mochi_program *program);
bool mochi_guest_is_given(bool is_given, const char *name);
void mochi_guest_stop(void);

// A function of the host's as a closure. Its call stands between the last two; the host fails it with the first.
typedef struct {
    mochi_env header;
    void (*code)(void);
    void *context;
    void (*destroy)(void *context);
} mochi_guest_env;
mochi_closure mochi_guest_closure(void (*adapter)(void), void (*code)(void), void *context, void (*destroy)(void *));
void mochi_guest_raise(int32_t code, const char *message);
bool mochi_guest_visit_host(void);
bool mochi_guest_come_back(void);

// With no guard and no handler, each function that may recurse looks for itself.
extern MOCHI_PER_THREAD uintptr_t mochi_guest_stack_limit;
void mochi_guest_check_stack(mochi_site site);
#define MOCHI_GUEST_STACK_IS_LOW() MOCHI_UNLIKELY((uintptr_t)__builtin_frame_address(0) < mochi_guest_stack_limit)
#define MOCHI_GUEST_CHECK_STACK(site) ((void)(MOCHI_GUEST_STACK_IS_LOW() && (mochi_guest_check_stack(site), 0)))

typedef struct {
    mochi_str text;
    size_t byte;
} mochi_str_iter;
bool mochi_guest_next_character(mochi_str_iter *iterator, mochi_str *character);
mochi_str mochi_guest_intern(mochi_str s);
size_t mochi_guest_copy_text(mochi_str s, char *buffer, size_t room);

#endif
