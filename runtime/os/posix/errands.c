// Running a program to its end.
#include "../os.h"

#if MOCHI_OS_POSIX && !MOCHI_OS_WASI

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// The C libraries declare these only under _GNU_SOURCE.
extern char **environ; // NOLINT(readability-redundant-declaration)
int posix_spawn_file_actions_addchdir_np(posix_spawn_file_actions_t *actions, const char *path); // NOLINT
int pipe2(int ends[2], int flags);                                                               // NOLINT

enum { ERRAND_STREAMS = 3, ERRAND_MILLISECOND = 1000000 };

static bool errand_pipe(int ends[2]) {
#ifdef __APPLE__
    return !pipe(ends) && !fcntl(ends[0], F_SETFD, FD_CLOEXEC) && !fcntl(ends[1], F_SETFD, FD_CLOEXEC);
#else
    return !pipe2(ends, O_CLOEXEC);
#endif
}

static size_t errand_count(const char *const *texts) {
    size_t count = 0;
    while (texts[count]) count++;
    return count;
}

// To be freed.
static const char **errand_environment(const char *const *settings) {
    size_t given = errand_count(settings), count = given;
    const char **all = calloc(given + errand_count((const char *const *)environ) + 1, sizeof *all);
    if (!all) return NULL;
    memcpy(all, settings, given * sizeof *all);
    for (char **inherited = environ; *inherited; inherited++) {
        size_t i = 0;
        while (i < given && strncmp(settings[i], *inherited, strcspn(settings[i], "=") + 1) != 0) i++;
        if (i == given) all[count++] = *inherited;
    }
    return all;
}

// Leaves this process's end of each pipe in `streams`. Gives an errno value, or 0.
static int errand_start(const mochi_os_errand *errand, struct pollfd *streams, pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int theirs[ERRAND_STREAMS], opened = 0, failure = 0;
    for (int ends[2]; !errand->shares_streams && !failure && opened < ERRAND_STREAMS; opened += !failure) {
        failure = errand_pipe(ends) ? 0 : errno;
        if (failure) break;
        theirs[opened] = ends[opened != STDIN_FILENO];
        streams[opened] = (struct pollfd){.fd = ends[opened == STDIN_FILENO], .events = opened ? POLLIN : POLLOUT};
        fcntl(streams[opened].fd, F_SETFL, O_NONBLOCK);
        posix_spawn_file_actions_adddup2(&actions, theirs[opened], opened);
    }
    if (errand->folder) posix_spawn_file_actions_addchdir_np(&actions, errand->folder);
    const char **environment = errand_environment(errand->settings);
    if (!failure)
        failure = !environment ? ENOMEM
                               : posix_spawnp(child, errand->command[0], &actions, NULL, (char *const *)errand->command,
                                              (char *const *)environment);
    free(environment);
    posix_spawn_file_actions_destroy(&actions);
    while (opened) close(theirs[--opened]);
    return failure;
}

// For poll: -1 without a limit, and 0 once it has passed.
static int errand_milliseconds_left(const mochi_os_errand *errand, mochi_dur started) {
    if (!errand->limit) return -1;
    mochi_dur left = errand->limit - (mochi_os_steady_time() - started);
    return left <= 0 ? 0 : left / ERRAND_MILLISECOND >= INT32_MAX ? INT32_MAX : (int)(left / ERRAND_MILLISECOND) + 1;
}

static void errand_close(struct pollfd *stream) {
    if (stream->fd >= 0) close(stream->fd);
    stream->fd = -1;
}

// A program may end without reading all of its input. False when the time is up.
static bool errand_exchange(const mochi_os_errand *errand, struct pollfd *streams, mochi_dur started) {
    char block[1 << 16];
    for (size_t sent = 0; streams[0].fd >= 0 || streams[1].fd >= 0 || streams[2].fd >= 0;) {
        int left = errand_milliseconds_left(errand, started);
        if (!left) return false;
        if (poll(streams, ERRAND_STREAMS, left) <= 0) continue;
        for (int i = 0; i < ERRAND_STREAMS; i++) {
            if (!streams[i].revents) continue;
            ssize_t size = i ? read(streams[i].fd, block, sizeof block)
                             : mochi_os_write_some(streams[i].fd, errand->input + sent, errand->input_size - sent);
            if (size < 0 && (errno == EAGAIN || errno == EINTR)) continue;
            if (size > 0 && i) errand->receive(errand->context, i, block, (size_t)size);
            if (size > 0 && !i) sent += (size_t)size;
            if (size <= 0 || (!i && sent == errand->input_size)) errand_close(&streams[i]);
        }
    }
    return true;
}

static bool errand_wait(const mochi_os_errand *errand, pid_t child, int *status, mochi_dur started) {
    for (;;) {
        pid_t ended = waitpid(child, status, errand->limit ? WNOHANG : 0);
        if (ended == child || (ended < 0 && errno != EINTR)) return true;
        if (!errand_milliseconds_left(errand, started)) return false;
        poll(NULL, 0, 1);
    }
}

bool mochi_os_run(const mochi_os_errand *errand, mochi_os_ending *ending) {
    struct pollfd streams[ERRAND_STREAMS] = {{.fd = -1}, {.fd = -1}, {.fd = -1}};
    mochi_dur started = mochi_os_steady_time();
    pid_t child = 0;
    int status = 0, failure = errand_start(errand, streams, &child);
    if (!failure && !(errand_exchange(errand, streams, started) && errand_wait(errand, child, &status, started))) {
        kill(child, SIGKILL);
        while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
        failure = ETIMEDOUT;
    }
    for (int i = 0; i < ERRAND_STREAMS; i++) errand_close(&streams[i]);
    *ending = WIFSIGNALED(status) ? (mochi_os_ending){0, WTERMSIG(status)} : (mochi_os_ending){WEXITSTATUS(status), 0};
    errno = failure;
    return !failure;
}

#endif
