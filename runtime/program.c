// How a program starts and ends, and what it knows of its process.
#include "mochi/private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef __wasi__
#include <signal.h>
#endif

const mochi_program *mochi_running;
static int program_argument_count, program_status;
static char **program_arguments;
static mochi_buffer program_exit_actions;

void mochi_at_exit(void (*action)(void)) { mochi_buffer_add(&program_exit_actions, &action, sizeof action); }

void mochi_forget_exit_actions(void) { program_exit_actions.size = 0; }

void mochi_run_exit_actions(void) {
    mochi_output_flush();
    while (program_exit_actions.size) {
        void (*action)(void);
        program_exit_actions.size -= sizeof action;
        memcpy(&action, program_exit_actions.bytes + program_exit_actions.size, sizeof action);
        action();
    }
    fflush(stdout); // for foreign code that printed
}

// Values are still alive here, which a leak checker's exit handler would report.
void mochi_exit(mochi_int status) {
    mochi_run_exit_actions();
    _Exit(status >= 0 && status <= UINT8_MAX ? (int)status : MOCHI_STATUS_FAILED);
}

#ifndef __wasi__
static void program_ignore_signal(int number) { (void)number; }
#endif

// A closed pipe or a file at its size limit then fails the write, which is reported. Unlike SIG_IGN, a handler is
// not passed on to the programs that this one starts.
static void program_survive_write_signals(void) {
#ifndef __wasi__
    struct sigaction action = {.sa_handler = program_ignore_signal};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
#endif
}

static void program_run(void) {
    mochi_running->start();
    if (mochi_running->runs_tests)
        program_status = mochi_run_tests(mochi_running->tests, program_argument_count > 1 ? program_arguments[1] : "");
    if (mochi_running->finish) mochi_running->finish();
    mochi_run_exit_actions();
}

int mochi_main(const mochi_program *program, int argc, char **argv) {
    mochi_running = program;
    program_argument_count = argc;
    program_arguments = argv;
    program_survive_write_signals();
    mochi_run_on_large_stack(program_run);
    return program_status;
}

mochi_list *mochi_args(void) {
    bool has_arguments = program_argument_count > 1 && !mochi_running->runs_tests;
    mochi_list *list = mochi_list_new(&mochi_str__type, has_arguments ? program_argument_count - 1 : 0);
    for (mochi_int i = 0; i < list->length; i++)
        MOCHI_ITEMS(mochi_str, list)[i] = mochi_str_from_text(program_arguments[i + 1]);
    return list;
}

mochi_str mochi_getenv(mochi_str name) {
    mochi_buffer text = {0};
    mochi_buffer_add_str(&text, name);
    const char *value = strlen(mochi_buffer_text(&text)) == text.size ? getenv(text.bytes) : NULL;
    mochi_buffer_free(&text);
    return mochi_str_from_text(value ? value : "");
}
