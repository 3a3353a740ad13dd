// An agent is a record that holds only its number. Each state variable is a global list with an element for every
// instance, so copies of an agent are one agent, and no closure holds state that could hold the closure. Intents,
// functions and handlers are its methods. Element 0 belongs to the zero value, which hears no events.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/host/host.h"
#include "check/functions/functions.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/statements/statements.h"
#include "typed/writer.h"

typedef struct {
    const AstHandler *ast;
    Definition *method;
} Handler;

typedef struct Agent {
    const AstAgent *ast;
    Type *type;
    Context declared_at;
    VEC(Handler) handlers;
    Variables state; // the lists, each named as its variable is

    // Its parameters are a flag and a value for each state variable: whether the literal gives it, and what.
    Function *constructor;
    bool has_bad_state;

    Definition *on_close;
    Variable *closed; // the numbers of the instances that have run it
} Agent;

static Agent *agent_of(const Type *type) {
    return checker()->host && type->declaration ? table_get(&checker()->host->agents, type->declaration) : NULL;
}

static Variable *new_agent_global(const Agent *agent, AstName name, Type *type) {
    return new_host_global(name, type, arena_format("the agent `%s`", agent->ast->name.name));
}

static int find_state(const Agent *agent, Name name) {
    FOR_EACH (list, agent->state) {
        if (list->name == name) return list_index;
    }
    return -1;
}

static Expr *state_of(Variable *list, Expr *agent, Span span) {
    return BUILD(EXPR_INDEX, list->type->element, span, build_variable(list, span), build_field(agent, 0, span));
}

// The constructor

static Expr *build_push(Variable *list, Expr *item) {
    Exprs arguments = VEC_OF(Exprs, build_variable(list, item->span), item);
    return build_intrinsic(INTRINSIC_PUSH, type_basic(TYPE_UNIT), arguments, item->span);
}

// Makes the `let` prefer the literal's value, and gives the variable its list.
static void add_state(Agent *agent, Expr *let) {
    Variable *local = let->variable;
    Span span = local->span;
    Expr *is_given = build_variable(add_parameter((AstName){.span = span}, type_basic(TYPE_BOOL)), span);
    Expr *given = build_variable(add_parameter((AstName){.span = span}, local->type), span);
    let->operands.items[0] = build_if(is_given, given, let->operands.items[0], span);

    Variable *list = new_agent_global(agent, (AstName){local->name, span}, type_list(local->type));
    VEC_PUSH(checker()->prologue, build_push(list, build_zero(local->type, span)));
    list->is_let = local->is_let;
    infer_from_elements(local, list);
    local->is_synthetic = true;
    VEC_PUSH(agent->state, list);
}

static bool is_valid_state(const Agent *agent, const AstStmt *ast) {
    const AstPattern *pattern = ast->let.pattern;
    if (pattern->kind != AST_PATTERN_NAME) {
        diag(DIAG_AGENT_STATE, pattern->span, "an agent's state is declared one name at a time");
        return false;
    }
    int earlier = find_state(agent, pattern->name.name);
    if (earlier < 0) return true;
    Diag *error = diag(DIAG_AGENT_DUPLICATE, pattern->span, "the agent has `%s` already", pattern->name.name);
    diag_label(error, agent->state.items[earlier]->span, "declared here");
    return false;
}

// The lists grow together and last, because a first value may make other agents of this type.
static Exprs check_state(Agent *agent) {
    Exprs body = {0};
    Variables locals = {0};
    FOR_EACH (ast, agent->ast->state) {
        if (ast->kind == AST_STMT_LET && !is_valid_state(agent, ast)) continue;
        Expr *statement = check_statement(ast);
        VEC_PUSH(body, statement);
        if (statement->kind != EXPR_LET) continue;
        add_state(agent, statement);
        VEC_PUSH(locals, statement->variable);
    }
    FOR_EACH (symbol, checker()->at.scope->symbols) symbol->is_used = true;
    FOR_EACH (local, locals)
        VEC_PUSH(body, build_push(agent->state.items[local_index], build_variable(local, local->span)));
    return body;
}

