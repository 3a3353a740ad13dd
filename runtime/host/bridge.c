// Keeps a process for each language, and exchanges lines with it over a channel that is its descriptor 3; its standard
// output and error are the program's own. A companion, which is the user's own program, has the channel as its standard
// input and output. Each ends when it finds the channel closed.
#include "../core/buffer.h"
#include "../core/memory.h"
#include "../core/process.h"
#include "../core/state.h"
#include "../data/json/json.h"
#include "../os/os.h"
#include "../text/strings.h"
#include "mochi/limits.h"
#include "streams.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { BRIDGE_DESCRIPTOR = 3 };

struct mochi_bridge {
    struct mochi_bridge *next;
    mochi_os_child child;
    mochi_int owner; // the process that started it, or 0. A test's process is no owner, and so starts its own.
    char name[];     // the language, or a companion's path
};

static const char *bridge_setting(const char *variable, const char *fallback) {
    const char *value = mochi_os_getenv(variable);
    return value && *value ? value : fallback;
}

// Starts a command that has its end of the channel as `descriptor`.
static bool bridge_spawn(struct mochi_bridge *process, const char *const command[], int descriptor,
                         mochi_buffer *problem) {
    if (!mochi_os_child_start(&process->child, command, descriptor)) {
        mochi_buffer_add_format(problem, "cannot start `%s`: %s", command[0],
                                errno == ENOENT ? "it is not installed" : strerror(errno));
        return false;
    }
    process->owner = mochi_os_process_id();
    return true;
}

static mochi_os_ending bridge_stop(struct mochi_bridge *process) {
    if (process->owner != mochi_os_process_id()) return (mochi_os_ending){0};
    process->owner = 0;
    return mochi_os_child_stop(&process->child, MOCHI_LIMIT_CHILD_WAIT_MS);
}

static void bridge_stop_all(void) {
    mochi_output_flush();
    for (struct mochi_bridge *process = mochi_process.bridges; process; process = process->next) bridge_stop(process);
}

// False once the other end is closed.
static bool bridge_receive(const struct mochi_bridge *process, mochi_buffer *into) {
    return mochi_read_block(process->child.channel, into) > 0;
}

static bool bridge_write_source(const char *path, const char *program, mochi_buffer *problem) {
    if (mochi_os_replace_file(path, program, strlen(program))) return true;
    mochi_buffer_add_format(problem, "cannot write %s: %s", path, strerror(errno));
    return false;
}

// Go runs in the working directory, so that a go.mod there makes the user's own packages importable.
static bool bridge_compile_go(const char *source, const char *executable, mochi_buffer *problem) {
    struct mochi_bridge compiler;
    const char *command[] = {
        bridge_setting("MOCHI_GO", "go"), "build", "-ldflags=-s -w", "-o", executable, source, NULL};
    if (!bridge_spawn(&compiler, command, MOCHI_OS_STDERR, problem)) return false;
    mochi_buffer_add_text(problem, "the Go does not compile:\n");
    while (bridge_receive(&compiler, problem)) continue;
    if (problem->bytes[problem->size - 1] == '\n') problem->size--;
    mochi_os_ending ending = bridge_stop(&compiler);
    if (ending.status || ending.signal) return false;
    problem->size = 0;
    return true;
}

// `program` is null for a companion.
static bool bridge_start_go(struct mochi_bridge *process, const char *program, mochi_buffer *problem) {
    char *folder = mochi_os_make_temporary_folder("mochi-go");
    if (!folder) {
        mochi_buffer_add_format(problem, "cannot make a temporary folder: %s", strerror(errno));
        return false;
    }
    mochi_buffer source_path = {0}, executable_path = {0};
    mochi_buffer_add_format(&source_path, "%s/bridge.go", folder);
    mochi_buffer_add_format(&executable_path, "%s/bridge", folder);
    const char *source = mochi_buffer_text(&source_path), *executable = mochi_buffer_text(&executable_path);
    bool is_started = (!program || bridge_write_source(source, program, problem)) &&
                      bridge_compile_go(program ? source : process->name, executable, problem) &&
                      bridge_spawn(process, (const char *[]){executable, NULL},
                                   program ? BRIDGE_DESCRIPTOR : MOCHI_OS_STDIN, problem);
    mochi_os_remove(source);
    mochi_os_remove(executable);
    mochi_os_remove(folder);
    mochi_buffer_free(&source_path);
    mochi_buffer_free(&executable_path);
    free(folder);
    return is_started;
}

