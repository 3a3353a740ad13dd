// This process's environment and signals, and copies of it.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <stdlib.h>

const char *mochi_os_getenv(const char *name) { return getenv(name); }

const char *mochi_os_name(void) {
#if defined(__linux__)
    return "linux";
#elif defined(__APPLE__)
    return "macos";
#else
    return MOCHI_OS_WASI ? "wasi" : "unix";
#endif
}

#if MOCHI_OS_WASI

void mochi_os_prepare_process(int *argc, char ***argv) { (void)argc, (void)argv; }
void mochi_os_on_stop(bool (*handler)(void)) { (void)handler; }
void mochi_os_obey_stop(void) {}
mochi_int mochi_os_process_id(void) { return 1; }
void mochi_os_flush_c_output(void) { fflush(stdout); }

bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending) {
    (void)run, (void)number, (void)ending;
    errno = ENOSYS;
    return false;
}

#else

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __linux__
#include <stdio.h>
#include <sys/prctl.h>
#endif

static void process_ignore_signal(int number) { (void)number; }

// Unlike SIG_IGN, a handler is not passed on to the programs that this one starts.
void mochi_os_prepare_process(int *argc, char ***argv) {
    (void)argc, (void)argv;
    struct sigaction action = {.sa_handler = process_ignore_signal};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
#ifdef __GLIBC__
    // Otherwise a value that is freed and grown again gives its pages back to the system each time.
    mallopt(M_MMAP_THRESHOLD, 2 * MOCHI_OS_HUGE_SIZE);
    mallopt(M_TRIM_THRESHOLD, 32 * MOCHI_OS_HUGE_SIZE);
#endif
}

static bool (*process_stop_handler)(void);
static volatile sig_atomic_t process_stop_signal;

void mochi_os_obey_stop(void) {
    if (!process_stop_signal) return;
    signal(process_stop_signal, SIG_DFL);
    raise(process_stop_signal);
}

static void process_stop_now(int number) {
    (void)number;
    mochi_os_obey_stop();
}

// The alarm ends a handler that waits for a reader that never comes.
static void process_stop(int number) {
    int error = errno;
    bool is_repeated = process_stop_signal;
    process_stop_signal = number;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = process_stop_now}, NULL);
    alarm(1);
    if (is_repeated || !process_stop_handler()) mochi_os_obey_stop();
    errno = error;
}

// A signal that is ignored, as under nohup, or that a library handles, is left alone.
void mochi_os_on_stop(bool (*handler)(void)) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    process_stop_handler = handler;
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction old, action = {.sa_handler = process_stop, .sa_flags = SA_NODEFER | SA_ONSTACK};
        if (!sigaction(signals[i], NULL, &old) && old.sa_handler == SIG_DFL) sigaction(signals[i], &action, NULL);
    }
}

mochi_int mochi_os_process_id(void) { return getpid(); }

void mochi_os_end_with_parent(mochi_int parent) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent) raise(SIGKILL);
}

bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending) {
    pid_t parent = getpid(), child = fork();
    if (child < 0) return false;
    if (!child) {
        mochi_os_end_with_parent(parent);
        run(number);
    }
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) return false;
    *ending = WIFSIGNALED(status) ? (mochi_os_ending){0, WTERMSIG(status)} : (mochi_os_ending){WEXITSTATUS(status), 0};
    return true;
}

#endif

#endif
