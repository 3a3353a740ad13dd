// The life of the server. Messages are handled in order, and documents are diagnosed whenever none is waiting, so a
// burst of edits costs one analysis.
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "support/compilation.h"
#include "support/compile_limits.h"
#include "tools/lsp/lsp.h"
#include "tools/lsp/worker.h"
#include "tools/reference/reference.h"

typedef enum { PHASE_STARTING, PHASE_SERVING, PHASE_SHUT_DOWN } Phase;

typedef struct {
    const char *version;
    Connection client;
    Workspace workspace;
    Phase phase;
    bool has_exited, can_watch_files;
    Document *being_diagnosed;
} Server;

typedef enum { NEWS_ANSWER, NEWS_FROM_CLIENT, NEWS_FAILURE } News;

static const char FAILURE[] =
    "the compiler failed on this text, or took too long; this is a bug in it, so please report it";

static News wait_for_news(Server *server, Worker *worker, Frame *answer) {
    while (!connection_frame(&worker->connection, &worker->connection.next, answer)) {
        struct pollfd files[] = {{worker->connection.input, POLLIN, 0},
                                 {server->client.has_ended ? -1 : server->client.input, POLLIN, 0}};
        if (worker->connection.has_ended || poll(files, COUNT_OF(files), worker_milliseconds_left(worker)) == 0)
            return NEWS_FAILURE;
        if (files[0].revents) {
            connection_read(&worker->connection);
        } else if (files[1].revents) {
            connection_read(&server->client);
            return NEWS_FROM_CLIENT;
        }
    }
    return NEWS_ANSWER;
}

static void publish(const Server *server, const Document *document, const char *diagnostics) {
    rpc_notify(&server->client, "textDocument/publishDiagnostics",
               json_format("{'uri':%s,'version':%d,'diagnostics':%j}", document->uri, document->version, diagnostics));
}

// Returns when it is done, or the client has spoken.
static void go_on_diagnosing(Server *server) {
    Document *document = server->being_diagnosed;
    Frame frame;
    News news = wait_for_news(server, &document->worker, &frame);
    if (news == NEWS_FROM_CLIENT) return;
    server->being_diagnosed = NULL;
    document->needs_diagnosis = false;
    if (news == NEWS_FAILURE) {
        worker_stop(&document->worker);
        const char *start = json_format("{'line':0,'character':0}");
        publish(server, document,
                json_format("[{'range':{'start':%j,'end':%j},'source':'mochi','message':%s}]", start, start, FAILURE));
        return;
    }
    const Json *answer = json_parse(frame.bytes, frame.size);
    replace_text(&document->read_paths, json_string(answer, "files"));
    document->company = (Company)json_int(answer, "company", COMPANY_UNKNOWN);
    publish(server, document, json_text(json_at(answer, "diagnostics")));
}

static bool begin_a_diagnosis(Server *server) {
    Document *document = server->workspace.documents;
    while (document && !document->needs_diagnosis) document = document->next;
    if (!document || server->phase != PHASE_SERVING) return false;
    worker_ask(&document->worker, &server->workspace, DIAGNOSE_METHOD, document->path, NULL);
    server->being_diagnosed = document;
    return true;
}

// A null path stands for any file. The other workers only retire, since each holds a copy of every text.
static void note_change(Server *server, const char *path) {
    for (Document *document = server->workspace.documents; document; document = document->next) {
        worker_stop(&document->worker);
        document->needs_diagnosis |= !path || !document->read_paths || strcmp(document->path, path) == 0 ||
                                     strstr(document->read_paths, arena_format("\n%s\n", path));
    }
    server->being_diagnosed = NULL;
}

static bool is_cancelled(const Server *server, const RpcCall *call) {
    return rpc_is_cancelled(&server->client, call->id, "$/cancelRequest", "id");
}

static const char *ask(Server *server, Worker *worker, const RpcCall *call, const char *path) {
    worker_ask(worker, &server->workspace, call->method, path, call->params);
    Frame answer;
    News news;
    while ((news = wait_for_news(server, worker, &answer)) == NEWS_FROM_CLIENT && !is_cancelled(server, call)) {
    }
    if (news == NEWS_ANSWER) return arena_text(answer.bytes, answer.size);
    worker_stop(worker);
    return news == NEWS_FAILURE ? rpc_error(RPC_INTERNAL_ERROR, FAILURE) : rpc_error(RPC_CANCELLED, "cancelled");
}

