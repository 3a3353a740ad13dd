#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "backend/native/job.h"
#include "backend/native/lacks.h"
#include "backend/slice/portable.h"
#include "backend/slice/slice.h"
#include "backend/slice/units.h"
#include "backend/slice/variant.h"
#include "support/embedded.h"
#include "system/files.h"
#include "system/progress.h"
#include "system/report.h"

// MinGW would add the extension, and other linkers do not mind it.
static const char PROGRAM[] = "program.exe";

static Names compiler_command(NativeOptions options) {
    Names command = target_compiler(options.target);
    add_words(&command, "-std=gnu11 -ffp-contract=off -fwrapv -fno-math-errno");
    add_words(&command, !options.optimises ? "-O0" : options.sanitizes ? "-O1" : "-O2 -ftree-vectorize");
    // A small loop that straddles two cache lines can take twice as long.
    if (options.optimises && !options.target->name) add_words(&command, "-falign-loops=32");
    if (options.has_debug_info || options.sanitizes) add_words(&command, "-g");
    if (options.has_debug_info || options.sanitizes || options.traces_calls)
        add_words(&command, "-fno-omit-frame-pointer -fno-optimize-sibling-calls");
    if (options.sanitizes)
        add_words(&command, "-fsanitize=address,undefined -fno-sanitize-recover=all -DMOCHI_SANITIZE");
    if (options.product != PRODUCT_EXECUTABLE) add_library_options(&command, options);
    add_words(&command, getenv("CFLAGS"));
    return command;
}

static bool names_other_files(Names command) {
    static const char *const options[] = {"-include", "-imacros", "-I",         "-isystem",     "-fprofile",
                                          "-fplugin", "-specs",   "--coverage", "-march=native"};
    FOR_EACH (word, command) {
        for (int i = 0; i < COUNT_OF(options); i++)
            if (strncmp(word, options[i], strlen(options[i])) == 0) return true;
    }
    return false;
}

Names link_command(const Job *job, Names inputs, const char *output) {
    Names command = compiler_with(job, VEC_OF(Names, "-o"));
    VEC_PUSH(command, workshop_path(output));
    add_words(&command, job->options.target->link_options);
    // With the stack first in memory, an overflow traps before it can damage anything. zig does that unasked, but adds
    // debugging information that wasm-opt cannot read.
    if (job->options.target->system == SYSTEM_WASI)
        VEC_PUSH(command, is_zig(job->compiler) ? "-s" : "-Wl,--stack-first");
    bool is_static = job->options.is_static || job->options.target->is_static;
    if (is_static && job->options.product != PRODUCT_SHARED) VEC_PUSH(command, "-static");
    add_words(&command, getenv("LDFLAGS"));
    FOR_EACH (input, inputs) VEC_PUSH(command, input);
    return command;
}

// gdb runs a script in this section, where its user allows that. The script reads values through these types.
static const char *with_debugger_script(const char *program) {
    const EmbeddedFile *script = embedded_find("runtime/mochi-gdb.py");
    Buffer text = {0};
    buffer_add(&text, program);
    buffer_add(&text, "#line 1 \"<stdin>\"\n"
                      "void (*mochi_types_for_gdb)(mochi_type, mochi_list, mochi_map, mochi_text, mochi_error);\n"
                      "__asm__(\".pushsection .debug_gdb_scripts,\\\"MS\\\",%progbits,1\\n.byte 4\\n\"\n"
                      "\".ascii \\\"mochi-gdb.py\\\\n\\\"");
    for (size_t i = 0; i <= script->size; i++)
        buffer_format(&text, "%s%d", i % 32 ? "," : "\\n\"\n\".byte ", (unsigned char)script->bytes[i]);
    buffer_add(&text, "\\n.popsection\");\n");
    return buffer_text(&text);
}

static Names with_runtime_inside(Job *job) {
    PortableC portable = portable_c(job->program, target_absences(job->options.target), (CFiles){0});
    job->needs = portable.needs;
    return VEC_OF(Names, portable.text);
}

static bool add_runtime(const Job *job, const Slice *used, Names *inputs) {
    if (job->options.sanitizes) return add_runtime_objects(job, slice_sources(used), inputs);
    const EmbeddedFile *archive = embedded_find(uses_tasks(job->program) ? "libmochi-tasks.a" : "libmochi.a");
    VEC_PUSH(*inputs, workshop_path(archive->path));
    return workshop_write(archive->path, archive->bytes, archive->size);
}

// A debugger's script and line numbers need the program whole.
static Names with_interface(const Job *job) {
    Names units = job->options.has_debug_info ? VEC_OF(Names, job->program) : split_into_units(job->program);
    FOR_EACH (unit, units) units.items[unit_index] = slice_text(slice_runtime(unit, SLICE_INTERFACE), "");
    return units;
}

