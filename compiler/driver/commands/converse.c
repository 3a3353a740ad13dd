// The commands that keep up a conversation on standard input and output.
#include "driver/commands/commands.h"
#include "pipeline/guard.h"
#include "tools/lsp/lsp.h"
#include "tools/mcp/mcp.h"
#include "tools/repl/repl.h"

static int serve_on_deep_stack(void *context) {
    (void)context;
    return serve_editor(MOCHI_VERSION);
}

int command_lsp(Options *options) { return run_guarded(serve_on_deep_stack, options); }

int command_serve(Options *options) {
    (void)options;
    return serve_assistant(MOCHI_VERSION);
}

int command_repl(Options *options) {
    (void)options;
    return run_repl(MOCHI_VERSION);
}
