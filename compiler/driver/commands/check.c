#include <stdlib.h>

#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"
#include "support/compilation.h"

static int check_each(void *context) {
    const Options *options = context;
    int status = EXIT_SUCCESS;
    for (char **path = options->operands; *path; path++) {
        Compilation *compilation = compilation_begin();
        Compiled result = compile_path(*path, options_for_compiler(options));
        if (report_diagnostics(options))
            fputs(result.text, stdout);
        else
            status = EXIT_FAILURE;
        compilation_end(compilation);
    }
    return status;
}

int command_check(Options *options) { return run_guarded(check_each, options); }
