#define _GNU_SOURCE
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "backend/in_memory.h"
#include "backend/native/native.h"
#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"
#include "system/progress.h"
#include "system/report.h"

typedef struct {
    const Options *options;
    LoadedProgram program;
    Buffer executable; // for --native
} Run;

static Compiled compile_program(const Options *options) {
    const char *code = options->given[OPTION_EVAL];
    if (!code) return compile_path(options->operands[0], options_for_compiler(options));
    Source *source = source_from_bytes("<code>", code, strlen(code));
    return source ? compile_source(source, options_for_compiler(options)) : (Compiled){0};
}

static int prepare(void *context) {
    Run *run = context;
    Compiled result = compile_program(run->options);
    if (!report_diagnostics(run->options)) return EXIT_FAILURE;
    if (run->options->given[OPTION_EMIT]) {
        fputs(result.text, stdout);
        return EXIT_SUCCESS;
    }
    if (run->options->given[OPTION_NATIVE]) {
        NativeOptions native = {target_named(NULL), .optimises = true,
                                .traces_calls = options_for_compiler(run->options).is_debug, .c_files = result.c_files,
                                .program = result.program};
        progress_show_status();
        bool is_built = compile_native(result.text, native, &run->executable);
        return report_diagnostics(run->options) && is_built ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    run->program = compile_in_memory(result.text, result.c_files);
    return run->program.main ? EXIT_SUCCESS : EXIT_FAILURE;
}

// From a file that exists only in memory, so that nothing is left to remove.
static int become(Buffer executable, char **arguments) {
    int file = memfd_create("mochi", MFD_CLOEXEC);
    if (file >= 0 && write(file, executable.bytes, executable.size) == (ssize_t)executable.size)
        fexecve(file, arguments, environ);
    report_failure("cannot start the program: %s", strerror(errno));
    report_hint("`mochi build` makes a file that you can run");
    return EXIT_FAILURE;
}

int command_run(Options *options) {
    Run run = {.options = options};
    int status = run_guarded(prepare, &run);
    if (!status && run.executable.size) return become(run.executable, options->operands);
    return run.program.main ? loaded_program_run(run.program, options->operand_count, options->operands) : status;
}
