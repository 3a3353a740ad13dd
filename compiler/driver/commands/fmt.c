#include <stdlib.h>
#include <string.h>

#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "pipeline/guard.h"
#include "support/path.h"
#include "system/files.h"
#include "tools/format/format.h"

// The bytes on disk decide, since decoding hides a byte-order mark and CRLF.
static bool is_saved_as(const char *path, const Source *source, Buffer formatted) {
    Buffer saved = {0};
    if (is_standard_stream(path) || !file_read(path, &saved)) buffer_add(&saved, source->text);
    return saved.size == formatted.size && strcmp(buffer_text(&saved), buffer_text(&formatted)) == 0;
}

static bool format_file(const Options *options, const char *path) {
    Source *source = read_source_operand(path);
    Buffer formatted = {0};
    bool is_parsed = source && format_source(source, &formatted);
    if (!report_diagnostics(options) || !is_parsed) return false;
    bool is_unchanged = is_saved_as(path, source, formatted);
    if (options->given[OPTION_CHECK]) {
        if (!is_unchanged) puts(source->path);
        return is_unchanged;
    }
    return (is_unchanged && !is_standard_stream(path)) || file_replace(path, formatted.bytes, formatted.size, 0);
}

static bool format_path(const Options *options, const char *path) {
    if (is_standard_stream(path) || !path_is_folder(path)) return format_file(options, path);
    bool is_done = true;
    Names files = sources_in(path), folders = folders_in(path);
    FOR_EACH (file, files) is_done &= format_file(options, file);
    FOR_EACH (folder, folders) is_done &= format_path(options, folder);
    return is_done;
}

static int format_each(void *context) {
    const Options *options = context;
    bool is_done = options->operand_count || format_path(options, ".");
    for (char **path = options->operands; *path; path++) is_done &= format_path(options, *path);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_fmt(Options *options) { return run_guarded(format_each, options); }
