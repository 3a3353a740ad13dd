// Programs run on a stack that is large enough for deep recursion, with a guard that turns endless recursion into a
// message. Pages cost nothing until they are touched.
#include "../os.h"
#include "mochi/limits.h"
#include "mochi/memory.h" // for MOCHI_SANITIZE

#if MOCHI_OS_WASI

// The linker sets the size of the stack, and the engine stops a program that overruns it.
#if !MOCHI_TASKS
bool mochi_os_run_on_large_stack(void (*run)(void), mochi_os_fault_handler *on_fault) {
    (void)on_fault;
    run();
    return true;
}
#endif

mochi_os_stack mochi_os_current_stack(void) { return (mochi_os_stack){0}; }

#elif MOCHI_OS_POSIX

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

// Switching stacks in one thread keeps malloc on its fast path, but only glibc has that, and sanitizers lose track.
#if defined(__GLIBC__) && !defined(MOCHI_SANITIZE)
#define STACK_SWITCHES
#include <ucontext.h>
#endif
#if MOCHI_TASKS
#undef STACK_SWITCHES
#endif
#ifndef STACK_SWITCHES
#include <pthread.h>
#include <stdlib.h>
#endif

// What touching the guard raises.
#ifdef __APPLE__
#define STACK_SIGNAL SIGBUS
#else
#define STACK_SIGNAL SIGSEGV
#endif

// The guard is wide because a function with a large frame steps over a narrow one.
enum { STACK_SMALLEST = 1 << 20, STACK_GUARD_SHARE = 16, STACK_HANDLER_SIZE = 128 << 10 };

//     | the fault handler's stack | guard |        <- the program's stack grows down |
//                                 ^guard  ^low                                       ^high
typedef struct {
    char *guard, *low, *high;
    void (*run)(void *context);
    void *context;
} LargeStack;

static MOCHI_PER_THREAD LargeStack large_stack;

static struct {
    void (*entry)(void);
    mochi_os_fault_handler *on_fault;
    struct sigaction previous_action;
} stack_program;

mochi_os_stack mochi_os_current_stack(void) { return (mochi_os_stack){large_stack.low, large_stack.high}; }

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

// A fault that the handler survives happens again on return, and goes to whoever had the signal before.
static void stack_on_fault(int number, siginfo_t *fault, void *context) {
    bool is_overflow = (char *)fault->si_addr >= large_stack.guard && (char *)fault->si_addr < large_stack.low;
    stack_program.on_fault(is_overflow, stack_interrupted_frame(context));
    sigaction(number, &stack_program.previous_action, NULL);
}

// A quarter of the memory at most, so that endless recursion meets the guard before the system steps in.
static size_t stack_wanted_size(void) {
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const int limits[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        struct rlimit limit;
        if (getrlimit(limits[i], &limit) == 0 && limit.rlim_cur < memory) memory = limit.rlim_cur;
    }
    size_t size = MOCHI_LIMIT_STACK_SIZE;
    while (size > STACK_SMALLEST && size > memory / 4) size /= 2;
    return size;
}

static bool stack_reserve(LargeStack *stack, size_t wanted) {
    for (size_t size = wanted; size >= STACK_SMALLEST; size /= 2) {
        size_t guard = size / STACK_GUARD_SHARE, total = STACK_HANDLER_SIZE + guard + size;
        char *start = mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start == MAP_FAILED) continue;
        if (mprotect(start + STACK_HANDLER_SIZE, guard, PROT_NONE)) break;
        stack->guard = start + STACK_HANDLER_SIZE;
        stack->low = stack->guard + guard;
        stack->high = stack->low + size;
#ifdef MADV_NOHUGEPAGE
        madvise(start, total, MADV_NOHUGEPAGE); // or the first call would wait for 2 MB to be cleared
#endif
        return true;
    }
    return false;
}

static void stack_run(void) {
    stack_t handler_stack = {.ss_sp = large_stack.guard - STACK_HANDLER_SIZE, .ss_size = STACK_HANDLER_SIZE},
            previous_stack;
    sigaltstack(&handler_stack, &previous_stack);
    large_stack.run(large_stack.context);
    sigaltstack(&previous_stack, NULL);
}

static void stack_run_program(void *unused) {
    (void)unused;
    struct sigaction action = {.sa_sigaction = stack_on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(STACK_SIGNAL, &action, &stack_program.previous_action);
    stack_program.entry();
    sigaction(STACK_SIGNAL, &stack_program.previous_action, NULL);
}

#ifdef STACK_SWITCHES
static bool stack_enter(void) {
    ucontext_t caller, callee;
    if (getcontext(&callee)) return false;
    callee.uc_stack = (stack_t){.ss_sp = large_stack.low, .ss_size = (size_t)(large_stack.high - large_stack.low)};
    callee.uc_link = &caller;
    makecontext(&callee, stack_run, 0);
    return swapcontext(&caller, &callee) == 0;
}
#else
static void *stack_thread(void *stack) {
    large_stack = *(LargeStack *)stack;
    free(stack);
    stack_run();
    return NULL;
}

static bool stack_start_thread(LargeStack stack, pthread_t *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes)) return false;
    LargeStack *copy = malloc(sizeof stack);
    if (copy) *copy = stack;
    bool has_started = copy && pthread_attr_setstack(&attributes, stack.low, (size_t)(stack.high - stack.low)) == 0 &&
                       pthread_create(thread, &attributes, stack_thread, copy) == 0;
    pthread_attr_destroy(&attributes);
    if (!has_started) free(copy);
    return has_started;
}

static bool stack_enter(void) {
    pthread_t thread;
    return stack_start_thread(large_stack, &thread) && pthread_join(thread, NULL) == 0;
}
#endif

bool mochi_os_run_on_large_stack(void (*run)(void), mochi_os_fault_handler *on_fault) {
    stack_program.entry = run;
    stack_program.on_fault = on_fault;
    large_stack.run = stack_run_program;
    return (large_stack.high || stack_reserve(&large_stack, stack_wanted_size())) && stack_enter();
}

#if MOCHI_TASKS
// Under a limit on addresses the program's own stack is small already, and there must be room for many of these.
bool mochi_os_thread_start(void (*run)(void *context), void *context) {
    size_t size = stack_wanted_size();
    size = size == MOCHI_LIMIT_STACK_SIZE ? MOCHI_LIMIT_TASK_STACK_SIZE : size / STACK_GUARD_SHARE;
    LargeStack stack = {.run = run, .context = context};
    pthread_t thread;
    if (!stack_reserve(&stack, size > STACK_SMALLEST ? size : STACK_SMALLEST)) return false;
    if (stack_start_thread(stack, &thread)) return pthread_detach(thread) == 0;
    munmap(stack.guard - STACK_HANDLER_SIZE, STACK_HANDLER_SIZE + (size_t)(stack.high - stack.guard));
    return false;
}
#endif

#endif
