// A C compiler's messages about generated code mean nothing to a user, so small trial builds find the cause instead.
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "backend/native/job.h"
#include "backend/native/lacks.h"
#include "support/diag.h"
#include "system/progress.h"
#include "system/report.h"

enum { MOST_LINES_QUOTED = 12 };

static const char *quoted_output(const Tool *tool) {
    Buffer text = {0};
    const char *line = tool->output;
    for (int count = 0; *line && count < MOST_LINES_QUOTED; count++) {
        int size = (int)strcspn(line, "\n");
        buffer_format(&text, "\n    %.*s", size, line);
        line += size + (line[size] != 0);
    }
    return buffer_text(&text);
}

// Builds an empty program with one header and, unless it is null, one library. Returns the tool if it fails.
static const Tool *try_empty_program(const Job *job, const char *header, const char *library) {
    static const char TRIAL_SOURCE[] = "trial.c";
    const char *text =
        arena_format("#include <%.*s>\nint main(void) { return 0; }\n", (int)strcspn(header, " "), header);
    workshop_write(TRIAL_SOURCE, text, strlen(text));
    Names inputs = VEC_OF(Names, workshop_path(TRIAL_SOURCE));
    if (library) VEC_PUSH(inputs, arena_format("-l%s", library));
    return workshop_run(NEW(Tool, .command = link_command(job, inputs, "trial")), 1);
}

static bool toolchain_works(const Job *job, const Tool *failed) {
    const char *compiler = job->compiler.items[0];
    const Tool *trial = failed->start_error ? failed : try_empty_program(job, "stdio.h", NULL);
    if (!trial) return true;
    if (trial->start_error)
        report_failure("cannot run the C compiler `%s`: %s", compiler, strerror(trial->start_error));
    else
        report_failure("`%s` cannot build even an empty program:%s", compiler, quoted_output(trial));
    bool lacks_sanitizers = job->options.sanitizes && !trial->start_error && strstr(compiler, "clang");
    const char *packages = lacks_sanitizers ? "libclang-rt-dev" : job->options.target->packages;
    if (packages) report_hint("on Debian or Ubuntu: apt-get install %s", packages);
    if (trial->start_error && job->options.target->name)
        report_hint("zig serves for every target: pip install ziglang");
    if (getenv("CC") || getenv("CFLAGS") || getenv("LDFLAGS")) report_hint("check CC, CFLAGS and LDFLAGS");
    return false;
}

static bool has_libraries(const Job *job) {
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++) {
        const FacilityInfo *info = &facility_infos[facility];
        if (!has_facility(job->needs.facilities, facility) || !info->library) continue;
        if (!try_empty_program(job, info->headers, info->library)) continue;
        report_missing_library(facility, job->needs, job->options);
        return false;
    }
    return true;
}

static bool had_resources(const Job *job, const Tool *failed) {
    static const char *const SHORTAGES[] = {"No space left", "quota exceeded",   "File too large", "File size limit",
                                            "out of memory", "memory exhausted", "Killed"};
    const char *compiler = job->compiler.items[0];
    if (WIFSIGNALED(failed->status))
        return report_failure("`%s` was stopped: %s", compiler, strsignal(WTERMSIG(failed->status)));
    for (int i = 0; i < COUNT_OF(SHORTAGES); i++)
        if (strstr(failed->output, SHORTAGES[i]))
            return report_failure("`%s` ran out of memory or disk:%s", compiler, quoted_output(failed));
    return true;
}

bool explain_failure_of_c_files(const Job *job, const Tool *failed) {
    progress_pause();
    return toolchain_works(job, failed) && report_failure("%s cannot be built into the program:%s",
                                                          job->options.c_files.paths.items[0], quoted_output(failed));
}

bool explain_failure(const Job *job, const Tool *failed) {
    progress_pause();
    if (!had_resources(job, failed) || !toolchain_works(job, failed) || !has_libraries(job)) return false;
    if (job->options.c_files.paths.count && !failed->input) return explain_failure_of_c_files(job, failed);
    internal_error("`%s` rejected the generated C:%s", job->compiler.items[0], quoted_output(failed));
}
