#include "driver/diagnostics.h"

#include <string.h>

#include "support/diag_print.h"
#include "system/progress.h"
#include "system/report.h"

bool report_diagnostics(const Options *options) {
    progress_pause();
    if (!diag_mark()) return true;
    const char *form = options->given[OPTION_DIAGNOSTICS];
    bool denies = options->given[OPTION_DENY_WARNINGS], json = form && strcmp(form, "json") == 0;
    bool runs = options->command == COMMAND_RUN || options->command == COMMAND_TEST;
    DiagStyle style = {runs && !denies ? SEVERITY_SUSPECT : SEVERITY_LINT, !json && errors_use_colour(), json};
    int printed = diag_print_all(stderr, style), errors = diag_error_count();
    diag_rewind(0);
    if (denies && printed && !errors && !json) report_failure("there are warnings, and --deny-warnings was given");
    return !errors && !(denies && printed);
}
