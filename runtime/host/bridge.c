// Keeps one Python and one Go process, and exchanges lines with them over a socket that is their descriptor 3. Their
// standard output and error are the program's own. Each ends when it finds the socket closed.
#include "../core/buffer.h"
#include "../core/process.h"
#include "../data/json/json.h"
#include "../text/strings.h"
#include "streams.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): <unistd.h> has it only under _GNU_SOURCE

enum { BRIDGE_DESCRIPTOR = 3, BRIDGE_READ_SIZE = 1 << 16, BRIDGE_PATIENCE_MS = 2000 };

typedef struct {
    pid_t id;
    pid_t owner; // 0 when it is not running. A forked test is no owner, and so starts its own.
    int socket;
} bridge_process;

static bridge_process bridge_python, bridge_go;

static char *bridge_setting(const char *variable, char *fallback) {
    char *value = getenv(variable);
    return value && *value ? value : fallback;
}

// Starts a command that has one end of a new socket as `descriptor`.
static bool bridge_spawn(bridge_process *process, char *const command[], int descriptor, mochi_buffer *problem) {
    int ends[2];
    int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? errno : 0;
    if (!error) {
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, ends[1], descriptor);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        error = posix_spawnp(&process->id, command[0], &actions, NULL, command, environ);
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
        if (error) close(ends[0]);
    }
    if (error) {
        mochi_buffer_add_format(problem, "cannot start `%s`: %s", command[0],
                                error == ENOENT ? "it is not installed" : strerror(error));
        return false;
    }
    process->socket = ends[0];
    process->owner = getpid();
    return true;
}

// Returns its wait status. One that lingers, for the sake of a thread that it started, is left to end by itself.
static int bridge_stop(bridge_process *process) {
    if (process->owner != getpid()) return 0;
    process->owner = 0;
    close(process->socket);
    int status = 0;
    for (int waited = 0; waited < BRIDGE_PATIENCE_MS && !waitpid(process->id, &status, WNOHANG); waited++)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    return status;
}

static void bridge_stop_all(void) {
    mochi_output_flush();
    bridge_stop(&bridge_python);
    bridge_stop(&bridge_go);
}

// False once the other end is closed.
static bool bridge_receive(const bridge_process *process, mochi_buffer *into) {
    ssize_t size;
    do size = read(process->socket, mochi_buffer_room(into, BRIDGE_READ_SIZE), BRIDGE_READ_SIZE);
    while (size < 0 && errno == EINTR);
    if (size > 0) into->size += size;
    return size > 0;
}

static bool bridge_send(const bridge_process *process, const char *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(process->socket, bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return false;
        if (sent > 0) done += sent;
    }
    return true;
}

static bool bridge_write_source(const char *path, const char *program, mochi_buffer *problem) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    bool is_written = file >= 0 && mochi_write_all(file, program, strlen(program));
    if (!is_written) mochi_buffer_add_format(problem, "cannot write %s: %s", path, strerror(errno));
    if (file >= 0) close(file);
    return is_written;
}

// Go runs in the working directory, so that a go.mod there makes the user's own packages importable.
static bool bridge_compile_go(char *source, char *executable, mochi_buffer *problem) {
    bridge_process compiler;
    char *command[] = {bridge_setting("MOCHI_GO", "go"), "build", "-ldflags=-s -w", "-o", executable, source, NULL};
    if (!bridge_spawn(&compiler, command, STDERR_FILENO, problem)) return false;
    mochi_buffer_add_text(problem, "the imports do not compile:\n");
    while (bridge_receive(&compiler, problem)) continue;
    if (problem->bytes[problem->size - 1] == '\n') problem->size--;
    if (bridge_stop(&compiler)) return false;
    problem->size = 0;
    return true;
}

static bool bridge_start_go(const char *program, mochi_buffer *problem) {
    char folder[PATH_MAX], source[PATH_MAX + sizeof "/bridge.go"], executable[sizeof source];
    snprintf(folder, sizeof folder, "%s/mochi-go-XXXXXX", bridge_setting("TMPDIR", "/tmp"));
    if (!mkdtemp(folder)) {
        mochi_buffer_add_format(problem, "cannot make a temporary folder: %s", strerror(errno));
        return false;
    }
    snprintf(source, sizeof source, "%s/bridge.go", folder);
    snprintf(executable, sizeof executable, "%s/bridge", folder);
    bool is_started = bridge_write_source(source, program, problem) && bridge_compile_go(source, executable, problem) &&
                      bridge_spawn(&bridge_go, (char *[]){executable, NULL}, BRIDGE_DESCRIPTOR, problem);
    unlink(source);
    unlink(executable);
    rmdir(folder);
    return is_started;
}

static bool bridge_start_python(char *program, mochi_buffer *problem) {
    char *command[] = {bridge_setting("MOCHI_PYTHON", "python3"), "-B", "-c", program, NULL};
    return bridge_spawn(&bridge_python, command, BRIDGE_DESCRIPTOR, problem);
}

static bool bridge_start(const bridge_process *process, mochi_str program, mochi_buffer *problem) {
    static bool stops_at_exit;
    if (!stops_at_exit) mochi_at_exit(bridge_stop_all);
    stops_at_exit = true;
    char *text = mochi_c_text(program);
    bool is_started = process == &bridge_go ? bridge_start_go(text, problem) : bridge_start_python(text, problem);
    mochi_c_text_free(text, program);
    return is_started;
}

// Leaves the answer in `answer`, or else why there is none.
static bool bridge_ask(bridge_process *process, mochi_str request, mochi_buffer *answer) {
    mochi_buffer_add_str(answer, request);
    mochi_buffer_add_char(answer, '\n');
    bool is_sent = bridge_send(process, answer->bytes, answer->size);
    answer->size = 0;
    while (is_sent && bridge_receive(process, answer)) {
        if (answer->bytes[answer->size - 1] != '\n') continue;
        answer->size--;
        return true;
    }
    answer->size = 0;
    int status = bridge_stop(process);
    if (WIFSIGNALED(status))
        mochi_buffer_add_format(answer, "the process was ended by signal %d", WTERMSIG(status));
    else
        mochi_buffer_add_format(answer, "the process ended with status %d", WEXITSTATUS(status));
    return false;
}

mochi_str mochi_bridge_exchange(const mochi_type *type, mochi_str language, mochi_str program, const void *request,
                                mochi_site site) {
    mochi_str line = mochi_to_json_exact(type, request, site);
    if (!line) return 0;
    bool is_go = mochi_str_is(language, "go");
    bridge_process *process = is_go ? &bridge_go : &bridge_python;
    mochi_buffer text = {0};
    mochi_output_flush();
    bool is_running = process->owner == getpid() || bridge_start(process, program, &text);
    bool is_answered = is_running && bridge_ask(process, line, &text);
    mochi_str_release(line);
    if (is_answered) return mochi_buffer_into_str(&text);
    mochi_raise_format(site, MOCHI_ERR_FFI, "%s: %s", is_go ? "go" : "python", mochi_buffer_text(&text));
    mochi_buffer_free(&text);
    return 0;
}
