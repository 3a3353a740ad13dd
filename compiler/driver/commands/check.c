#include <stdlib.h>

#include "driver/commands/commands.h"
#include "driver/guard.h"
#include "driver/report.h"

static int check_each(void *context) {
    const Options *options = context;
    int status = EXIT_SUCCESS;
    for (char **path = options->operands; *path; path++) {
        arena_reset();
        Compilation result = compile_path(*path, options_for_compiler(options));
        if (report_diagnostics(options))
            fputs(result.text, stdout);
        else
            status = EXIT_FAILURE;
    }
    return status;
}

int command_check(Options *options) { return run_guarded(check_each, options); }
