#include "driver/commands/outputs.h"

#include <string.h>
#include <sys/stat.h>

#include "support/path.h"
#include "syntax/text.h"
#include "system/files.h"
#include "system/report.h"

const char *input_stem(const char *input) {
    if (is_standard_stream(input)) return "main";
    return path_without_extension(path_last_part(path_is_folder(input) ? path_real(input) : input));
}

const char *default_executable(const char *input, const Target *target) {
    const char *name = arena_format("%s%s", input_stem(input), target->extension);
    // Built from beside it, a folder already has the name.
    return path_is_folder(input) && path_is_folder(name) ? arena_format("%s/%s", input, name)
                                                         : arena_format("./%s", name);
}

Product library_named(const char *output) {
    if (path_ends_with(output, ".a") || path_ends_with(output, ".lib")) return PRODUCT_ARCHIVE;
    bool is_shared = path_ends_with(output, ".so") || strstr(path_last_part(output), ".so.") ||
                     path_ends_with(output, ".dylib") || path_ends_with(output, ".dll");
    return is_shared ? PRODUCT_SHARED : PRODUCT_EXECUTABLE;
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool can_write_to(const char *output, const char *input) {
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

bool can_renew(const char *output, const char *mark) {
    Buffer old = {0};
    if (!path_is_file(output) && !path_is_folder(output)) return true;
    if (file_read(output, &old) && text_starts_with(buffer_text(&old), mark)) return true;
    report_failure("%s is in the way, and mochi did not write it", output);
    report_hint("move it, or choose another folder with -o");
    return false;
}