static const Handler *find_hook(const Agent *agent, AstHandlerKind kind) {
    for (int i = 0; i < agent->handlers.count; i++) {
        if (agent->handlers.items[i].ast->kind == kind) return &agent->handlers.items[i];
    }
    return NULL;
}

static Expr *bind_handler(const Handler *handler, const Expr *self) {
    return build_closure(instantiate(handler->method, (Types){0}), VEC_OF(Exprs, clone_expr(self)), handler->ast->span);
}

static void add_start(const Agent *agent, const Expr *self, Exprs *body) {
    const Handler *on_error = find_hook(agent, AST_HANDLER_ERROR);
    FOR_EACH (handler, agent->handlers) {
        if (handler.ast->kind != AST_HANDLER_EVENT) continue;
        Expr *closure = bind_handler(&handler, self);
        if (on_error) closure = CALL_PRELUDE("stream_guarded", closure->span, closure, bind_handler(on_error, self));
        VEC_PUSH(*body, build_subscription(stream_handlers(handler.ast->package, handler.ast->stream), closure));
    }
    const Handler *on_start = find_hook(agent, AST_HANDLER_START), *on_stop = find_hook(agent, AST_HANDLER_STOP);
    if (on_start)
        VEC_PUSH(*body, build_call(instantiate(on_start->method, (Types){0}), VEC_OF(Exprs, clone_expr(self)),
                                   on_start->ast->span));
    if (on_stop) VEC_PUSH(*body, CALL_PRELUDE("mochi_events_at_stop", on_stop->ast->span, bind_handler(on_stop, self)));
}

static void make_constructor(Agent *agent) {
    Span span = agent->ast->name.span;
    Context outer = checker()->at;
    checker()->at = agent->declared_at;
    Function *constructor = agent->constructor = new_host_function(agent->ast->name.name, agent->type, span);
    enter_function(constructor);
    int errors = diag_error_count();
    agent->state = (Variables){0};
    Exprs body = check_state(agent);
    agent->has_bad_state = diag_error_count() > errors;
    constructor->body = build_block(body, span);

    Variable *count = new_agent_global(agent, agent->ast->name, type_basic(TYPE_INT));
    Expr *next = build_binary(OPERATOR_ADD, build_variable(count, span), build_int(1, span), span);
    VEC_PUSH(body, build_assign(build_variable(count, span), next, span));
    Expr *self =
        build_temporary(constructor, BUILD(EXPR_RECORD, agent->type, span, build_variable(count, span)), &body);
    add_start(agent, self, &body);
    constructor->body = build_sequence(body, build_return(self, span));
    checker()->at = outer;
}

// State is checked when it is first needed, like the body of a function whose result is inferred.
static bool require_state(Agent *agent, Span span) {
    if (!agent->constructor) make_constructor(agent);
    if (agent->constructor->body) return true;
    diag(DIAG_AGENT_CYCLE, span, "the state of `%s` is needed to give it its first values", agent->ast->name.name);
    return false;
}

// Declarations

void declare_agent_name(const AstStmt *ast) {
    TypeDeclaration *declaration = declare_host_record(ast, ast->agent->name);
    declaration->fields = VEC_OF(Fields, {name_of("$agent"), type_basic(TYPE_INT)});
    declaration->is_complete = true;
}

static void declare_state_names(Function *method) {
    Agent *agent = method->definition->context;
    if (!require_state(agent, method->span)) return;
    FOR_EACH (list, agent->state) {
        if (table_get(&checker()->at.scope->values, list->name)) continue;
        Expr *self = build_variable(method->parameters.items[0], method->span);
        declare_expression((AstName){list->name, list->span}, state_of(list, self, list->span));
    }
}

