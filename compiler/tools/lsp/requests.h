// The answers to requests. They run in a worker, and each returns an outcome (see rpc.h).
#ifndef MOCHI_TOOLS_LSP_REQUESTS_H
#define MOCHI_TOOLS_LSP_REQUESTS_H

#include "tools/lsp/analysis.h"

// From the document's analysis, whose `home` is set.
const char *answer_hover(const Analysis *analysis, const Json *params);
const char *answer_definition(const Analysis *analysis, const Json *params);
const char *answer_type_definition(const Analysis *analysis, const Json *params);
const char *answer_document_symbols(const Analysis *analysis, const Json *params);
const char *answer_signature_help(const Analysis *analysis, const Json *params);
const char *answer_code_actions(const Analysis *analysis, const Json *params);
const char *answer_inlay_hints(const Analysis *analysis, const Json *params);
const char *answer_highlights(const Analysis *analysis, const Json *params);
const char *answer_references(const Analysis *analysis, const Json *params);
const char *answer_prepare_rename(const Analysis *analysis, const Json *params);
const char *answer_rename(const Analysis *analysis, const Json *params);

// These need none, and so do not wait for one. `path` is null for the last.
const char *answer_completion(const Workspace *workspace, const char *path, const Json *params);
const char *answer_formatting(const Workspace *workspace, const char *path, const Json *params);
const char *answer_workspace_symbols(const Workspace *workspace, const char *path, const Json *params);

// The list that the server publishes.
const char *diagnostics_json(const Analysis *analysis);

// describe.c
const char *meaning_signature(const Meaning *meaning); // null when the builtins' declarations say it
const char *meaning_comment(const Workspace *workspace, const Meaning *meaning);
Declarations builtins_named(const Workspace *workspace, const char *name);
bool is_builtin_function(const Meaning *meaning);
const char *markup_json(const Workspace *workspace, const char *code, const char *comment); // `code` may be null
const char *shown_type(Type *type);                                                         // null if it is not known

#endif
