#include "tools/lsp/worker.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../../runtime/os/os.h"
#include "support/compile_limits.h"
#include "system/progress.h"
#include "tools/lsp/requests.h"

// Its arena grows with each answer, so a worker retires after so many.
enum { MOST_QUESTIONS = 500 };

static const char *answer_diagnosis(const Analysis *analysis, const Json *params) {
    (void)params;
    Buffer paths = {0};
    FOR_EACH (file, analysis->files) buffer_format(&paths, "\n%s\n", file->original->path);
    return json_format("{'diagnostics':%j,'files':%s,'company':%d}",
                       is_copy_of_library(analysis->path) ? "[]" : diagnostics_json(analysis), buffer_text(&paths),
                       analysis->company);
}

typedef struct {
    const char *name;
    const char *(*from_analysis)(const Analysis *analysis, const Json *params);
    const char *(*from_text)(const Workspace *workspace, const char *path, const Json *params);
} Method;

static const Method METHODS[] = {
    {DIAGNOSE_METHOD, answer_diagnosis, NULL},
    {"textDocument/hover", answer_hover, NULL},
    {"textDocument/definition", answer_definition, NULL},
    {"textDocument/typeDefinition", answer_type_definition, NULL},
    {"textDocument/documentSymbol", answer_document_symbols, NULL},
    {"textDocument/signatureHelp", answer_signature_help, NULL},
    {"textDocument/codeAction", answer_code_actions, NULL},
    {"textDocument/inlayHint", answer_inlay_hints, NULL},
    {"textDocument/documentHighlight", answer_highlights, NULL},
    {"textDocument/references", answer_references, NULL},
    {"textDocument/prepareRename", answer_prepare_rename, NULL},
    {"textDocument/rename", answer_rename, NULL},
    {"textDocument/completion", NULL, answer_completion},
    {"textDocument/formatting", NULL, answer_formatting},
    {"workspace/symbol", NULL, answer_workspace_symbols},
};

static const Method *find_method_named(const char *name) {
    for (int i = 0; i < COUNT_OF(METHODS); i++)
        if (strcmp(METHODS[i].name, name) == 0) return &METHODS[i];
    return NULL;
}

MethodKind method_kind(const char *name) {
    const Method *method = find_method_named(name);
    if (!method || method->from_analysis == answer_diagnosis) return METHOD_UNKNOWN;
    return method->from_analysis ? METHOD_OF_ANALYSIS : *name == 'w' ? METHOD_OF_WORKSPACE : METHOD_OF_TEXT;
}

static _Noreturn void work(Connection connection, const Workspace *workspace) {
    const Analysis *analysis = NULL;
    for (Frame frame; connection_receive(&connection, &frame);) {
        const Json *question = json_parse(frame.bytes, frame.size), *params = json_at(question, "params");
        const Method *method = find_method_named(json_string(question, "method"));
        const char *path = json_string(question, "path");
        if (method->from_analysis && !analysis) analysis = analyse_file(workspace, path, (AnalysisOptions){0});
        bool has_text = method->from_text || analysis->home || method->from_analysis == answer_diagnosis;
        connection_send(&connection, !has_text           ? rpc_result(NULL)
                                     : method->from_text ? method->from_text(workspace, path, params)
                                                         : method->from_analysis(analysis, params));
    }
    _exit(0);
}

// If it cannot, its connection has ended already.
static void start(Worker *worker, const Workspace *workspace) {
    int ends[2];
    *worker = (Worker){.connection = {.input = -1, .output = -1, .has_ended = true}};
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return;
    mochi_int server = mochi_os_process_id();
    pid_t process = fork();
    close(ends[process ? 1 : 0]);
    if (process == 0) {
        mochi_os_end_with_parent(server);
        work((Connection){.input = ends[1], .output = ends[1]}, workspace);
    }
    if (process < 0)
        close(ends[0]);
    else
        *worker = (Worker){process, .connection = {.input = ends[0], .output = ends[0]}};
}

void worker_ask(Worker *worker, const Workspace *workspace, const char *method, const char *path, const Json *params) {
    if (worker->questions >= MOST_QUESTIONS) worker_stop(worker);
    if (!worker->process) start(worker, workspace);
    worker->questions++;
    worker->asked_at = steady_milliseconds();
    connection_send(&worker->connection,
                    json_format("{'method':%s,'path':%s,'params':%j}", method, path, json_text(params)));
}

void worker_stop(Worker *worker) {
    if (!worker->process) return;
    kill(worker->process, SIGKILL);
    waitpid(worker->process, NULL, 0);
    connection_close(&worker->connection);
    *worker = (Worker){0};
}

int worker_milliseconds_left(const Worker *worker) {
    int64_t left = worker->asked_at + LIMIT_REQUEST_SECONDS * 1000L - steady_milliseconds();
    return left > 0 ? (int)left : 0;
}
