// One file's program, loaded from the editor's texts, mended where it is broken, and checked.
#ifndef MOCHI_TOOLS_LSP_ANALYSIS_H
#define MOCHI_TOOLS_LSP_ANALYSIS_H

#include "support/compilation.h"
#include "support/diag_list.h"
#include "support/table.h"
#include "syntax/mend.h"
#include "tools/lsp/workspace.h"

typedef struct {
    bool only_names; // leaves out the stages after the checker
    const char *placeholder;
    Company company;
    // May give another text to analyse in place of a file's.
    Source *(*rewrite)(Source *source, const void *context);
    const void *context;
} AnalysisOptions;

typedef struct {
    Compilation *compilation; // which holds it
    const Workspace *workspace;
    AnalysisOptions options;
    const char *path;
    Company company;
    Mended *home; // the file at `path`; null when it cannot be read
    VEC(Mended *) files;
    Table by_source; // of either text -> Mended
    const AstProgram *ast;
    NameIndex index;
    Diags diagnostics;
} Analysis;

// Begins a compilation, and leaves it at work.
Analysis *analyse_file(const Workspace *workspace, const char *path, AnalysisOptions options);

// The span in the text as the user has it.
Span original_of(const Analysis *analysis, Span span);
bool is_at_home(const Analysis *analysis, Span span);
int count_errors(const Analysis *analysis, bool only_at_home);

// These speak the protocol. A place in the library is one in a copy of it, in the user's cache folder.
uint32_t home_offset(const Analysis *analysis, const Json *position); // in the original
const char *position_json(const Workspace *workspace, Source *source, uint32_t offset);
const char *range_json(const Analysis *analysis, Span span);
const char *location_json(const Analysis *analysis, Span span); // null when it has none
bool is_copy_of_library(const char *path);

// The name that this offset of the original is in or just after; null if there is none. A variable wins over a field.
const Mention *mention_at(const Analysis *analysis, uint32_t offset);

#endif
