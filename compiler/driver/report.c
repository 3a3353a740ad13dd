#include "driver/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "driver/progress.h"
#include "support/diag_print.h"

bool errors_go_to_terminal(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static bool uses_colour(void) {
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
    report_line(uses_colour() ? "mochi: \033[1;31merror:\033[0m " : "mochi: error: ", format, arguments);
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

bool report_diagnostics(const Options *options) {
    progress_pause();
    if (!diag_mark()) return true;
    const char *form = options->given[OPTION_DIAGNOSTICS];
    bool denies = options->given[OPTION_DENY_WARNINGS], json = form && strcmp(form, "json") == 0;
    bool runs = options->command == COMMAND_RUN || options->command == COMMAND_TEST;
    DiagStyle style = {runs && !denies ? SEVERITY_SUSPECT : SEVERITY_LINT, !json && uses_colour(), json};
    int printed = diag_print_all(stderr, style), errors = diag_error_count();
    diag_rewind(0);
    if (denies && printed && !errors && !json) report_failure("there are warnings, and --deny-warnings was given");
    return !errors && !(denies && printed);
}
