#include <stdlib.h>

#include "backend/in_memory.h"
#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"

typedef struct {
    const Options *options;
    LoadedProgram program;
} Run;

static int prepare(void *context) {
    Run *run = context;
    Compiled result = compile_path(run->options->operands[0], options_for_compiler(run->options));
    if (!report_diagnostics(run->options)) return EXIT_FAILURE;
    if (run->options->given[OPTION_EMIT]) {
        fputs(result.text, stdout);
        return EXIT_SUCCESS;
    }
    run->program = compile_in_memory(result.text);
    return EXIT_SUCCESS;
}

int command_run(Options *options) {
    Run run = {.options = options};
    int status = run_guarded(prepare, &run);
    return run.program.main ? loaded_program_run(run.program, options->operand_count, options->operands) : status;
}
