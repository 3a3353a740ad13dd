#define _GNU_SOURCE
#include "backend/native/workshop.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/files.h"
#include "system/progress.h"
#include "system/report.h"

enum { MOST_TOOLS_AT_ONCE = 16, MOST_OPEN_FOLDERS = 16 };

static const int INTERRUPTS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};

// The handlers of signals and of `exit` must find what to stop and remove, so a process has one workshop at a time.
static struct {
    const char *folder; // null while it is closed
    const char *earlier_tmpdir;
    struct sigaction earlier_actions[COUNT_OF(INTERRUPTS)];
    bool closes_at_exit;
    volatile sig_atomic_t interrupt;
    volatile pid_t running[MOST_TOOLS_AT_ONCE]; // each leads a process group, so that its children end with it
} workshop;

static void stop_tools(int signal_number) {
    workshop.interrupt = signal_number;
    for (int slot = 0; slot < MOST_TOOLS_AT_ONCE; slot++)
        if (workshop.running[slot]) kill(-workshop.running[slot], SIGKILL);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void workshop_close(void) {
    if (!workshop.folder) return;
    nftw(workshop.folder, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    workshop.folder = NULL;
    if (workshop.earlier_tmpdir)
        setenv("TMPDIR", workshop.earlier_tmpdir, true);
    else
        unsetenv("TMPDIR");
    progress_pause();
    for (int i = 0; i < COUNT_OF(INTERRUPTS); i++) sigaction(INTERRUPTS[i], &workshop.earlier_actions[i], NULL);
    if (workshop.interrupt) raise(workshop.interrupt);
}

bool workshop_open(void) {
    for (int i = 0; i < COUNT_OF(INTERRUPTS); i++) {
        sigaction(INTERRUPTS[i], NULL, &workshop.earlier_actions[i]);
        if (workshop.earlier_actions[i].sa_handler != SIG_IGN)
            sigaction(INTERRUPTS[i], &(struct sigaction){.sa_handler = stop_tools, .sa_flags = SA_RESTART}, NULL);
    }
    const char *parent = getenv("TMPDIR");
    workshop.earlier_tmpdir = parent ? arena_text(parent, strlen(parent)) : NULL;
    if (!parent || !*parent) parent = "/tmp";
    workshop.folder = mkdtemp(arena_format("%s%s/mochi-XXXXXX", *parent == '/' ? "" : "./", parent));
    if (!workshop.folder) return report_failure("cannot make a temporary folder in %s: %s", parent, strerror(errno));
    setenv("TMPDIR", workshop.folder, true);
    if (!workshop.closes_at_exit) workshop.closes_at_exit = atexit(workshop_close) == 0;
    return true;
}

const char *workshop_path(const char *name) { return arena_format("%s/%s", workshop.folder, name); }

bool workshop_write(const char *name, const char *bytes, size_t size) {
    for (const char *slash = name; (slash = strchr(slash + 1, '/'));)
        mkdir(workshop_path(arena_text(name, (size_t)(slash - name))), S_IRWXU);
    return file_replace(workshop_path(name), bytes, size, S_IRUSR | S_IWUSR);
}

static const char *log_path(int slot) { return workshop_path(arena_format("output-%d", slot)); }

static void start(Tool *tool, int slot) {
    if (progress_is_verbose()) {
        FOR_EACH (word, tool->command) fprintf(stderr, "%s%s", word_index ? " " : "  ", word);
        fputc('\n', stderr);
    }
    char **arguments = NEW_ARRAY(char *, tool->command.count + 1);
    memcpy(arguments, tool->command.items, sizeof *arguments * (size_t)tool->command.count);

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, tool->input ? workshop_path(tool->input) : "/dev/null",
                                     O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log_path(slot), O_WRONLY | O_CREAT | O_TRUNC,
                                     S_IRUSR | S_IWUSR);
    posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    pid_t child = 0;
    tool->start_error = posix_spawnp(&child, arguments[0], &streams, &attributes, arguments, environ);
    workshop.running[slot] = tool->start_error ? 0 : child;
    if (workshop.interrupt) stop_tools(workshop.interrupt);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&streams);
}

// Waits for any tool, and gives its slot; or gives that of one that could not start.
static int finish_one(Tool **in_slot, int slots) {
    int slot = 0, status = 0;
    while (slot < slots && (!in_slot[slot] || workshop.running[slot])) slot++;
    while (slot == slots) {
        pid_t ended = waitpid(-1, &status, 0);
        if (ended < 0 && errno == EINTR) continue;
        for (slot = 0; slot < slots && !(in_slot[slot] && (ended < 0 || workshop.running[slot] == ended));) slot++;
    }
    Tool *tool = in_slot[slot];
    Buffer output = {0};
    if (workshop.running[slot]) file_read(log_path(slot), &output);
    workshop.running[slot] = 0;
    in_slot[slot] = NULL;
    tool->status = status;
    tool->output = buffer_text(&output);
    if (progress_is_verbose() && !tool->status) fputs(tool->output, stderr);
    return slot;
}

const Tool *workshop_run(Tool *tools, int count) {
    signal(SIGCHLD, SIG_DFL); // ignored, it would hide their status
    long processors = count > 1 ? sysconf(_SC_NPROCESSORS_ONLN) : 1;
    int slots = processors < 1 ? 1 : processors > MOST_TOOLS_AT_ONCE ? MOST_TOOLS_AT_ONCE : (int)processors;
    if (slots > count) slots = count;
    Tool *in_slot[MOST_TOOLS_AT_ONCE] = {0};
    for (int i = 0; i < count + slots; i++) {
        int slot = i < slots ? i : finish_one(in_slot, slots);
        if (i < count) start(in_slot[slot] = &tools[i], slot);
    }
    if (workshop.interrupt) workshop_close();
    for (int i = 0; i < count; i++)
        if (tools[i].start_error || tools[i].status) return &tools[i];
    return NULL;
}
