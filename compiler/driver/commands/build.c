#include <stdlib.h>
#include <string.h>

#include "backend/native/lacks.h"
#include "backend/slice/portable.h"
#include "driver/commands/commands.h"
#include "driver/commands/outputs.h"
#include "driver/diagnostics.h"
#include "emit/emit.h"
#include "pipeline/guard.h"
#include "support/path.h"
#include "system/files.h"
#include "system/progress.h"
#include "typed/exports.h"

enum { MODE_OF_TEXT = 0666, MODE_OF_EXECUTABLE = 0777 };

static bool write_text(const char *output, const char *text) {
    progress_pause();
    return file_replace(output, text, strlen(text), MODE_OF_TEXT);
}

static void refuse_bad_library(const Options *options, const Target *target) {
    const char *const *given = options->given, *output = given[OPTION_OUTPUT];
    if (target->system == SYSTEM_WASI)
        usage_error("there an error could not be kept from ending the caller", "wasm32-wasi has no libraries");
    if (given[OPTION_STATIC]) usage_error("name the output libNAME.a", "--static is for executables");
    if (given[OPTION_COPIES]) usage_error("measure a program that imports it", "--copies is for executables");
    if (output && !given[OPTION_EMIT] && library_named(output) == PRODUCT_EXECUTABLE)
        usage_error("end it with .a for an archive, or with .so, .dylib or .dll; or add --emit=c",
                    "%s is not the name of a library", output);
}

// The library's name is known only once its `package` line has been read.
static const char *output_for(const Options *options, const Target *target, const Compiled *result) {
    const char *const *given = options->given;
    if (given[OPTION_OUTPUT]) return given[OPTION_OUTPUT];
    if (result->header) return arena_format(given[OPTION_EMIT] ? "%s.c" : "lib%s.a", result->program->exports->name);
    return given[OPTION_EMIT] ? "-" : default_executable(options->operands[0], target);
}

static bool write_product(const Options *options, const Target *target, const Compiled *result, const char *output) {
    const char *const *given = options->given;
    NativeOptions native = {.target = target,
                            .product = result->header ? library_named(output) : PRODUCT_EXECUTABLE,
                            .file_name = path_last_part(output),
                            .optimises = !given[OPTION_DEBUG_INFO] || given[OPTION_RELEASE],
                            .traces_calls = options_for_compiler(options).is_debug,
                            .has_debug_info = given[OPTION_DEBUG_INFO] != NULL,
                            .sanitizes = given[OPTION_SANITIZE] != NULL,
                            .is_static = given[OPTION_STATIC] != NULL,
                            .c_files = result->c_files,
                            .program = result->program};
    if (given[OPTION_EMIT]) {
        PortableC portable = portable_c(result->text, target_absences(target), result->c_files);
        target_serves(portable.needs, native);
        return report_diagnostics(options) && write_text(output, portable.text);
    }
    Buffer product = {0};
    bool is_built = compile_native(result->text, native, &product);
    return report_diagnostics(options) && is_built &&
           file_replace(output, product.bytes, product.size,
                        native.product == PRODUCT_ARCHIVE ? MODE_OF_TEXT : MODE_OF_EXECUTABLE);
}

static bool write_library(const Options *options, const Target *target, const Compiled *result, const char *output) {
    const char *header = arena_format("%s%s.h", path_folder(output), result->program->exports->name);
    bool chose_source = options->given[OPTION_EMIT] && !options->given[OPTION_OUTPUT];
    return can_write_to(output, header) && can_renew(header, LIBRARY_HEADER_MARK) &&
           (!chose_source || can_renew(output, LIBRARY_C_MARK)) && write_product(options, target, result, output) &&
           write_text(header, result->header);
}

static bool build(const Options *options) {
    const char *const *given = options->given;
    const char *input = options->operands[0];
    const Target *target = target_named(given[OPTION_TARGET]);
    if (!target) refuse_choice("--target", given[OPTION_TARGET], target_choices());
    if (given[OPTION_STATIC] && target->system == SYSTEM_MACOS)
        usage_error("a program for it links nothing but the system's library", "macOS has no static executables");

    CompileOptions compile = options_for_compiler(options);
    if (given[OPTION_LIBRARY]) {
        refuse_bad_library(options, target);
        char *name = arena_format("%s", input_stem(input));
        for (char *c = name; *(c += strcspn(c, "-. "));) *c = '_';
        compile.library = name;
    }
    Compiled result = compile_path(input, compile);
    if (!report_diagnostics(options)) return false;
    const char *output = output_for(options, target, &result);
    if (!can_write_to(output, input)) return false;
    FOR_EACH (path, result.c_files.paths) {
        if (!can_write_to(output, path)) return false;
    }
    if (compile.last_stage != STAGE_C) return write_text(output, result.text);
    return (result.header ? write_library : write_product)(options, target, &result, output);
}

static int build_with_status(void *context) {
    progress_show_status();
    return build(context) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_build(Options *options) { return run_guarded(build_with_status, options); }
