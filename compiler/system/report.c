#include "system/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system/progress.h"

bool errors_go_to_terminal(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool errors_use_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && errors_go_to_terminal();
}

__attribute__((format(printf, 2, 0))) static void report_line(const char *label, const char *format,
                                                              va_list arguments) {
    progress_pause();
    fputs(label, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void report_failure_list(const char *format, va_list arguments) {
    report_line(errors_use_colour() ? "mochi: \033[1;31merror:\033[0m " : "mochi: error: ", format, arguments);
}

bool report_failure(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_failure_list(format, arguments);
    va_end(arguments);
    return false;
}

void report_hint(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_line("  help: ", format, arguments);
    va_end(arguments);
}