static const char *answer_by_worker(Server *server, const RpcCall *call) {
    MethodKind kind = method_kind(call->method);
    if (kind == METHOD_UNKNOWN)
        return rpc_error(RPC_METHOD_NOT_FOUND, arena_format("there is no method %s", call->method));
    const char *uri = json_string(call->params, "textDocument.uri"), *path = uri ? path_of_uri(uri) : NULL;
    if (!path && kind != METHOD_OF_WORKSPACE) return rpc_error(RPC_INVALID_PARAMS, "the request names no document");

    Document *document = kind == METHOD_OF_ANALYSIS ? find_document(&server->workspace, path) : NULL;
    while (document && server->being_diagnosed == document && !is_cancelled(server, call)) go_on_diagnosing(server);
    if (is_cancelled(server, call)) return rpc_error(RPC_CANCELLED, "cancelled");
    if (document) return ask(server, &document->worker, call, path);
    Worker worker = {0};
    const char *outcome = ask(server, &worker, call, path);
    worker_stop(&worker);
    return outcome;
}

static bool lists(JsonItems items, const char *word) {
    FOR_EACH (item, items)
        if (item->kind == JSON_STRING && strcmp(item->text, word) == 0) return true;
    return false;
}

static const char *initialize(Server *server, const Json *params) {
    static const char *const ENCODINGS[] = {
        [COLUMNS_UTF16] = "utf-16", [COLUMNS_UTF8] = "utf-8", [COLUMNS_UTF32] = "utf-32"};
    Workspace *workspace = &server->workspace;
    const Json *client = json_at(params, "capabilities"), *root = json_at(params, "rootUri");
    JsonItems offered = json_items(client, "general.positionEncodings"),
              folders = json_items(params, "workspaceFolders");
    for (int i = offered.count - 1; i >= 0; i--)
        for (int unit = 0; unit < COUNT_OF(ENCODINGS); unit++)
            if (lists(VEC_OF(JsonItems, offered.items[i]), ENCODINGS[unit])) workspace->columns = (ColumnUnit)unit;
    workspace->shows_markdown = lists(json_items(client, "textDocument.hover.contentFormat"), "markdown");
    workspace->nests_symbols = json_is_true(client, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport");
    server->can_watch_files = json_is_true(client, "workspace.didChangeWatchedFiles.dynamicRegistration");
    change_roots(workspace, folders.count || !root ? folders : VEC_OF(JsonItems, root), (JsonItems){0});
    server->phase = PHASE_SERVING;
    return rpc_result(json_format(
        "{'serverInfo':{'name':'mochi','version':%s},'capabilities':{'positionEncoding':%s,"
        "'textDocumentSync':{'openClose':true,'change':2,'save':{}},'hoverProvider':true,'definitionProvider':true,"
        "'typeDefinitionProvider':true,'referencesProvider':true,'documentHighlightProvider':true,'renameProvider':%j,"
        "'documentSymbolProvider':true,'workspaceSymbolProvider':true,'documentFormattingProvider':true,"
        "'codeActionProvider':true,'inlayHintProvider':true,'signatureHelpProvider':{'triggerCharacters':['(',',']},"
        "'completionProvider':{'triggerCharacters':['.','/','\\'']},"
        "'workspace':{'workspaceFolders':{'supported':true,'changeNotifications':true}}}}",
        server->version, ENCODINGS[workspace->columns],
        json_is_true(client, "textDocument.rename.prepareSupport") ? json_format("{'prepareProvider':true}") : "true"));
}

static const char *answer(Server *server, const RpcCall *call) {
    bool initializes = strcmp(call->method, "initialize") == 0;
    if (server->phase == PHASE_STARTING)
        return initializes ? initialize(server, call->params)
                           : rpc_error(RPC_NOT_INITIALIZED, "`initialize` comes first");
    if (server->phase == PHASE_SHUT_DOWN || initializes)
        return rpc_error(RPC_INVALID_REQUEST,
                         initializes ? "the server has been initialized" : "the server has shut down");
    if (strcmp(call->method, "shutdown") != 0) return answer_by_worker(server, call);
    note_change(server, NULL);
    server->phase = PHASE_SHUT_DOWN;
    return rpc_result(NULL);
}

static void follow_document(Server *server, const char *event, const Json *params) {
    Workspace *workspace = &server->workspace;
    const char *uri = json_string(params, "textDocument.uri");
    bool opens = strcmp(event, "didOpen") == 0, changes = strcmp(event, "didChange") == 0;
    Document *document = !uri    ? NULL
                         : opens ? open_document(workspace, uri)
                                 : find_document(workspace, path_of_uri(uri));
    if (!document) return;
    // Saving may make a file that an import was missing.
    note_change(server, strcmp(event, "didSave") == 0 ? NULL : document->path);
    if (opens || changes) {
        JsonItems edits =
            opens ? VEC_OF(JsonItems, json_at(params, "textDocument")) : json_items(params, "contentChanges");
        FOR_EACH (edit, edits) edit_document(workspace, document, edit);
        document->version = json_int(params, "textDocument.version", 0);
    } else if (strcmp(event, "didClose") == 0) {
        publish(server, document, "[]");
        close_document(workspace, document);
    }
}

static void take_notice(Server *server, const char *method, const Json *params) {
    static const char OF_DOCUMENT[] = "textDocument/";
    server->has_exited = strcmp(method, "exit") == 0;
    if (server->phase != PHASE_SERVING) return;
    if (strncmp(method, OF_DOCUMENT, strlen(OF_DOCUMENT)) == 0) {
        follow_document(server, method + strlen(OF_DOCUMENT), params);
    } else if (strcmp(method, "workspace/didChangeWatchedFiles") == 0) {
        note_change(server, NULL);
    } else if (strcmp(method, "workspace/didChangeWorkspaceFolders") == 0) {
        change_roots(&server->workspace, json_items(params, "event.added"), json_items(params, "event.removed"));
        note_change(server, "");
    } else if (strcmp(method, "initialized") == 0 && server->can_watch_files) {
        connection_send(
            &server->client,
            json_format("{'jsonrpc':'2.0','id':'watch','method':'client/registerCapability','params':{'registrations':"
                        "[{'id':'watch','method':'workspace/didChangeWatchedFiles',"
                        "'registerOptions':{'watchers':[{'globPattern':'**/*.mochi'}]}}]}}"));
    }
}

static bool has_input(const Connection *client) {
    return !client->has_ended && poll(&(struct pollfd){client->input, POLLIN, 0}, 1, 0) > 0;
}

// Returns false when there is nothing more to do.
static bool take_a_step(Server *server) {
    Connection *client = &server->client;
    Frame frame;
    if (has_input(client) && client->size - client->next < LIMIT_MESSAGE_SIZE) connection_read(client);
    if (connection_frame(client, &client->next, &frame)) {
        RpcCall call = rpc_decode(client, frame);
        if (call.method && call.id) rpc_reply(client, call.id, answer(server, &call));
        if (call.method && !call.id) take_notice(server, call.method, call.params);
        return !server->has_exited;
    }
    if (client->has_ended) return false;
    if (server->being_diagnosed || begin_a_diagnosis(server))
        go_on_diagnosing(server);
    else
        connection_read(client);
    return true;
}

int serve_editor(const char *version) {
    Server server = {version, connect_standard_streams(FRAMED_BY_HEADERS),
                     .workspace.builtins = builtin_declarations()};
    for (bool goes_on = true; goes_on;) {
        Compilation *compilation = compilation_begin();
        goes_on = take_a_step(&server);
        compilation_end(compilation);
    }
    note_change(&server, NULL);
    while (server.workspace.documents) close_document(&server.workspace, server.workspace.documents);
    free(server.workspace.roots);
    connection_close(&server.client);
    return server.phase == PHASE_SHUT_DOWN ? EXIT_SUCCESS : EXIT_FAILURE;
}
