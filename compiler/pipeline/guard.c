#include "pipeline/guard.h"

#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "support/compile_limits.h"
#include "support/diag.h"
#include "system/progress.h"
#include "system/report.h"

enum { SIGNAL_STACK_SIZE = 1 << 16, SMALLEST_STACK = 8 << 20 };

// A sanitizer's own report says more than ours.
#if defined(__SANITIZE_ADDRESS__) || defined(MOCHI_SANITIZE)
enum { CATCHES_CRASHES = false };
#else
enum { CATCHES_CRASHES = true };
#endif

static const int CRASH_SIGNALS[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};

typedef struct {
    int (*work)(void *context);
    void *context;
    sigset_t blocked;   // as the process began
    char *signal_stack; // where a crash is reported, since the thread's own stack may be full
    int result;
} Job;

static void report_crash(int signal_number) {
    const char *stage = progress_current();
    progress_pause();
    internal_error("the compiler crashed (%s)%s%s", strsignal(signal_number), stage ? " in the stage: " : "",
                   stage ? stage : "");
}

static void handle_crashes(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_ONSTACK | SA_RESETHAND};
    for (int i = 0; i < COUNT_OF(CRASH_SIGNALS); i++) sigaction(CRASH_SIGNALS[i], &action, NULL);
}

static void *run_job(void *argument) {
    Job *job = argument;
    pthread_sigmask(SIG_SETMASK, &job->blocked, NULL);
    if (CATCHES_CRASHES) {
        sigaltstack(&(stack_t){.ss_sp = job->signal_stack, .ss_size = SIGNAL_STACK_SIZE}, NULL);
        handle_crashes(report_crash);
    }
    job->result = job->work(job->context);
    if (CATCHES_CRASHES) handle_crashes(SIG_DFL);
    return NULL;
}

// Under a cap on address space a smaller stack still serves all but the longest chains.
static int start_thread(pthread_t *thread, Job *job) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    int error = -1;
    for (size_t size = LIMIT_COMPILER_STACK; error && size >= SMALLEST_STACK; size /= 4) {
        pthread_attr_setstacksize(&attributes, size);
        error = pthread_create(thread, &attributes, run_job, job);
    }
    pthread_attr_destroy(&attributes);
    return error;
}

int run_guarded(int (*work)(void *context), void *context) {
#ifdef M_ARENA_MAX
    // Only one thread runs at a time, and a heap of its own would slow the start.
    mallopt(M_ARENA_MAX, 1);
#endif
    char signal_stack[SIGNAL_STACK_SIZE];
    Job job = {.work = work, .context = context, .signal_stack = signal_stack, .result = EXIT_FAILURE};
    sigset_t every;
    sigfillset(&every);
    pthread_sigmask(SIG_SETMASK, &every, &job.blocked); // so that signals go to the thread that works
    pthread_t thread;
    int error = start_thread(&thread, &job);
    if (error)
        report_failure("cannot make a stack for the compiler: %s", strerror(error));
    else
        pthread_join(thread, NULL);
    pthread_sigmask(SIG_SETMASK, &job.blocked, NULL);
    return job.result;
}
