// The compiler's stack is deep, and a crash on it is reported as our own fault.
#include "pipeline/guard.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/compilation.h"
#include "system/progress.h"
#include "unit.h"

enum { FRAME_SIZE = 1 << 16 };

static int descend(long frames) {
    volatile char frame[FRAME_SIZE];
    frame[0] = 1;
    return frames ? descend(frames - 1) + frame[0] : 0;
}

static int use_64_megabytes(void *context) { return (void)context, descend(1024); }

static int crash(void *signal_number) {
    progress_stage("lower");
    return raise(*(int *)signal_number);
}

static void check_crash(int signal_number) {
    int ends[2], status = 0;
    CHECK(pipe(ends) == 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        _exit(run_guarded(crash, &signal_number));
    }
    close(ends[1]);
    waitpid(child, &status, 0);
    char report[1024] = "";
    CHECK(read(ends[0], report, sizeof report - 1) > 0);
    CHECK(WIFEXITED(status) && WEXITSTATUS(status) == 70);
    CHECK(strstr(report, "in the stage: lower") && strstr(report, "bug in the compiler"));
    close(ends[0]);
}

int main(void) {
    compilation_begin();
    CHECK(run_guarded(use_64_megabytes, NULL) == 1024);
    check_crash(SIGSEGV);
    check_crash(SIGABRT);
    return unit_summary();
}
