#include "tools/repl/entry.h"

#include <stdlib.h>
#include <string.h>

#include "backend/in_memory.h"
#include "check/check.h"
#include "mochi/session.h"
#include "pipeline/pipeline.h"
#include "support/diag_print.h"
#include "support/path.h"
#include "syntax/comments.h"
#include "syntax/mend.h"
#include "system/files.h"
#include "system/report.h"
#include "tools/lsp/candidates.h"
#include "tools/reference/reference.h"

static AstPackage *new_entry(void) { return NEW(AstPackage, .name = name_of("main"), .path = "."); }

static void add_source(AstPackage *entry, Source *source) {
    AstFile *file = source ? parse_source(source) : NULL;
    if (file) VEC_PUSH(entry->files, file);
}

static AstPackage *typed_entry(const char *name, Buffer text, bool shows_value) {
    AstPackage *entry = new_entry();
    entry->shows_value = shows_value;
    add_source(entry, source_from_bytes(name, text.bytes, text.size));
    return entry;
}

// Returns whether there is no error.
static bool print_diagnostics(const History *history) {
    diag_forget_warnings(history->source_count);
    diag_print_all(stderr, (DiagStyle){.mildest = SEVERITY_SUSPECT, .colour = errors_use_colour()});
    return !diag_error_count();
}

typedef struct {
    AstProgram *session;
    Compiled compiled;
} Attempt;

static Attempt compile_entry(const History *history, AstPackage *entry, bool with_tests) {
    if (diag_error_count()) return (Attempt){0};
    AstProgram *session = continue_history(history, entry);
    const char *verify = getenv("MOCHI_VERIFY");
    CompileOptions options = {.is_debug = true,
                              .with_tests = with_tests,
                              .optimises = true,
                              .economises = true,
                              .verifies = verify && strcmp(verify, "1") == 0,
                              .sites_before = (int)WITH_TASKS(mochi_session_site_count)()};
    return (Attempt){session, compile_loaded(diag_error_count() ? NULL : session, options)};
}

static void run_attempt(History *history, Attempt attempt) {
    if (!print_diagnostics(history)) return;
    LoadedProgram program = compile_in_memory(attempt.compiled.text, attempt.compiled.c_files);
    if (!program.main) return;
    loaded_program_run(program, 0, NULL);
    add_to_history(history, attempt.session);
}

static bool ends_with_branches(const AstPackage *entry) {
    AstStmts statements = entry->files.count ? entry->files.items[0]->statements : (AstStmts){0};
    const AstExpr *last =
        statements.count && VEC_LAST(statements)->kind == AST_STMT_EXPR ? VEC_LAST(statements)->expr : NULL;
    return last && (last->kind == AST_EXPR_IF || last->kind == AST_EXPR_MATCH || last->kind == AST_EXPR_BLOCK);
}

void run_entry(History *history, const char *name, Buffer text) {
    Compilation *compilation = compilation_begin();
    AstPackage *entry = typed_entry(name, text, true);
    Attempt attempt = compile_entry(history, entry, true);
    // Branches that have no value in common are still a statement.
    if (diag_error_count() && ends_with_branches(entry)) {
        compilation_end(compilation);
        compilation = compilation_begin();
        attempt = compile_entry(history, typed_entry(name, text, false), true);
    }
    run_attempt(history, attempt);
    compilation_end(compilation);
}

void run_file(History *history, const char *path) {
    Compilation *compilation = compilation_begin();
    AstPackage *entry = new_entry();
    Names paths = path_is_folder(path) ? sources_in(path) : VEC_OF(Names, path);
    FOR_EACH (file, paths)
        if (file == path || !path_ends_with(file, "_test" SOURCE_EXTENSION)) add_source(entry, source_read(file));
    if (entry->files.count || diag_error_count())
        run_attempt(history, compile_entry(history, entry, false));
    else
        report_failure("%s holds no %s file", path, SOURCE_EXTENSION);
    compilation_end(compilation);
}

void print_type(const History *history, const char *name, Buffer text) {
    Compilation *compilation = compilation_begin();
    AstPackage *entry = typed_entry(name, text, true);
    const AstProgram *session = diag_error_count() ? NULL : continue_history(history, entry);
    Type *type = diag_error_count() ? NULL : check_program(session)->shown;
    if (print_diagnostics(history)) puts(type ? type_text(type_erased(type)) : "unit");
    compilation_end(compilation);
}

static int compare_names(const void *a, const void *b) { return strcmp(*(const Name *)a, *(const Name *)b); }

Names names_that_could_follow(const History *history, const char *text) {
    Compilation *compilation = compilation_begin();
    const char *marked = arena_format("%s%s", text, PLACEHOLDER_NAME);
    Source *source = source_from_bytes("<entry>", marked, strlen(marked));
    Candidates candidates = {0};
    if (source) {
        AstPackage *entry = new_entry();
        VEC_PUSH(entry->files, parse_and_mend(source).file);
        const AstProgram *session = continue_history(history, entry);
        start_name_index(name_of(PLACEHOLDER_NAME));
        check_program(session);
        candidates = candidates_of(finish_name_index().offers, builtin_declarations());
    }
    compilation_switch(compilation->outer);
    Names names = {0};
    FOR_EACH (candidate, candidates) VEC_PUSH(names, name_of(candidate.name));
    compilation_end(compilation);
    if (names.count) qsort(names.items, (size_t)names.count, sizeof *names.items, compare_names);
    return names;
}

TextState state_of_text(Buffer text) {
    Compilation *compilation = compilation_begin();
    Source *source = source_from_bytes("<entry>", text.bytes, text.size);
    TextState state = TEXT_WHOLE;
    if (source) {
        Span whole = {source, 0, source->size};
        Fault fault;
        if (!probe_syntax(whole, blank_comments(whole), &fault) && fault.found.symbol == SYMBOL_END)
            state = TEXT_UNFINISHED;
        // After a mistake too, so that the rest of a pasted function is not run line by line.
        int depth = 0;
        for (const char *code = blank_comments_and_strings(whole); *code && depth >= 0; code++)
            depth += (strchr("([{", *code) != NULL) - (strchr(")]}", *code) != NULL);
        if (depth > 0) state = TEXT_IN_BRACKETS;
    }
    compilation_end(compilation);
    return state;
}
