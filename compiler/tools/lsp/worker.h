// A child process that answers requests from the texts as they were when it was started.
#ifndef MOCHI_TOOLS_LSP_WORKER_H
#define MOCHI_TOOLS_LSP_WORKER_H

#include "tools/lsp/workspace.h"

// Our own request, whose answer is {diagnostics, files, company}.
#define DIAGNOSE_METHOD "mochi/diagnose"

typedef enum {
    METHOD_UNKNOWN,
    METHOD_OF_ANALYSIS, // best asked of the document's own worker, which keeps one
    METHOD_OF_TEXT,
    METHOD_OF_WORKSPACE, // names no document
} MethodKind;

MethodKind method_kind(const char *name);

// Starts the worker if need be. Its answer comes on its connection.
void worker_ask(Worker *worker, const Workspace *workspace, const char *method, const char *path, const Json *params);
void worker_stop(Worker *worker);

// How long its answer may still take; 0 when it is overdue.
int worker_milliseconds_left(const Worker *worker);

#endif