static Definition *define_agent_method(Agent *agent, const AstFunction *ast) {
    Definition *method = define_method(agent->type->declaration, ast);
    method->prepare = declare_state_names;
    method->context = agent;
    return method;
}

// Unless the program has a stream of that name.
static bool is_on_close(const AstHandler *ast) {
    return ast->kind == AST_HANDLER_EVENT && !ast->package.name && ast->stream.name == name_of("close") &&
           !ast->variable.name && !find_type(ast->stream.name);
}

static void declare_on_close(Agent *agent, const AstHandler *ast) {
    if (agent->on_close)
        diag_label(diag(DIAG_AGENT_DUPLICATE, ast->span, "the agent has this hook already"), agent->on_close->ast->span,
                   "declared here");
    AstHandler *hook = recall(&ast->stream);
    if (!hook) remember(&ast->stream, hook = arena_copy(ast, sizeof *ast));
    hook->kind = AST_HANDLER_STOP; // which has no parameter either
    agent->on_close = define_agent_method(agent, handler_as_function(hook));
    agent->closed = new_agent_global(agent, agent->ast->name, type_set(type_basic(TYPE_INT)));
}

static void declare_handler(Agent *agent, const AstHandler *ast) {
    if (ast->kind == AST_HANDLER_EVENT && !stream_handlers(ast->package, ast->stream)) return;
    const Handler *earlier = ast->kind == AST_HANDLER_EVENT ? NULL : find_hook(agent, ast->kind);
    if (earlier)
        diag_label(diag(DIAG_AGENT_DUPLICATE, ast->span, "the agent has this hook already"), earlier->ast->span,
                   "declared here");
    VEC_PUSH(agent->handlers, (Handler){ast, define_agent_method(agent, handler_as_function(ast))});
}

void declare_agent(const AstStmt *ast) {
    require_top_level(ast, "an agent");
    TypeDeclaration *declaration = recall(ast);
    Agent *agent =
        NEW(Agent, .ast = ast->agent, .type = type_named(declaration, (Types){0}), .declared_at = checker()->at);
    table_put(&host_state()->agents, declaration, agent);
    VEC_PUSH(host_state()->all_agents, agent);
    FOR_EACH (intent, ast->agent->intents) define_agent_method(agent, intent);
    FOR_EACH (method, ast->agent->methods) define_agent_method(agent, method);
    FOR_EACH (handler, ast->agent->handlers)
        (is_on_close(handler) ? declare_on_close : declare_handler)(agent, handler);
}

void check_agent(const AstStmt *ast) { require_state(table_get(&host_state()->agents, recall(ast)), ast->span); }

// A function that first needed an agent's state takes back its errors, if that function is checked again.
void finish_agents(void) {
    FOR_EACH (agent, host_state()->all_agents) {
        if (agent->has_bad_state && !diag_error_count()) make_constructor(agent);
    }
}

// Uses

static void report_unknown_state(const Agent *agent, AstArgument field) {
    if (!field.name.name) {
        diag(DIAG_AGENT_STATE, field.value->span, "an agent's literal names each variable that it sets");
        return;
    }
    Names names = {0};
    FOR_EACH (list, agent->state) VEC_PUSH(names, list->name);
    Diag *error = diag(DIAG_AGENT_STATE, field.name.span, "the agent `%s` has no variable `%s`", agent->ast->name.name,
                       field.name.name);
    diag_suggest(error, field.name.name, names);
}

