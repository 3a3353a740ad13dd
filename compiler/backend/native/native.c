#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "backend/native/job.h"
#include "backend/slice/portable.h"
#include "backend/slice/slice.h"
#include "support/embedded.h"
#include "system/files.h"
#include "system/progress.h"
#include "system/report.h"

static const char PROGRAM_SOURCE[] = "program.c", PROGRAM[] = "program", RUNTIME_ARCHIVE[] = "libmochi.a";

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
    add_words(&command, getenv("CFLAGS"));
    return command;
}

// The C comes through standard input, so that the executable holds no temporary file's name.
Names link_command(const Job *job, Names inputs, const char *output) {
    Names command = {0};
    FOR_EACH (word, job->compiler) VEC_PUSH(command, word);
    add_words(&command, "-pipe -x c - -x none -o");
    VEC_PUSH(command, workshop_path(output));
    add_words(&command, job->options.target->link_options);
    if (job->options.is_static) VEC_PUSH(command, "-static");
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

// Each of these gives the C to compile and adds what it must be linked with, or returns null after a report.
static const char *with_runtime_inside(Job *job) {
    PortableC portable = portable_c(job->program, target_absences(job->options.target));
    job->facilities = portable.facilities;
    return portable.text;
}

static const char *with_runtime_beside(Job *job, Names *inputs) {
    Slice *used = slice_runtime(job->program, job->options.sanitizes ? SLICE_FILES : SLICE_DEFINITIONS);
    job->facilities = slice_facilities(used);
    if (job->options.sanitizes) {
        if (!add_runtime_objects(job, slice_sources(used), inputs)) return NULL;
    } else {
        const EmbeddedFile *archive = embedded_find(RUNTIME_ARCHIVE);
        if (!workshop_write(RUNTIME_ARCHIVE, archive->bytes, archive->size)) return NULL;
        VEC_PUSH(*inputs, workshop_path(RUNTIME_ARCHIVE));
    }
    return slice_text(slice_runtime(job->program, SLICE_INTERFACE), "");
}

static bool run_job(Job *job, Buffer *executable) {
    progress_stage("slice the runtime");
    Names inputs = {0};
    const char *text = job->options.target->name ? with_runtime_inside(job) : with_runtime_beside(job, &inputs);
    // Debian has no static cJSON.
    if (text && job->options.is_static && has_facility(job->facilities, FACILITY_CJSON)) {
        inputs.count = 0;
        text = with_runtime_inside(job);
    }
    if (!text) return false;
    if (job->options.is_static && has_facility(job->facilities, FACILITY_LOADER))
        return report_failure("a --static executable cannot load libraries, which %s need",
                              facility_infos[FACILITY_LOADER].purpose);
    if (!workshop_write(PROGRAM_SOURCE, text, strlen(text))) return false;

    progress_stage("C compiler");
    Names libraries = library_options(job->facilities);
    FOR_EACH (library, libraries) VEC_PUSH(inputs, library);
    Tool compiler = {.command = link_command(job, inputs, PROGRAM), .input = PROGRAM_SOURCE};
    if (workshop_run(&compiler, 1)) return explain_failure(job, &compiler);
    return file_read(workshop_path(PROGRAM), executable) ||
           report_failure("`%s` made no executable: %s", job->compiler.items[0], strerror(errno));
}

bool compile_native(const char *program, NativeOptions options, Buffer *executable) {
    if (!workshop_open()) return false;
    if (options.has_debug_info && options.target->is_posix) program = with_debugger_script(program);
    Job job = {.program = program, .options = options, .compiler = compiler_command(options)};
    bool is_built = run_job(&job, executable);
    workshop_close();
    return is_built;
}