// These passes take two fifths of gcc's time, and gain little on our C. A small program can afford them.
static void leave_out_slow_passes(Job *job) {
    Names command = job->compiler;
    job->compiler = target_compiler(job->options.target);
    int first_option = job->compiler.count;
    add_words(&job->compiler,
              "-fno-schedule-insns2 -fno-thread-jumps -fno-gcse -fno-tree-slp-vectorize -fno-cse-follow-jumps "
              "-fno-rerun-cse-after-loop -fno-expensive-optimizations -fno-ipa-icf -fno-ipa-vrp -fno-tree-vrp "
              "-fno-inline-functions -fno-partial-inlining");
    for (int i = first_option; i < command.count; i++) VEC_PUSH(job->compiler, command.items[i]);
}

// See runtime/os/posix/turns.c.
static bool let_tasks_take_turns(void) {
    Tool tool = {.command = VEC_OF(Names, "wasm-opt", "--asyncify", "--pass-arg=asyncify-ignore-imports", "-O1",
                                   "--enable-bulk-memory", "--enable-sign-ext", "--enable-nontrapping-float-to-int",
                                   "--enable-mutable-globals", workshop_path(PROGRAM), "-o", workshop_path(PROGRAM))};
    if (!workshop_run(&tool, 1)) return true;
    report_failure("tasks on WebAssembly need `wasm-opt`, which failed: %s",
                   tool.start_error ? strerror(tool.start_error) : tool.output);
    report_hint("on Debian or Ubuntu: apt-get install binaryen");
    return false;
}

// A DLL holds the name that it was linked under.
static const char *product_file(const Job *job) {
    return job->options.product == PRODUCT_SHARED ? job->options.file_name : PROGRAM;
}

static bool link_program(const Job *job, Names inputs) {
    if (job->options.product == PRODUCT_ARCHIVE) return make_archive(job, inputs, PROGRAM);
    Names libraries = library_options(job->needs.facilities);
    Names shared = job->options.product == PRODUCT_SHARED ? shared_library_options(job) : (Names){0};
    FOR_EACH (option, shared) VEC_PUSH(inputs, option);
    FOR_EACH (library, libraries) VEC_PUSH(inputs, library);
    Tool linker = {.command = link_command(job, inputs, product_file(job))};
    if (workshop_run(&linker, 1)) return explain_failure(job, &linker);
    return job->options.target->system != SYSTEM_WASI || !uses_tasks(job->program) || let_tasks_take_turns();
}

static bool run_job(Job *job, Buffer *executable) {
    progress_stage("slice the runtime");
    NativeOptions options = job->options;
    Slice *used = options.target->name || options.product != PRODUCT_EXECUTABLE
                      ? NULL
                      : slice_runtime(job->program, options.sanitizes ? SLICE_FILES : SLICE_DEFINITIONS);
    if (used) job->needs = slice_needs(used);
    // Debian has no static cJSON.
    bool holds_runtime = !used || (options.is_static && has_facility(job->needs.facilities, FACILITY_CJSON));
    Names units = holds_runtime ? with_runtime_inside(job) : with_interface(job), inputs = {0};
    if (!target_serves(job->needs, options)) return false;

    progress_stage("C compiler");
    const char *version = compiler_version(job);
    if (units.count > 1 && strstr(version, "Free Software Foundation") && !options.sanitizes)
        leave_out_slow_passes(job);
    job->setting = digest_of_compiler(job, version);
    job->may_cache = !names_other_files(job->compiler);
    if (!add_program_objects(job, units, &inputs) || (!holds_runtime && !add_runtime(job, used, &inputs))) return false;
    if (!add_c_file_objects(job, &inputs)) return false;
    progress_stage("link");
    if (!link_program(job, inputs)) return false;
    return file_read(workshop_path(product_file(job)), executable) ||
           report_failure("`%s` made no executable: %s", job->compiler.items[0], strerror(errno));
}

bool compile_native(const char *program, NativeOptions options, Buffer *executable) {
    if (!workshop_open()) return false;
    if (options.has_debug_info && options.target->system == SYSTEM_LINUX) program = with_debugger_script(program);
    Job job = {.program = program, .options = options, .compiler = compiler_command(options)};
    if (uses_tasks(program) && options.target->system == SYSTEM_LINUX)
        add_words(&job.compiler, "-DMOCHI_TASKS -pthread");
    bool is_built = run_job(&job, executable);
    workshop_close();
    return is_built;
}

static bool link_c_files(Job *job, Buffer *library) {
    Names inputs = {0};
    VEC_PUSH(job->compiler, "-fPIC");
    if (!add_c_file_objects(job, &inputs)) return false;
    add_words(&inputs, "-shared -Wl,-Bsymbolic -lm");
    Tool linker = {.command = link_command(job, inputs, PROGRAM)};
    if (workshop_run(&linker, 1)) return explain_failure_of_c_files(job, &linker);
    return file_read(workshop_path(PROGRAM), library) || report_failure("the C compiler made no library");
}

bool compile_c_files(CFiles files, Buffer *library) {
    if (!workshop_open()) return false;
    NativeOptions options = {target_named(NULL), .optimises = true, .traces_calls = true, .c_files = files};
    bool is_built = link_c_files(&(Job){.options = options, .compiler = compiler_command(options)}, library);
    workshop_close();
    return is_built;
}