Expr *check_agent_literal(Type *type, const AstExpr *ast) {
    Agent *agent = agent_of(type);
    if (!agent) return NULL;
    Span span = ast->span;
    if (!require_state(agent, span)) return build_invalid(span);
    Exprs statements = {0}, arguments = {0};
    FOR_EACH (parameter, agent->constructor->parameters) VEC_PUSH(arguments, build_zero(parameter->type, span));
    FOR_EACH (field, ast->record.fields) {
        int index = find_state(agent, field.name.name);
        if (index < 0) {
            report_unknown_state(agent, field);
            continue;
        }
        Expr **flag = &arguments.items[2 * index], **value = flag + 1;
        if ((*flag)->kind == EXPR_BOOL)
            diag(DIAG_AGENT_DUPLICATE, field.name.span, "`%s` is given twice", field.name.name);
        *flag = build_bool(true, span);
        *value = build_temporary(checker()->at.function, check_as(field.value, (*value)->type), &statements);
    }
    return build_sequence(statements, build_call(agent->constructor, arguments, span));
}

// `spawn Till(5, open: true)` gives the state in the order of its declaration, or by name.
Expr *check_spawn(const AstExpr *ast) {
    const AstExpr *operand = ast->operand, *callee = operand->kind == AST_EXPR_CALL ? operand->call.callee : operand;
    AstType *named = operand->kind == AST_EXPR_RECORD ? operand->record.type : NULL;
    if (callee->kind == AST_EXPR_NAME && find_type(callee->name))
        named = named_ast_type((AstName){0}, (AstName){callee->name, callee->span});
    if (callee->kind == AST_EXPR_FIELD && find_package(callee->field.object))
        named = named_ast_type((AstName){callee->field.object->name, callee->field.object->span}, callee->field.name);
    Type *type = named ? resolve_type(named) : NULL;
    Agent *agent = type ? agent_of(type) : NULL;
    if (!agent && (!type || type->kind != TYPE_INVALID))
        diag_help(diag(DIAG_NOT_AN_AGENT, operand->span, "`spawn` makes an instance of an agent, and this is none"),
                  "to run something as a task, write `async`");
    if (!agent || !require_state(agent, ast->span)) return build_invalid(ast->span);
    if (operand->kind == AST_EXPR_RECORD) return check_agent_literal(type, operand);

    AstExpr literal = {.kind = AST_EXPR_RECORD, .span = ast->span, .record.type = named};
    AstArguments arguments = operand->kind == AST_EXPR_CALL ? operand->call.arguments : (AstArguments){0};
    FOR_EACH (argument, arguments) {
        if (!argument.name.name && !argument.is_spread && argument_index < agent->state.count)
            argument.name = (AstName){agent->state.items[argument_index]->name, argument.value->span};
        VEC_PUSH(literal.record.fields, argument);
    }
    return check_agent_literal(type, &literal);
}

Expr *close_agent(Expr *value, Span span) {
    Agent *agent = agent_of(value->type);
    if (!agent) return NULL;
    Writer out = new_writer(checker()->at.function, span);
    Variable *self = put_variable(out, value);
    if (!agent->on_close) return out.block;
    Writer once = put_if_new(out, agent->closed, put_variable(out, field_of(self, 0)));
    Expr *call = build_call(instantiate(agent->on_close, (Types){0}), VEC_OF(Exprs, use(self)), span);
    put(once, call);
    note_call(call);
    return out.block;
}

Expr *agent_field(Expr *object, AstName name, Span span) {
    Agent *agent = agent_of(object->type);
    if (!agent) return NULL;
    if (!require_state(agent, span)) return build_invalid(span);
    int index = find_state(agent, name.name);
    if (index < 0) return NULL;
    const Variable *list = agent->state.items[index];
    mention_variable(name, NEW(Variable, .name = list->name, .type = list->type->element, .span = list->span));
    // Finding the agent may change the list, so that comes first.
    Exprs statements = {0};
    if (!is_pure_place(object)) object = build_temporary(checker()->at.function, object, &statements);
    return build_sequence(statements, state_of(agent->state.items[index], object, span));
}

Fields agent_state(Type *type) {
    const Agent *agent = type->declaration ? agent_of(type) : NULL;
    Fields fields = {0};
    if (!agent) return fields;
    FOR_EACH (list, agent->state) VEC_PUSH(fields, (Field){list->name, list->type->element});
    return fields;
}
