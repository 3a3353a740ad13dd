// How a program starts and ends, and what it knows of its process.
#include "../host/streams.h"
#include "../os/os.h"
#include "../text/strings.h"
#include "buffer.h"
#include "heap_check.h"
#include "process.h"
#include "state.h"

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif
#if MOCHI_TASKS
#include "../tasks/tasks.h"
#endif

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void mochi_at_exit(void (*action)(void)) {
    MOCHI_HOLD(mochi_process.locks.actions);
    mochi_buffer_add(&mochi_process.exit_actions, &action, sizeof action);
}

// Only the top level has these.
void mochi_at_finish(void (*action)(void)) { mochi_buffer_add(&mochi_process.finish_actions, &action, sizeof action); }

void mochi_forget_exit_actions(void) {
    mochi_process.exit_actions.size = 0;
    mochi_process.on_failure = NULL;
}

// Each is taken off before it runs, since it may end the program.
static void program_run_actions(mochi_buffer *actions) {
    while (actions->size) {
        void (*action)(void);
        actions->size -= sizeof action;
        memcpy(&action, actions->bytes + actions->size, sizeof action);
        action();
    }
}

static void program_wind_up(void) {
    mochi_output_flush();
    program_run_actions(&mochi_process.exit_actions);
    fflush(stdout); // for foreign code that printed
}

static void program_release_globals(void) {
#if !MOCHI_GUEST
#ifndef MOCHI_SANITIZE
    if (!mochi_checks_heap) return; // the system frees them faster
#endif
#endif
    if (mochi_process.program->finish) mochi_process.program->finish();
}

void mochi_finish(void) {
#if MOCHI_TASKS
    mochi_tasks_finish();
    program_run_actions(&mochi_process.finish_actions);
    if (!mochi_tasks_finish()) { // those that wait for ever still hold their values
        program_wind_up();
        return;
    }
#else
    program_run_actions(&mochi_process.finish_actions);
#endif
    program_release_globals();
    program_wind_up();
    if (mochi_checks_heap) mochi_heap_check_finish();
}

// Values are still alive here, which a leak checker's exit handler would report.
void mochi_end(int status) {
#if MOCHI_GUEST
    mochi_output_flush_all();
    mochi_guest_abandon("the library has exited with status %d", status);
#else
#if MOCHI_TASKS
    static MOCHI_PER_THREAD bool is_ending;
    if (!is_ending) mochi_lock_take(&mochi_process.locks.ending); // for good: the first task to end the program does
    is_ending = true;
#endif
    program_wind_up();
    _Exit(status);
#endif
}

// Tests that have not run to their end have not passed.
void mochi_exit(mochi_int status) {
    bool cuts_tests_short =
        mochi_process.program && mochi_process.program->run_tests && (!status || status == MOCHI_STATUS_TEST_PASSED);
    if (cuts_tests_short) {
        mochi_output_flush();
        mochi_write_error("error: the program exited before its tests had ended\n");
    }
    mochi_end(status >= 0 && status <= UINT8_MAX && !cuts_tests_short ? (int)status : MOCHI_STATUS_FAILED);
}

void mochi_fail(int status) {
    if (mochi_process.on_failure) mochi_process.on_failure();
    mochi_exit(status);
}

static void program_run(void) {
    mochi_process.program->start();
    if (mochi_process.program->run_tests) {
#if MOCHI_TASKS
        mochi_tasks_finish();
#endif
        mochi_process.status = mochi_process.program->run_tests();
        program_release_globals();
        program_wind_up();
    } else {
        mochi_finish();
    }
#if MOCHI_TASKS
    // This thread ends here, and a leak checker must still find its buffers.
    __attribute__((used, unused)) static mochi_task_state last_state;
    last_state = mochi_task;
#endif
}

int mochi_main(const mochi_program *program, int argc, char **argv) {
    mochi_process.program = program;
    mochi_os_prepare_process(&argc, &argv);
    mochi_process.argument_count = argc;
    mochi_process.arguments = argv;
    mochi_heap_check_start();
    mochi_run_on_large_stack(program_run);
    return mochi_process.status;
}

mochi_list *mochi_args(void) {
    mochi_list *list =
        mochi_list_new(&mochi_str__type, mochi_process.argument_count ? mochi_process.argument_count - 1 : 0);
    for (mochi_int i = 0; i < list->length; i++)
        MOCHI_ITEMS(mochi_str, list)[i] = mochi_str_from_text(mochi_process.arguments[i + 1]);
    return list;
}

mochi_str mochi_system_name(void) { return mochi_str_from_text(mochi_os_name()); }

mochi_str mochi_getenv(mochi_str name) {
    mochi_buffer text = {0};
    mochi_buffer_add_str(&text, name);
    const char *value = strlen(mochi_buffer_text(&text)) == text.size ? mochi_os_getenv(text.bytes) : NULL;
    mochi_buffer_free(&text);
    return mochi_str_from_text(value ? value : "");
}
