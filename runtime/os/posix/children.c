// Other programs, each at the far end of a socket.
#include "../os.h"

#if MOCHI_OS_POSIX && !MOCHI_OS_WASI

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): <unistd.h> has it only under _GNU_SOURCE

enum { NANOSECONDS_IN_MILLISECOND = 1000000 };

#ifdef __APPLE__
static bool children_connect(int ends[2]) {
    return !socketpair(AF_UNIX, SOCK_STREAM, 0, ends) && !fcntl(ends[0], F_SETFD, FD_CLOEXEC) &&
           !fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}
#else
static bool children_connect(int ends[2]) { return !socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends); }
#endif

bool mochi_os_child_start(mochi_os_child *child, const char *const command[], int number) {
    int ends[2];
    if (!children_connect(ends)) return false;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], number);
    if (number == STDIN_FILENO)
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    else
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    pid_t id;
    int error = posix_spawnp(&id, command[0], &actions, NULL, (char *const *)command, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        errno = error;
        return false;
    }
    *child = (mochi_os_child){id, ends[0]};
    return true;
}

bool mochi_os_child_send(const mochi_os_child *child, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send((int)child->channel, bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return false;
        if (sent > 0) done += sent;
    }
    return true;
}

mochi_os_ending mochi_os_child_stop(const mochi_os_child *child, int most_milliseconds) {
    mochi_os_close(child->channel);
    int status = 0;
    for (int waited = 0; waited < most_milliseconds && !waitpid((pid_t)child->id, &status, WNOHANG); waited++)
        mochi_os_sleep(NANOSECONDS_IN_MILLISECOND);
    return WIFSIGNALED(status) ? (mochi_os_ending){0, WTERMSIG(status)} : (mochi_os_ending){WEXITSTATUS(status), 0};
}

#endif
