// The driver turns a command line into calls of the library: options.c parses it, and a file in commands/ runs the
// pipeline, shows the diagnostics and hands the C to a back end. Nothing else in the compiler knows of options or
// includes this folder.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver/commands/commands.h"
#include "support/compilation.h"
#include "system/progress.h"
#include "system/report.h"

static int dispatch(Options *options) {
    static int (*const commands[COMMAND_COUNT])(Options *) = {
        [COMMAND_RUN] = command_run,     [COMMAND_BUILD] = command_build, [COMMAND_CHECK] = command_check,
        [COMMAND_TEST] = command_test,   [COMMAND_FMT] = command_fmt,     [COMMAND_EXPLAIN] = command_explain,
        [COMMAND_CLEAN] = command_clean, [COMMAND_HELP] = command_help,   [COMMAND_REPL] = command_repl,
        [COMMAND_INIT] = command_init,   [COMMAND_DOC] = command_doc,     [COMMAND_LSP] = command_lsp,
        [COMMAND_SERVE] = command_serve,
    };
    if (options->given[OPTION_VERSION]) {
        puts("mochi " MOCHI_VERSION);
    } else if (options->given[OPTION_HELP] && options->names_command) {
        print_command_help(options->command);
    } else if (options->given[OPTION_HELP]) {
        print_overview(stdout);
    } else if (!options->names_command && !options->operand_count) {
        print_overview(stderr);
        return EXIT_USAGE;
    } else {
        if (options->given[OPTION_VERBOSE]) progress_show_times();
        return commands[options->command](options);
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    compilation_begin(); // lasts as long as the process
    Options options = options_parse(argc, argv);
    int status = dispatch(&options);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    report_failure("cannot write the output: %s", strerror(errno));
    return EXIT_FAILURE;
}
