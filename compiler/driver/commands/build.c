#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "backend/native/lacks.h"
#include "backend/native/native.h"
#include "backend/slice/portable.h"
#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"
#include "support/path.h"
#include "system/files.h"
#include "system/progress.h"
#include "system/report.h"

enum { MODE_OF_TEXT = 0666, MODE_OF_EXECUTABLE = 0777 };

static const char *default_output(const char *input, const Target *target) {
    bool is_folder = path_is_folder(input);
    const char *name = is_standard_stream(input) ? "main" : path_last_part(is_folder ? path_real(input) : input);
    name = arena_format("%s%s", path_without_extension(name), target->extension);
    // Built from beside it, a folder already has the name.
    return is_folder && path_is_folder(name) ? arena_format("%s/%s", input, name) : arena_format("./%s", name);
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool can_write_to(const char *output, const char *input) {
    if (is_standard_stream(output)) return true;
    const char *folder = arena_format("%s.", path_folder(output));
    if (path_ends_with(path_real(output), SOURCE_EXTENSION) || (path_is_file(input) && is_same_file(output, input)))
        report_failure("the output would take the place of a source file: %s", output);
    else if (path_is_folder(output))
        report_failure("the output would take the place of a folder: %s", output);
    else if (!path_is_folder(folder))
        report_failure("there is no folder %s for the output", path_folder(output));
    else
        return true;
    report_hint("choose another name with -o");
    return false;
}

static bool write_text(const char *output, const char *text) {
    progress_pause();
    return file_replace(output, text, strlen(text), MODE_OF_TEXT);
}

static bool build(const Options *options) {
    const char *const *given = options->given;
    const char *input = options->operands[0], *output = given[OPTION_OUTPUT];
    const Target *target = target_named(given[OPTION_TARGET]);
    if (!target) refuse_choice("--target", given[OPTION_TARGET], target_choices());
    if (given[OPTION_STATIC] && target->system == SYSTEM_MACOS)
        usage_error("a program for it links nothing but the system's library", "macOS has no static executables");
    if (!output) output = given[OPTION_EMIT] ? "-" : default_output(input, target);

    CompileOptions compile = options_for_compiler(options);
    Compiled result = compile_path(input, compile);
    if (!report_diagnostics(options) || !can_write_to(output, input)) return false;
    FOR_EACH (path, result.c_files.paths) {
        if (!can_write_to(output, path)) return false;
    }
    if (compile.last_stage != STAGE_C) return write_text(output, result.text);

    NativeOptions native = {.target = target,
                            .optimises = !given[OPTION_DEBUG_INFO] || given[OPTION_RELEASE],
                            .traces_calls = compile.is_debug,
                            .has_debug_info = given[OPTION_DEBUG_INFO] != NULL,
                            .sanitizes = given[OPTION_SANITIZE] != NULL,
                            .is_static = given[OPTION_STATIC] != NULL,
                            .c_files = result.c_files,
                            .program = result.program};
    if (given[OPTION_EMIT]) {
        PortableC portable = portable_c(result.text, target_absences(target), result.c_files);
        target_serves(portable.needs, native);
        return report_diagnostics(options) && write_text(output, portable.text);
    }
    Buffer executable = {0};
    bool is_built = compile_native(result.text, native, &executable);
    return report_diagnostics(options) && is_built &&
           file_replace(output, executable.bytes, executable.size, MODE_OF_EXECUTABLE);
}

static int build_with_status(void *context) {
    progress_show_status();
    return build(context) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_build(Options *options) { return run_guarded(build_with_status, options); }