static bool bridge_start(struct mochi_bridge *process, mochi_str language, const char *program, mochi_buffer *problem) {
    if (!mochi_process.stops_bridges_at_exit) mochi_at_exit(bridge_stop_all);
    mochi_process.stops_bridges_at_exit = true;
    if (mochi_str_is(language, "go")) return bridge_start_go(process, program, problem);
    const char *python = bridge_setting("MOCHI_PYTHON", "python3"), *node = bridge_setting("MOCHI_NODE", "node");
    const char *const commands[2][2][6] = {
        {{node, "--no-warnings", "-e", program}, {node, "--", process->name}},
        {{python, "-B", "-c", program}, {python, "-B", "-u", "--", process->name}},
    };
    return bridge_spawn(process, commands[mochi_str_is(language, "python")][!program],
                        program ? BRIDGE_DESCRIPTOR : MOCHI_OS_STDIN, problem);
}

static struct mochi_bridge *bridge_named(mochi_str name) {
    struct mochi_bridge *process = mochi_process.bridges;
    while (process && !mochi_str_is(name, process->name)) process = process->next;
    if (process) return process;
    if (!(process = calloc(1, sizeof *process + (size_t)MOCHI_STR_SIZE(name) + 1))) mochi_out_of_memory();
    memcpy(process->name, mochi_str_bytes(&name), (size_t)MOCHI_STR_SIZE(name));
    process->next = mochi_process.bridges;
    return mochi_process.bridges = process;
}

// Leaves the answer in `answer`, or else why there is none.
static bool bridge_ask(struct mochi_bridge *process, mochi_str request, mochi_buffer *answer) {
    mochi_buffer_add_str(answer, request);
    mochi_buffer_add_char(answer, '\n');
    bool is_sent = mochi_os_child_send(&process->child, answer->bytes, answer->size);
    answer->size = 0;
    while (is_sent && bridge_receive(process, answer)) {
        if (answer->bytes[answer->size - 1] != '\n') continue;
        answer->size--;
        return true;
    }
    answer->size = 0;
    mochi_os_ending ending = bridge_stop(process);
    if (ending.signal)
        mochi_buffer_add_format(answer, "the process was ended by signal %d", ending.signal);
    else
        mochi_buffer_add_format(answer, "the process ended with status %d", ending.status);
    return false;
}

// `program` is a hole for a companion.
static mochi_str bridge_exchange(mochi_str language, mochi_str name, mochi_str program, mochi_str line,
                                 mochi_site site) {
    if (!line) return 0;
    mochi_buffer text = {0};
    mochi_output_flush();
    MOCHI_MAY_BLOCK();
    MOCHI_HOLD(mochi_process.locks.bridges);
    struct mochi_bridge *process = bridge_named(name);
    bool is_running = process->owner == mochi_os_process_id();
    if (!is_running) {
        char *source = program ? mochi_c_text(program) : NULL;
        is_running = bridge_start(process, language, source, &text);
        if (source) mochi_c_text_free(source, program);
    }
    bool is_answered = is_running && bridge_ask(process, line, &text);
    mochi_str_release(line);
    if (is_answered) return mochi_buffer_into_str(&text);
    mochi_raise_format(site, MOCHI_ERR_FFI, "%s: %s", process->name, mochi_buffer_text(&text));
    mochi_buffer_free(&text);
    return 0;
}

mochi_str mochi_bridge_exchange(const mochi_type *type, mochi_str language, mochi_str program, const void *request,
                                mochi_site site) {
    return bridge_exchange(language, language, program, mochi_to_json_exact(type, request, site), site);
}

mochi_str mochi_companion_exchange(const mochi_type *type, mochi_str language, mochi_str path, const void *request,
                                   mochi_site site) {
    return bridge_exchange(language, path, 0, mochi_to_json_exact(type, request, site), site);
}
