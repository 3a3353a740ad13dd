// What a library needs of its host's threads.

#include "../os.h"
#include "mochi/limits.h"

#if MOCHI_GUEST
#if MOCHI_OS_POSIX

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static pthread_mutex_t guest_turn = PTHREAD_MUTEX_INITIALIZER;
void mochi_os_take_turn(void) { pthread_mutex_lock(&guest_turn); }
void mochi_os_end_turn(void) { pthread_mutex_unlock(&guest_turn); }

// Asking is slow for a process's first thread, of whose stack musl knows only the part that has been used so far.
mochi_os_stack mochi_os_thread_stack(void) {
    static _Thread_local mochi_os_stack stack;
    if (stack.high) return stack;
    size_t size = 0;
#ifdef __APPLE__
    size = pthread_get_stacksize_np(pthread_self());
    stack.high = pthread_get_stackaddr_np(pthread_self());
#else
    pthread_attr_t attributes;
    void *low = NULL;
    if (pthread_getattr_np(pthread_self(), &attributes)) return stack;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
    stack.high = (char *)low + size;
#endif
#if defined(__linux__) && !defined(__GLIBC__)
    struct rlimit limit;
    if (gettid() == getpid() && !getrlimit(RLIMIT_STACK, &limit))
        size = (limit.rlim_cur < MOCHI_LIMIT_STACK_SIZE ? limit.rlim_cur : MOCHI_LIMIT_STACK_SIZE) / 4 * 3;
#endif
    stack.low = stack.high - (size < MOCHI_LIMIT_STACK_SIZE ? size : MOCHI_LIMIT_STACK_SIZE);
    return stack;
}

// A closed pipe or a full quota sends a signal, which is taken here before the host can get it.
mochi_int mochi_os_write_some(mochi_os_stream stream, const void *bytes, size_t size) {
    sigset_t ours, before, pending;
    sigemptyset(&ours);
    sigaddset(&ours, SIGPIPE);
    sigaddset(&ours, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &ours, &before);
    ssize_t written = write((int)stream, bytes, size);
    int error = errno, taken;
    if ((size_t)written != size && !sigpending(&pending) &&
        (sigismember(&pending, SIGPIPE) || sigismember(&pending, SIGXFSZ)))
        sigwait(&ours, &taken);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return written;
}

#endif
#endif
