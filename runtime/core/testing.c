// `test` and `bench` blocks.
#include "../host/streams.h"
#include "../os/os.h"
#include "buffer.h"
#include "process.h"
#include "state.h"

#if MOCHI_TASKS
#include "../tasks/tasks.h"
#endif

#include <errno.h>
#include <stdio.h>
#include <string.h>

static void testing_run_alone(int number) {
    mochi_forget_exit_actions();
#if MOCHI_TASKS
    // Threads are not copied with the process, so tasks that the top level left waiting are started again.
    if (mochi_tasks_forget()) mochi_run_silently(mochi_process.program->start);
#endif
    mochi_process.program->tests[number].run();
    mochi_finish();
    mochi_end(MOCHI_STATUS_TEST_PASSED); // not 0, which foreign code may exit with
}

static bool testing_passes(int number) {
    mochi_output_flush();
    fflush(stdout);
    mochi_os_ending ending;
    if (mochi_os_run_isolated(testing_run_alone, number, &ending)) {
        if (ending.signal) fprintf(stderr, "error: the test ended with signal %d\n", ending.signal);
        return ending.status == MOCHI_STATUS_TEST_PASSED;
    }
    if (errno == ENOSYS)
        mochi_write_error("error: a test needs a process of its own, which this target cannot start\n");
    else
        fprintf(stderr, "error: cannot run the test: %s\n", strerror(errno));
    return false;
}

int mochi_run_tests(void) {
    const mochi_test *tests = mochi_process.program->tests;
    mochi_test_counts own = {0}, *counts = mochi_test_totals ? mochi_test_totals : &own;
    int status = 0;
    for (const mochi_test *test = tests; test && test->title; test++) {
        bool passes = testing_passes((int)(test - tests));
        ++*(passes ? &counts->passed : &counts->failed);
        if (!passes) status = MOCHI_STATUS_FAILED;
        mochi_buffer_add_format(&mochi_task.output, "%s %s\n", passes ? "ok  " : "FAIL", test->title);
        mochi_output_written();
    }
    if (!mochi_test_totals)
        mochi_buffer_add_format(&mochi_task.output, "%d passed, %d failed\n", own.passed, own.failed);
    return status;
}

static void testing_add_json_string(mochi_str s) {
    const char *bytes = mochi_str_bytes(&s);
    mochi_buffer_add_char(&mochi_task.output, '"');
    for (mochi_int i = 0; i < MOCHI_STR_SIZE(s); i++) {
        uint8_t c = (uint8_t)bytes[i];
        mochi_buffer_add_format(&mochi_task.output, c < ' ' ? "\\u%04x" : c == '"' || c == '\\' ? "\\%c" : "%c", c);
    }
    mochi_buffer_add_char(&mochi_task.output, '"');
}

void mochi_bench_report(mochi_str name, mochi_int started, mochi_int heap_size) {
    mochi_int growth = mochi_heap_size() - heap_size;
    mochi_buffer_add_format(&mochi_task.output, "{\n  \"duration_us\": %lld,\n  \"memory_bytes\": %lld,\n  \"name\": ",
                            (long long)((mochi_now() - started) / 1000), (long long)(growth > 0 ? growth : 0));
    testing_add_json_string(name);
    mochi_buffer_add_text(&mochi_task.output, "\n}\n");
    mochi_output_written();
}
