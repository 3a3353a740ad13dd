#define _GNU_SOURCE
#include "tools/mcp/child.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../../runtime/os/os.h"
#include "support/compile_limits.h"
#include "system/progress.h"

enum { READ_SIZE = 1 << 16, SIGNALLED = 128, MILLISECONDS_BETWEEN_LOOKS = 20 };

static _Noreturn void become_child(Errand errand, int output, int errors, mochi_int server) {
    setpgid(0, 0);
    mochi_os_end_with_parent(server);
    connection_close(errand.client);
    int input = memfd_create("input", MFD_CLOEXEC);
    if (pwrite(input, errand.input, strlen(errand.input), 0) < 0) _exit(EXIT_FAILURE);
    dup2(input, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    exit(errand.work(errand.context));
}

// Closes the file at its end.
static void capture(struct pollfd *file, Captured *captured) {
    char chunk[READ_SIZE];
    ssize_t size = read(file->fd, chunk, sizeof chunk);
    if (size <= 0) {
        close(file->fd);
        file->fd = -1;
        return;
    }
    size_t room = LIMIT_SERVED_OUTPUT - captured->text.size, kept = (size_t)size < room ? (size_t)size : room;
    for (size_t i = 0; i < kept; i++)
        if (!chunk[i]) chunk[i] = '?';
    buffer_add_bytes(&captured->text, chunk, kept);
    captured->left_out += (size_t)size - kept;
}

static bool has_ended(pid_t child) {
    siginfo_t ending = {0};
    return waitid(P_PID, (id_t)child, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 || ending.si_pid;
}

// A process that the child has left behind may hold the pipes open, so their end is not the only sign.
static ChildEnding watch(Errand errand, pid_t child, struct pollfd *files, ChildResult *result) {
    for (int64_t deadline = steady_milliseconds() + errand.milliseconds; steady_milliseconds() < deadline;) {
        bool is_over = has_ended(child), is_quiet = files[0].fd < 0 && files[1].fd < 0;
        files[2].fd = errand.client->has_ended ? -1 : errand.client->input;
        if (!poll(files, 3, is_over ? 0 : is_quiet ? 1 : MILLISECONDS_BETWEEN_LOOKS) && is_over) return CHILD_ENDED;
        if (files[0].revents) capture(&files[0], &result->output);
        if (files[1].revents) capture(&files[1], &result->errors);
        if (files[2].revents && connection_read(errand.client) &&
            rpc_is_cancelled(errand.client, errand.id, "notifications/cancelled", "requestId"))
            return CHILD_CANCELLED;
    }
    return CHILD_TIMED_OUT;
}

// A program that is told to stop writes out what it has printed.
static void ask_to_stop(Errand errand, pid_t child, struct pollfd *files, ChildResult *result) {
    enum { GRACE_MILLISECONDS = 300 };
    kill(child, SIGTERM);
    errand.milliseconds = GRACE_MILLISECONDS;
    watch(errand, child, files, result);
}

ChildResult run_in_child(Errand errand) {
    ChildResult result = {.ending = CHILD_NOT_STARTED};
    int output[2] = {-1, -1}, errors[2] = {-1, -1};
    mochi_int server = mochi_os_process_id();
    pid_t child = pipe2(output, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0) become_child(errand, output[1], errors[1], server);
    close(output[1]);
    close(errors[1]);
    struct pollfd files[] = {{output[0], POLLIN, 0}, {errors[0], POLLIN, 0}, {-1, POLLIN, 0}};
    if (child > 0) {
        setpgid(child, child);
        result.ending = watch(errand, child, files, &result);
        if (result.ending == CHILD_TIMED_OUT) ask_to_stop(errand, child, files, &result);
        kill(-child, SIGKILL);
        waitpid(child, &result.status, 0);
        result.status = WIFEXITED(result.status) ? WEXITSTATUS(result.status) : SIGNALLED + WTERMSIG(result.status);
    }
    close(files[0].fd);
    close(files[1].fd);
    return result;
}
