// Programs run on a stack that is large enough for deep recursion, with a guard that turns endless recursion into a
// message. Pages cost nothing until they are touched.
#include "../../core/memory.h"
#include "../../core/process.h"
#include "../../host/streams.h"

#ifdef __wasi__

// The linker sets the size of the stack, and the engine stops a program that overruns it.
void mochi_run_on_large_stack(void (*run)(void)) { run(); }
void mochi_print_call_chain(void) {}

#else

#include "mochi/trace.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

// Switching stacks in one thread keeps malloc on its fast path, but only glibc has that, and sanitizers lose track.
#if defined(__GLIBC__) && !defined(MOCHI_SANITIZE)
#define STACK_SWITCHES
#include <ucontext.h>
#else
#include <pthread.h>
#endif

// The guard is wide because a function with a large frame steps over a narrow one.
enum { STACK_LARGEST = 1 << 30, STACK_SMALLEST = 1 << 20, STACK_GUARD_SHARE = 16, STACK_HANDLER_SIZE = 128 << 10 };

// From low addresses to high: the signal handler's stack, the guard, and the program's stack.
static char *stack_guard, *stack_low, *stack_high;
static void (*stack_entry)(void);
static struct sigaction stack_previous_action;

void mochi_print_call_chain(void) {
    if (stack_high) mochi_trace_print(NULL, stack_low, stack_high);
}

static const void *stack_interrupted_frame(const void *context) {
#if defined(__linux__) && defined(__x86_64__)
    enum { FRAME_POINTER = 10 }; // REG_RBP, which has a name only under _GNU_SOURCE
    return (const void *)((const ucontext_t *)context)->uc_mcontext.gregs[FRAME_POINTER];
#elif defined(__linux__) && defined(__aarch64__)
    return (const void *)((const ucontext_t *)context)->uc_mcontext.regs[29];
#else
    (void)context;
    return NULL;
#endif
}

// Any other fault happens again on return, and goes to whoever had the signal before.
static void stack_on_fault(int number, siginfo_t *fault, void *context) {
    mochi_output_flush();
    if ((char *)fault->si_addr < stack_guard || (char *)fault->si_addr >= stack_low) {
        sigaction(number, &stack_previous_action, NULL);
        return;
    }
    mochi_write_error("error: out of stack: the recursion is endless, or too deep\n");
    mochi_trace_print(stack_interrupted_frame(context), stack_low, stack_high);
    mochi_exit(MOCHI_STATUS_EXHAUSTED);
}

// A quarter of the memory at most, so that endless recursion meets the guard before the system steps in.
static size_t stack_wanted_size(void) {
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const int limits[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        struct rlimit limit;
        if (getrlimit(limits[i], &limit) == 0 && limit.rlim_cur < memory) memory = limit.rlim_cur;
    }
    size_t size = STACK_LARGEST;
    while (size > STACK_SMALLEST && size > memory / 4) size /= 2;
    return size;
}

static void stack_reserve(void) {
    for (size_t size = stack_wanted_size(); size >= STACK_SMALLEST; size /= 2) {
        size_t guard = size / STACK_GUARD_SHARE, total = STACK_HANDLER_SIZE + guard + size;
        char *start = mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start == MAP_FAILED) continue;
        if (mprotect(start + STACK_HANDLER_SIZE, guard, PROT_NONE)) break;
        stack_guard = start + STACK_HANDLER_SIZE;
        stack_low = stack_guard + guard;
        stack_high = stack_low + size;
#ifdef MADV_NOHUGEPAGE
        madvise(stack_low, size, MADV_NOHUGEPAGE); // or the first call would wait for 2 MB to be cleared
#endif
        return;
    }
    mochi_out_of_memory();
}

static void stack_run_guarded(void) {
    stack_t handler_stack = {.ss_sp = stack_guard - STACK_HANDLER_SIZE, .ss_size = STACK_HANDLER_SIZE}, previous_stack;
    struct sigaction action = {.sa_sigaction = stack_on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaltstack(&handler_stack, &previous_stack);
    sigaction(SIGSEGV, &action, &stack_previous_action);
    stack_entry();
    sigaction(SIGSEGV, &stack_previous_action, NULL);
    sigaltstack(&previous_stack, NULL);
}

#ifdef STACK_SWITCHES
static bool stack_enter(void) {
    ucontext_t caller, callee;
    if (getcontext(&callee)) return false;
    callee.uc_stack = (stack_t){.ss_sp = stack_low, .ss_size = (size_t)(stack_high - stack_low)};
    callee.uc_link = &caller;
    makecontext(&callee, stack_run_guarded, 0);
    return swapcontext(&caller, &callee) == 0;
}
#else
static void *stack_thread(void *unused) {
    stack_run_guarded();
    return unused;
}

static bool stack_enter(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes)) return false;
    bool has_started = pthread_attr_setstack(&attributes, stack_low, (size_t)(stack_high - stack_low)) == 0 &&
                       pthread_create(&thread, &attributes, stack_thread, NULL) == 0;
    pthread_attr_destroy(&attributes);
    return has_started && pthread_join(thread, NULL) == 0;
}
#endif

void mochi_run_on_large_stack(void (*run)(void)) {
    if (!stack_high) stack_reserve();
    stack_entry = run;
    if (!stack_enter()) mochi_out_of_memory();
}

#endif
