// `test` and `bench` blocks.
#include "../host/streams.h"
#include "buffer.h"
#include "process.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

mochi_test_counts *mochi_test_totals;

#ifdef __wasi__

static bool testing_passes(const mochi_test *test) {
    (void)test;
    mochi_write_error("error: a test needs a process of its own, which this target cannot start\n");
    return false;
}

#else

#include <sys/wait.h>
#include <unistd.h>

static bool testing_passes(const mochi_test *test) {
    mochi_output_flush();
    fflush(stdout);
    pid_t child = fork();
    if (!child) {
        mochi_forget_exit_actions();
        test->run();
        mochi_finish();
        mochi_exit(0);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0)
        if (errno != EINTR) child = -1;
    if (child < 0) fprintf(stderr, "error: cannot run the test: %s\n", strerror(errno));
    if (WIFSIGNALED(status)) fprintf(stderr, "error: the test ended with signal %d\n", WTERMSIG(status));
    return child > 0 && status == 0;
}

#endif

int mochi_run_tests(const mochi_test *tests) {
    mochi_test_counts own = {0}, *counts = mochi_test_totals ? mochi_test_totals : &own;
    int status = 0;
    for (const mochi_test *test = tests; test && test->title; test++) {
        bool passes = testing_passes(test);
        ++*(passes ? &counts->passed : &counts->failed);
        if (!passes) status = MOCHI_STATUS_FAILED;
        mochi_buffer_add_format(&mochi_output, "%s %s\n", passes ? "ok  " : "FAIL", test->title);
    }
    if (!mochi_test_totals) mochi_buffer_add_format(&mochi_output, "%d passed, %d failed\n", own.passed, own.failed);
    return status;
}

static void testing_add_json_string(mochi_str s) {
    const char *bytes = mochi_str_bytes(&s);
    mochi_buffer_add_char(&mochi_output, '"');
    for (mochi_int i = 0; i < MOCHI_STR_SIZE(s); i++) {
        uint8_t c = (uint8_t)bytes[i];
        mochi_buffer_add_format(&mochi_output, c < ' ' ? "\\u%04x" : c == '"' || c == '\\' ? "\\%c" : "%c", c);
    }
    mochi_buffer_add_char(&mochi_output, '"');
}

void mochi_bench_report(mochi_str name, mochi_int started, mochi_int heap_size) {
    mochi_int growth = mochi_heap_size() - heap_size;
    mochi_buffer_add_format(&mochi_output, "{\n  \"duration_us\": %lld,\n  \"memory_bytes\": %lld,\n  \"name\": ",
                            (long long)((mochi_now() - started) / 1000), (long long)(growth > 0 ? growth : 0));
    testing_add_json_string(name);
    mochi_buffer_add_text(&mochi_output, "\n}\n");
    mochi_output_written();
}
