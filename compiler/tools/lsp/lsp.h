// The language server.
//
// The server's own process only keeps the open texts and passes messages (server.c, workspace.c). All that runs the
// compiler happens in a forked worker (worker.c), so a fault or a slow search there ends nothing but the worker, and
// its memory goes with it. A document's worker analyses it once (analysis.c), and answers from that until an edit
// replaces it. The other files each answer one family of requests; see requests.h.
#ifndef MOCHI_TOOLS_LSP_H
#define MOCHI_TOOLS_LSP_H

// Speaks on standard input and output until the client leaves. Returns the exit status.
int serve_editor(const char *version);

#endif
