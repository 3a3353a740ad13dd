#include "tools/mcp/mcp.h"

#include <stdlib.h>
#include <string.h>

#include "backend/in_memory.h"
#include "pipeline/guard.h"
#include "pipeline/pipeline.h"
#include "support/compilation.h"
#include "support/compile_limits.h"
#include "support/diag_print.h"
#include "support/suggest.h"
#include "system/files.h"
#include "tools/mcp/child.h"
#include "tools/reference/reference.h"

enum { DEFAULT_SECONDS = 10 };

// The newest first.
static const char *const PROTOCOL_VERSIONS[] = {"2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05"};

typedef struct {
    const Json *arguments;
    bool runs;
    LoadedProgram program;
} Job;

static int compile(void *context) {
    Job *job = context;
    CompileOptions options = {.last_stage = job->runs ? STAGE_C : STAGE_CHECKED,
                              .is_debug = true,
                              .with_tests = !job->runs,
                              .optimises = true,
                              .economises = true};
    const Json *text = json_string(job->arguments, "source") ? json_at(job->arguments, "source") : NULL;
    Source *source = text ? source_from_bytes("program.mochi", text->text, text->size) : NULL;
    Compiled result = source ? compile_source(source, options)
                      : text ? (Compiled){0}
                             : compile_path(json_string(job->arguments, "path"), options);
    int shown = diag_print_all(job->runs ? stderr : stdout,
                               (DiagStyle){.mildest = job->runs ? SEVERITY_SUSPECT : SEVERITY_LINT});
    if (!result.text) return EXIT_FAILURE;
    if (job->runs) job->program = compile_in_memory(result.text, result.c_files);
    if (!job->runs && !shown) puts("No errors or warnings.");
    return job->runs && !job->program.main ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int check_or_run(void *context) {
    Job *job = context;
    int status = run_guarded(compile, job);
    if (!job->program.main) return status;
    Names words = VEC_OF(Names, "program");
    JsonItems given = json_items(job->arguments, "args");
    FOR_EACH (word, given) VEC_PUSH(words, word->kind == JSON_STRING ? word->text : json_text(word));
    VEC_PUSH(words, NULL);
    return loaded_program_run(job->program, words.count - 1, (char **)words.items);
}

static int print_reference(void *context) {
    const char *name = json_string(((Job *)context)->arguments, "name"),
               *text = reference_text(name && *name ? name : NULL);
    if (text) return fputs(text, stdout) < 0;
    Names topics = reference_topics();
    const char *meant = suggest_closest(name, topics.items, topics.count);
    printf("There is nothing named `%s`. %s\n", name,
           meant ? arena_format("Did you mean `%s`?", meant) : "Leave the name out for a list.");
    return EXIT_FAILURE;
}

static int read_reference(void *context) { return run_guarded(print_reference, context); }

static const char *tool_result(const char *text, bool is_error) {
    return rpc_result(json_format("{'content':[{'type':'text','text':%s}],'isError':%b}", text, is_error));
}

static void add_captured(Buffer *text, const char *title, Captured captured) {
    if (!captured.text.size) return;
    buffer_format(text, "%s%s", title, buffer_text(&captured.text));
    if (text->bytes[text->size - 1] != '\n') buffer_add_char(text, '\n');
    if (captured.left_out) buffer_format(text, "[%zu more bytes are left out]\n", captured.left_out);
}

// Null for a call that was cancelled, which gets no reply.
static const char *call_tool(Connection *client, const RpcCall *call) {
    const char *name = json_string(call->params, "name");
    Job job = {json_at(call->params, "arguments"), .runs = name && strcmp(name, "run") == 0};
    bool reads = name && strcmp(name, "reference") == 0;
    if (!job.runs && !reads && (!name || strcmp(name, "check") != 0))
        return rpc_error(RPC_INVALID_PARAMS, "the tools are `check`, `run` and `reference`");
    if (!reads && !json_string(job.arguments, "source") == !json_string(job.arguments, "path"))
        return tool_result("Give either `source` or `path`, as a string.", true);
    int seconds = json_int(job.arguments, "seconds", DEFAULT_SECONDS);
    if (seconds < 1 || seconds > LIMIT_SERVED_SECONDS)
        return tool_result(arena_format("`seconds` is from 1 to %d.", LIMIT_SERVED_SECONDS), true);
    if (rpc_is_cancelled(client, call->id, "notifications/cancelled", "requestId")) return NULL;

    const char *input = json_string(job.arguments, "input");
    ChildResult result = run_in_child(
        (Errand){reads ? read_reference : check_or_run, &job, input ? input : "", seconds * 1000, client, call->id});
    if (result.ending == CHILD_CANCELLED) return NULL;
    if (result.ending == CHILD_NOT_STARTED) return rpc_error(RPC_INTERNAL_ERROR, "cannot start a process");
    Buffer text = {0};
    add_captured(&text, "", result.output);
    add_captured(&text, "[standard error]\n", result.errors);
    if (result.ending == CHILD_TIMED_OUT)
        buffer_format(&text, "[stopped at the time limit of %d s]\n", seconds);
    else if (job.runs && result.status)
        buffer_format(&text, "[exit status %d]\n", result.status);
    return tool_result(buffer_text(&text), result.status || result.ending == CHILD_TIMED_OUT);
}

static const char *list_tools(void) {
    const char *program =
        json_format("'source':{'type':'string','description':'The text of a Mochi program.'},"
                    "'path':{'type':'string','description':'A file or a folder, in place of source.'}");
    return rpc_result(json_format(
        "{'tools':[{'name':'check','description':'Reports the errors and warnings of a Mochi program, without running "
        "it.',"
        "'inputSchema':{'type':'object','properties':{%j}},'annotations':{'readOnlyHint':true}},"
        "{'name':'run','description':'Runs a Mochi program and gives its output. It has all the rights of the user: "
        "files, "
        "processes and the network.','inputSchema':{'type':'object','properties':{%j,"
        "'input':{'type':'string','description':'Its standard "
        "input.'},'args':{'type':'array','items':{'type':'string'}},"
        "'seconds':{'type':'integer','minimum':1,'maximum':%d,'default':%d,'description':'The time limit.'}}},"
        "'annotations':{'readOnlyHint':false,'destructiveHint':true,'openWorldHint':true}},"
        "{'name':'reference','description':'Reads the reference of Mochi: a page such as language, tour or queries, a "
        "package "
        "such as std/fs, or a builtin such as format. Without a name, it lists them all.',"
        "'inputSchema':{'type':'object','properties':{'name':{'type':'string'}}},'annotations':{'readOnlyHint':true}}]"
        "}",
        program, program, LIMIT_SERVED_SECONDS, DEFAULT_SECONDS));
}

static const char *initialize(const char *version, const Json *params) {
    const char *asked = json_string(params, "protocolVersion"), *agreed = PROTOCOL_VERSIONS[0];
    for (int i = 0; asked && i < COUNT_OF(PROTOCOL_VERSIONS); i++)
        if (strcmp(asked, PROTOCOL_VERSIONS[i]) == 0) agreed = asked;
    return rpc_result(
        json_format("{'protocolVersion':%s,'capabilities':{'tools':{}},'serverInfo':{'name':'mochi','version':%s},"
                    "'instructions':'Read the page `language` of the reference before writing Mochi.'}",
                    agreed, version));
}

static const char *outcome_of(Connection *client, const char *version, const RpcCall *call) {
    if (strcmp(call->method, "initialize") == 0) return initialize(version, call->params);
    if (strcmp(call->method, "ping") == 0) return rpc_result("{}");
    if (strcmp(call->method, "tools/list") == 0) return list_tools();
    if (strcmp(call->method, "tools/call") == 0) return call_tool(client, call);
    return rpc_error(RPC_METHOD_NOT_FOUND, arena_format("there is no method %s", call->method));
}

int serve_assistant(const char *version) {
    Connection client = connect_standard_streams(FRAMED_BY_LINES);
    for (Frame frame; connection_receive(&client, &frame);) {
        Compilation *compilation = compilation_begin();
        RpcCall call = rpc_decode(&client, frame);
        const char *outcome = call.method && call.id ? outcome_of(&client, version, &call) : NULL;
        if (outcome) rpc_reply(&client, call.id, outcome);
        compilation_end(compilation);
    }
    connection_close(&client);
    return EXIT_SUCCESS;
}
