#include "tools/lsp/analysis.h"

#include <sys/stat.h>

#include "backend/native/cache.h"
#include "check/check.h"
#include "pipeline/pipeline.h"
#include "support/path.h"
#include "syntax/text.h"
#include "system/files.h"

enum { MOST_FILES_OF_A_GUESSED_PACKAGE = 64 };

static AstFile *read_file(const char *path, void *context) {
    Analysis *analysis = context;
    Source *source = workspace_source(analysis->workspace, path_real(path));
    if (source && analysis->options.rewrite) source = analysis->options.rewrite(source, analysis->options.context);
    if (!source) return NULL;
    Mended *mended = NEW_ARRAY(Mended, 1);
    *mended = parse_and_mend(source);
    VEC_PUSH(analysis->files, mended);
    table_put(&analysis->by_source, source, mended);
    table_put(&analysis->by_source, mended->file->source, mended);
    if (!analysis->home && strcmp(source->path, analysis->path) == 0) analysis->home = mended;
    return mended->file;
}

static Analysis *analyse_as(const Workspace *workspace, const char *path, AnalysisOptions options, Company company) {
    Compilation *compilation = compilation_begin();
    Analysis *analysis = NEW(Analysis, compilation, workspace, options, arena_format("%s", path), .company = company);
    analysis->ast =
        load_leniently(company == COMPANY_ALONE ? path : path_folder(path), (FileReader){read_file, analysis});
    int load_errors = diag_error_count(), mark = diag_mark();
    start_name_index(options.placeholder ? name_of(options.placeholder) : NULL);
    if (analysis->ast && options.only_names)
        check_program(analysis->ast);
    else
        compile_loaded(analysis->ast, (CompileOptions){.last_stage = STAGE_CHECKED, .with_tests = true});
    analysis->index = finish_name_index();
    // What the checker says of a mended text may be the mender's doing.
    if (load_errors) diag_rewind(mark);
    analysis->diagnostics = diag_select(SEVERITY_LINT);
    return analysis;
}

// As `mochi test` decides.
static bool seems_part_of_package(const Workspace *workspace, const char *path) {
    Source *source = workspace_source(workspace, path);
    bool names_package = source && (text_starts_with(source->text, "package ") || strstr(source->text, "\npackage "));
    return names_package || path_is_file(path_join(path_folder(path), "main" SOURCE_EXTENSION));
}

static bool lacks_names(const Analysis *analysis) {
    FOR_EACH (error, analysis->diagnostics)
        if ((error->code == DIAG_UNKNOWN_NAME || error->code == DIAG_UNKNOWN_TYPE) && is_at_home(analysis, error->span))
            return true;
    return false;
}

// Nothing says whether the files of a folder are one package or programs of their own, so where the likelier reading
// has errors, the other is tried too.
Analysis *analyse_file(const Workspace *workspace, const char *path, AnalysisOptions options) {
    int siblings =
        path_is_file(path) && path_ends_with(path, SOURCE_EXTENSION) ? sources_in(path_folder(path)).count - 1 : 0;
    if (siblings < 1 || options.company)
        return analyse_as(workspace, path, options, siblings < 1 ? COMPANY_ALONE : options.company);

    bool is_package = seems_part_of_package(workspace, path);
    Analysis *first = analyse_as(workspace, path, options, is_package ? COMPANY_OF_FOLDER : COMPANY_ALONE);
    bool is_doubtful = is_package ? !first->home || count_errors(first, false)
                                  : siblings < MOST_FILES_OF_A_GUESSED_PACKAGE && lacks_names(first);
    if (!is_doubtful) return first;

    compilation_switch(first->compilation->outer);
    Analysis *second = analyse_as(workspace, path, options, is_package ? COMPANY_ALONE : COMPANY_OF_FOLDER);
    int gain = count_errors(first, true) - count_errors(second, true);
    bool is_better = is_package ? !first->home || (gain >= 0 && !lacks_names(second) &&
                                                   count_errors(second, false) < count_errors(first, false))
                                : gain > 0 && count_errors(second, false) <= count_errors(first, false);
    Analysis *chosen = is_better ? second : first;
    compilation_end((is_better ? first : second)->compilation);
    compilation_switch(chosen->compilation);
    return chosen;
}

Span original_of(const Analysis *analysis, Span span) {
    const Mended *mended = span.source ? table_get(&analysis->by_source, span.source) : NULL;
    if (!mended || span.source == mended->original) return span;
    return (Span){mended->original, offset_in_original(mended, span.start), offset_in_original(mended, span.end)};
}

bool is_at_home(const Analysis *analysis, Span span) {
    return span.source && strcmp(span.source->path, analysis->path) == 0;
}

int count_errors(const Analysis *analysis, bool only_at_home) {
    int count = 0;
    FOR_EACH (report, analysis->diagnostics)
        count += diag_infos[report->code].severity == SEVERITY_ERROR &&
                 (!only_at_home || is_at_home(analysis, report->span));
    return count;
}

uint32_t home_offset(const Analysis *analysis, const Json *position) {
    const Source *source = analysis->home->original;
    return (uint32_t)offset_of_position(source->text, source->size, position, analysis->workspace->columns);
}

const char *position_json(const Workspace *workspace, Source *source, uint32_t offset) {
    if (!source || !source->text) return json_format("{'line':0,'character':0}");
    Span line = source_line_at(source, offset);
    return json_format("{'line':%d,'character':%d}", span_position(line).line - 1,
                       column_count(text_at(line), offset - line.start, workspace->columns));
}

const char *range_json(const Analysis *analysis, Span span) {
    span = original_of(analysis, span);
    return json_format("{'start':%j,'end':%j}", position_json(analysis->workspace, span.source, span.start),
                       position_json(analysis->workspace, span.source, span.end));
}

static const char *library_folder(bool makes_it) {
    const char *cache = cache_folder(makes_it);
    return cache ? path_join(path_real(cache), "library") : NULL;
}

bool is_copy_of_library(const char *path) {
    const char *folder = library_folder(false);
    return folder && text_starts_with(path, arena_format("%s/", folder));
}

static const char *copy_of_library_file(const Source *source) {
    const char *folder = library_folder(true);
    if (!folder) return NULL;
    char *path = arena_format("%s%s", folder, strchr(source->path, '/'));
    for (char *slash = path + strlen(folder); slash; slash = strchr(slash + 1, '/'))
        mkdir(arena_text(path, (size_t)(slash - path)), S_IRWXU);
    Buffer saved = {0};
    bool is_current = file_read(path, &saved) && strcmp(buffer_text(&saved), source->text) == 0;
    return is_current || file_replace(path, source->text, source->size, S_IRUSR) ? path : NULL;
}

const char *location_json(const Analysis *analysis, Span span) {
    const char *path = !span.source              ? NULL
                       : span.source->is_library ? copy_of_library_file(span.source)
                                                 : span.source->path;
    return path ? json_format("{'uri':%s,'range':%j}", uri_of_path(analysis->workspace, path),
                              range_json(analysis, span))
                : NULL;
}

const Mention *mention_at(const Analysis *analysis, uint32_t offset) {
    const Mention *best = NULL;
    for (int i = 0; i < analysis->index.mentions.count; i++) {
        const Mention *mention = &analysis->index.mentions.items[i];
        if (mention->span.source != analysis->home->file->source) continue;
        Span span = original_of(analysis, mention->span);
        if (span.start > offset || span.end < offset || span.start == span.end) continue;
        if (!best || best->meaning.kind == MEANING_FIELD) best = mention;
    }
    return best;
}
