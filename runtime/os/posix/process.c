// This process's environment and signals, and copies of it.
#include "../os.h"

#if MOCHI_OS_POSIX

#include <errno.h>
#include <stdlib.h>

const char *mochi_os_getenv(const char *name) { return getenv(name); }

#if MOCHI_OS_WASI

void mochi_os_prepare_process(void) {}
mochi_int mochi_os_process_id(void) { return 1; }

bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending) {
    (void)run, (void)number, (void)ending;
    errno = ENOSYS;
    return false;
}

#else

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void process_ignore_signal(int number) { (void)number; }

// Unlike SIG_IGN, a handler is not passed on to the programs that this one starts.
void mochi_os_prepare_process(void) {
    struct sigaction action = {.sa_handler = process_ignore_signal};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

mochi_int mochi_os_process_id(void) { return getpid(); }

bool mochi_os_run_isolated(void (*run)(int number), int number, mochi_os_ending *ending) {
    pid_t child = fork();
    if (child < 0) return false;
    if (!child) run(number);
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) return false;
    *ending = WIFSIGNALED(status) ? (mochi_os_ending){0, WTERMSIG(status)} : (mochi_os_ending){WEXITSTATUS(status), 0};
    return true;
}

#endif

#endif
