#include "system/progress.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "system/report.h"

enum { STATUS_PERIOD_MICROSECONDS = 400000 };

static const char CLEAR_LINE[] = "\r\033[K";

// A process has one standard error, and the handlers of the timer and of a crash read this.
static struct {
    const char *volatile stage;
    volatile sig_atomic_t status_is_shown;
    unsigned ticks;
    bool shows_times;
    double started;
} progress;

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static bool write_status(const char *text) { return write(STDERR_FILENO, text, strlen(text)) >= 0; }

static void show_status(int signal_number) {
    (void)signal_number;
    static const char *const dots[] = {".", "..", "..."};
    const char *stage = progress.stage;
    if (!stage) return;
    progress.status_is_shown = true;
    (void)(write_status(CLEAR_LINE) && write_status("mochi: ") && write_status(stage) &&
           write_status(dots[progress.ticks++ % 3]));
}

void progress_show_times(void) { progress.shows_times = true; }

void progress_show_status(void) {
    if (progress.shows_times || !errors_go_to_terminal()) return;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = show_status, .sa_flags = SA_RESTART}, NULL);
    struct timeval period = {.tv_usec = STATUS_PERIOD_MICROSECONDS};
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

void progress_stage(const char *name) {
    if (progress.shows_times) {
        if (progress.stage) fprintf(stderr, "%-20s %9.2f ms\n", progress.stage, milliseconds() - progress.started);
        progress.started = milliseconds();
    }
    progress.stage = name;
}

void progress_pause(void) {
    progress_stage(NULL);
    if (progress.status_is_shown) progress.status_is_shown = !write_status(CLEAR_LINE);
}

const char *progress_current(void) { return progress.stage; }
bool progress_is_verbose(void) { return progress.shows_times; }

int64_t steady_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
