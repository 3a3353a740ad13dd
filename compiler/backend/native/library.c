// Archives and shared libraries.
#include <stdlib.h>
#include <string.h>

#include "backend/native/job.h"
#include "backend/slice/variant.h"
#include "system/progress.h"
#include "system/report.h"

// An archive may end up inside a shared library too.
void add_library_options(Names *compiler, NativeOptions options) {
    if (options.target->system != SYSTEM_WINDOWS)
        VEC_PUSH(*compiler, "-fPIC");
    else if (options.product == PRODUCT_SHARED)
        VEC_PUSH(*compiler, "-DMOCHI_DLL");
}

Names shared_library_options(const Job *job) {
    Names options = VEC_OF(Names, "-shared");
    System system = job->options.target->system;
    if (system == SYSTEM_WINDOWS) return options;
    const char *name = job->options.file_name;
    add_words(&options,
              system == SYSTEM_MACOS ? "-Xlinker -install_name -Xlinker" : "-pthread -Xlinker -soname -Xlinker");
    VEC_PUSH(options, system == SYSTEM_MACOS ? arena_format("@rpath/%s", name) : name);
    // The threads of tasks never end, so their code must stay.
    if (system == SYSTEM_LINUX && uses_tasks(job->program)) VEC_PUSH(options, "-Wl,-z,nodelete");
    return options;
}

// The one that knows the compiler's objects.
static Names archiver(const Job *job) {
    Names command = {0};
    add_words(&command, getenv("AR"));
    if (command.count) return command;
    if (is_zig(job->compiler)) {
        for (int i = 0; strcmp(job->compiler.items[i], "cc") != 0; i++) VEC_PUSH(command, job->compiler.items[i]);
        VEC_PUSH(command, "ar");
        return command;
    }
    Tool question = {.command = compiler_with(job, VEC_OF(Names, "-print-prog-name=ar"))};
    return VEC_OF(Names,
                  workshop_run(&question, 1) ? "ar" : arena_text(question.output, strcspn(question.output, "\n")));
}

bool make_archive(const Job *job, Names objects, const char *output) {
    Tool tool = {.command = archiver(job)};
    bool is_native_apple = job->options.target->system == SYSTEM_MACOS && !is_zig(job->compiler);
    VEC_PUSH(tool.command, is_native_apple ? "rcs" : "rcsD");
    VEC_PUSH(tool.command, workshop_path(output));
    FOR_EACH (object, objects) VEC_PUSH(tool.command, object);
    if (!workshop_run(&tool, 1)) return true;
    progress_pause();
    report_failure("`%s` cannot make the archive: %s", tool.command.items[0],
                   tool.start_error ? strerror(tool.start_error) : tool.output);
    report_hint("on Debian or Ubuntu: apt-get install binutils; or name another in AR");
    return false;
}
