// What the files that check streams, agents, `fetch`, `generate` and other languages share.
#ifndef MOCHI_CHECK_HOST_HOST_H
#define MOCHI_CHECK_HOST_HOST_H

#include "check/features/features.h"
#include "support/buffer.h"

typedef enum { LANGUAGE_C, LANGUAGE_GO, LANGUAGE_PYTHON, LANGUAGE_TYPESCRIPT, LANGUAGE_JS, LANGUAGE_INVALID } Language;

// What an import from another language names. Its `extern` members are declared beside it, under qualified names
// such as "math.sqrt", which no program can write as one name.
typedef struct {
    Language language;
    Name alias, path;
    Scope *stand_in; // the members that stdlib/foreign/ has for it; may be null
    bool is_beside;  // nothing imports it: it is the file with the same stem as the Mochi file
} Module;

// An `extern fun`, or an `extern let` as a function without parameters.
typedef struct {
    const Module *module;
    const AstExtern *ast;
    const AstFunction *signature;
    bool is_method; // of its first parameter, as `extern fun Type.method` declares one
} Extern;

typedef struct {
    AstName name;
    Function *options; // gives them as a map
} Model;

// What is known in one pass over the program.
typedef struct HostState {
    Table keys;           // that globals are kept as, in a session
    Table handler_lists;  // a stream's TypeDeclaration -> the global Variable that holds its handlers
    Table handle_modules; // the TypeDeclaration of an `extern type` -> the Module that was last declared to give one
    Table agents;         // TypeDeclaration -> Agent
    VEC(struct Agent *) all_agents;
    VEC(Model) models;
    AstNames model_uses;
    Function *find_model;
    Function *bridge_programs[LANGUAGE_INVALID];

    int c_wrapper_count;
} HostState;

// host.c
HostState *host_state(void);
bool require_top_level(const AstStmt *ast, const char *what);
bool require_json(Type *type, Span span);
bool is_useful_hint(const Type *hint);                                  // whether JSON may be decoded straight into it
TypeDeclaration *declare_host_record(const AstStmt *ast, AstName name); // without fields when it is new
Variable *new_host_global(AstName name, Type *type, const char *role);  // holds its zero value from the start
Function *new_host_function(Name name, Type *result, Span span);        // at the top level, so it captures nothing
Expr *build_text(const char *text, Span span);
Type *string_map_type(void); // map<string, any>
AstType *named_ast_type(AstName package, AstName name);

// streams.c
void declare_stream(const AstStmt *ast);
void complete_stream(const AstStmt *ast);
Variable *stream_handlers(AstName package, AstName stream); // null after an error
AstFunction *handler_as_function(const AstHandler *handler);
Expr *build_subscription(Variable *handlers, Expr *handler);
Expr *check_on(const AstHandler *handler);
Expr *check_emit(const AstExpr *event);

// agents.c
void declare_agent_name(const AstStmt *ast);
void declare_agent(const AstStmt *ast);
void check_agent(const AstStmt *ast);
void finish_agents(void);
Expr *close_agent(Expr *value, Span span); // null unless it is one

// models.c
const AstArgument *find_option(AstArguments fields, const char *name);
void check_model(const AstStmt *ast);
Expr *check_model_options(AstArguments fields, Span span); // as a map, without `tools` and `stream`
Expr *model_finder(Span span);                             // a function from a model's name to its options
void finish_models(void);

// tools.c
Expr *check_tools(const AstExpr *ast, Span span); // `ast` is null when there are none

// schema.c
const char *json_schema(Type *type); // a second line has the one of version 1 of the cache, if that differs

// imports.c
void declare_module(const AstStmt *ast);
const char *language_name(Language language);
const Module *module_beside(const AstStmt *ast); // for an `extern` that names none; null after an error
Name qualified_name(AstNames path);
Symbol *stand_in_member(const Module *module, Name member); // or null

// externs.c
void declare_extern_type(const AstStmt *ast);
void declare_extern(const AstStmt *ast);
bool is_handle(const Type *type); // an `extern type`, or an optional one

// c_functions.c
AstFunction *with_mochi_types(const AstFunction *ast); // `int32` becomes `int`, and so on
Expr *build_c_call(const Extern *external, const Function *declared);

// bridge.c
typedef struct {
    const Module *module;
    AstNames path;   // from the module's alias to the member
    Expr *arguments; // a list<any>; null when the member is read and not called
    Expr *keywords;  // a map<string, any>; may be null
    bool is_method;  // of the first argument
    Type *result;
    Span span;
} BridgeCall;
Expr *build_bridge_call(BridgeCall call);

#endif
